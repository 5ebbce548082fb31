//mmgen:file hasHeapStats

package mem

type heapCounts struct {
	bytesReturned, bytesLeaked uint64
	//mmgen:if hasCompaction
	bytesMoved            uint64
	tasks, refused, leaks uint32
	//mmgen:if hasSleep
	waits uint32
	//mmgen:if hasCompaction
	moves  uint32
	lowest offset // the least that the heap has had free
}

// HeapStatistics describes the heap. Its counts of events run from Init, and take in the pools'.
type HeapStatistics struct {
	Size          int // bytes in the arena
	Free          int // bytes in the gaps
	Largest       int // bytes in the largest gap
	LowestFree    int // the least that Free has been
	Blocks        int // blocks from Alloc in use
	Tasks         int // tasks alive, System aside
	Refused       int // requests that got nothing
	Waits         int // requests that slept
	Moves         int // buffers, blocks and whole chunks that were moved
	BytesMoved    int
	BytesReturned int // by pools to the heap
	Leaks         int // buffers and blocks whose last holder ended without freeing them
	BytesLeaked   int
}

// HeapStats describes the heap, or returns zeros before Init. If other calls run
// meanwhile, Largest and Blocks may mix moments; the rest are from one.
// Linear in the table of blocks, which a handler that calls it must have the time for.
func HeapStats() HeapStatistics {
	var largest offset
	inUse := 0
	s := lock()
	if !System.alive() {
		unlock(s)
		return HeapStatistics{}
	}
	for b := range block(blockSlots) {
		if b.inArena() {
			largest = max(largest, b.gap())
			if b >= chunkSlots {
				inUse++
			}
		}
		if masksInterrupts {
			unlock(s)
			s = lock()
		}
	}
	free, sums := m.heap.free, m.stats.heapCounts
	unlock(s)
	stats := HeapStatistics{
		Size: arenaSize, Free: int(free), Largest: int(min(largest, free)), LowestFree: int(sums.lowest),
		Blocks: inUse, Tasks: int(sums.tasks), Refused: capped(sums.refused), BytesReturned: capped(sums.bytesReturned),
		Leaks: capped(sums.leaks), BytesLeaked: capped(sums.bytesLeaked),
	}
	if hasSleep {
		stats.Waits = capped(sums.waits)
	}
	if hasCompaction {
		stats.Moves, stats.BytesMoved = capped(sums.moves), capped(sums.bytesMoved)
	}
	return stats
}

func countLeak(size offset) {
	m.stats.leaks++
	m.stats.bytesLeaked += uint64(size)
}

//mmgen:if hasCompaction
func (v *move) count() {
	m.stats.moves++
	m.stats.bytesMoved += uint64(v.size)
	if hasChunks {
		max(v.source, v.block.place(0)).pool().counts().moves++
	}
}
