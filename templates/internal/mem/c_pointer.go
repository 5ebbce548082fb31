//go:build tinygo

//mmgen:file hasPointers

package mem

//export mm_malloc
func cMalloc(size int) *byte {
	p, _ := hookTask().allocPlain(size, NoWait)
	return p
}

//export mm_calloc
func cCalloc(count, size uintptr) *byte {
	total := uint64(count) * uint64(size)
	if total > arenaSize {
		return nil
	}
	p := cMalloc(int(total))
	if p != nil {
		clear(bytesFrom(p, int(total)))
	}
	return p
}

//export mm_aligned_alloc
func cAlignedAlloc(align, size int) *byte {
	p, _ := hookTask().allocPlainAligned(size, align, NoWait)
	return p
}

//export mm_malloc_for
func cMallocFor(t Task, size, align int, w Wait) (*byte, error) {
	return t.allocPlainAligned(size, align, w)
}

//export mm_realloc
func cRealloc(p *byte, size int) *byte {
	switch {
	case p == nil:
		return cMalloc(size)
	case size == 0:
		_ = freePlain(p)
		return nil
	}
	moved, _ := reallocPlain(p, size)
	return moved
}

//export mm_mfree
func cMfree(p *byte) error {
	if p == nil {
		return errNull
	}
	return freePlain(p)
}

//export mm_msize
func cMsize(p *byte) int { return plainSize(p) }

//export mm_available
func cAvailable() int { return freeBytes() }

//mmgen:if hasHeapStats
//export mm_largest_malloc
func cLargestMalloc(t Task) int { return t.largestPlain(HeapStats().Largest) }
