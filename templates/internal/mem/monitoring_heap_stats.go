//mmgen:file hasHeapStats

package mem

// The heapCounts are the counters behind HeapStatistics.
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

// HeapStatistics describes the heap. Its counts of events run from Init, and include those of the pools.
type HeapStatistics struct {
	Size          int // bytes in the arena
	Free          int // bytes in the gaps
	Largest       int // bytes in the largest gap
	LowestFree    int // the least that Free has been
	Blocks        int // blocks from Alloc in use
	Tasks         int // tasks alive, not counting System
	Refused       int // requests that got nothing
	Waits         int // requests that slept
	Moves         int // buffers, blocks and whole chunks that were moved
	BytesMoved    int // the bytes of those
	BytesReturned int // bytes that pools have given back to the heap
	Leaks         int // buffers and blocks whose last holder ended without freeing them
	BytesLeaked   int // bytes in those leaks
}

// HeapStats describes the heap, or returns zeros before Init. Largest and Blocks come from a walk that lets
// other calls in, so they may be out of date. The other figures are all from one moment.
// Linear in the table of blocks. An interrupt handler may call it if it has the time.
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
			if b >= firstAllocBlock && (!hasRegions || !b.isWall()) {
				inUse++
			}
		}
		if masksInterrupts {
			unlock(s)
			s = lock()
		}
	}
	free, sums := m.heap.free+holeBytes(), m.stats.heapCounts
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

// count adds a finished move to the statistics.
//
//mmgen:if hasCompaction
func (v *move) count() {
	m.stats.moves++
	m.stats.bytesMoved += uint64(v.size)
	if hasChunks {
		max(v.source, v.block.place(0)).pool().counts().moves++
	}
}
