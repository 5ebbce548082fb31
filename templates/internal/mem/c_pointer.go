//go:build tinygo

//mmgen:file hasHooks && hasHeap

package mem

// A plain pointer is a heap block that its holder keeps pinned. The block starts
// with a tag, and the pointer is to what follows. The tag says which handle to
// look at, and is believed only if that handle leads back to the same address.
// So a wrong pointer or an overwritten tag is refused, and harms nothing.

const (
	tagBytes = 8
	// tagKey keeps a handle that the firmware stores in a block from passing as a tag.
	tagKey Buf = 0x9e3779b97f4a7c15
)

// A plainBlock is the block behind a pointer.
type plainBlock struct {
	holder Task
	buf    Buf
	size   int // without the tag
}

func (t Task) allocPlain(size int, w Wait) (*byte, status) {
	if validSize(size) {
		size += tagBytes
	}
	var b Buf
	if err := cAlloc(t, size, w, &b); err != 0 {
		return nil, err
	}
	var first *byte
	if err := cPin(t, b, &first, nil); err != 0 {
		return nil, err // t has ended, so the block is garbage already
	}
	*bufferAt[Buf](address(first)) = b ^ tagKey
	return bufferAt[byte](addressAt(address(first), tagBytes)), 0
}

// findPlain returns the block that p was made for, if its holder is alive.
func findPlain(p *byte) (found plainBlock, ok bool) {
	at := distanceTo(arenaStart(), p) - tagBytes
	if at%granule != 0 || at >= arenaSize || at+tagBytes >= arenaSize {
		return found, false
	}
	b := *bufferAt[Buf](addressAt(arenaStart(), at)) ^ tagKey
	s := lock()
	if System.alive() && b.current() {
		state, where := handle(b).at().holding, handle(b).place()
		if t := state.task(); state == holding(t)+onePin && !where.inPool() {
			found = plainBlock{t.task(), b, int(where.size()) - tagBytes}
			ok = found.holder.alive() && uintptr(where.start()) == at
		}
	}
	unlock(s)
	return found, ok
}

// hasRoomFor tells whether p can have that size where it is. Resize is not simply tried,
// since its refusal would be counted and reported although the block can still move.
func (p plainBlock) hasRoomFor(size int) bool {
	s := lock()
	ok := validSize(size) && p.buf.current()
	if ok {
		b := handle(p.buf).place().block()
		ok = b.above().gap() >= b.shortOf(blockBytes(offset(size+tagBytes)))
	}
	unlock(s)
	return ok
}

func (p plainBlock) free() status {
	if cRelease(p.holder, p.buf) != 0 {
		return status(ErrStale)
	}
	return 0
}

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

//export mm_realloc
func cRealloc(p *byte, size int) *byte {
	if p == nil {
		return cMalloc(size)
	}
	old, ok := findPlain(p)
	switch {
	case !ok || size < 0:
		return nil
	case size == 0:
		old.free()
		return nil
	case old.hasRoomFor(size) && cResize(old.holder, old.buf, size+tagBytes, NoWait) == 0:
		return p
	}
	moved, _ := old.holder.allocPlain(size, NoWait)
	if moved != nil {
		copy(bytesFrom(moved, size), bytesFrom(p, old.size))
		old.free()
	}
	return moved
}

//export mm_mfree
func cMfree(p *byte) status {
	if p == nil {
		return statusNull
	}
	found, ok := findPlain(p)
	if !ok {
		return status(ErrStale)
	}
	return found.free()
}

//export mm_msize
func cMsize(p *byte) int {
	if found, ok := findPlain(p); ok {
		return found.size
	}
	return 0
}
