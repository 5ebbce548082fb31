//mmgen:file hasStats

package mem

import "math"

type totals struct {
	bytesMoved, bytesReturned, bytesLeaked uint64
	refused, waits, moves, leaks           uint32
}

// PoolStats describes a pool. Its counts of events run from Init.
type PoolStats struct {
	Size     int // bytes a buffer
	Count    int // the most buffers that it may have
	InUse    int // buffers held, by ended tasks too
	Shared   int // those of them that are shared
	Capacity int // buffers that have memory now, in use or not
	Peak     int // the most that InUse has been
	Refused  int // requests that got nothing
	Waits    int // requests that slept
	Moves    int // buffers and whole chunks that were moved
}

// Stats describes p. It returns zeros for a pool that does not exist.
//
// Constant time. Safe in an interrupt handler.
func (p Pool) Stats() PoolStats {
	var self pool
	var inUse count
	s := lock()
	if p.live() {
		self, inUse = *p.index().at(), p.index().inUse()
	}
	unlock(s)
	stats := PoolStats{
		Size: int(self.size), Count: int(self.limit),
		InUse: int(inUse), Capacity: int(self.capacity), Peak: int(self.peak),
		Refused: capped(self.refused), Waits: capped(self.waits), Moves: capped(self.moves),
	}
	if hasSharing {
		stats.Shared = int(self.shared)
	}
	return stats
}

// HeapStatistics describes the heap. Its counts of events run from Init, and take in the pools'.
type HeapStatistics struct {
	Size          int // bytes in the arena
	Free          int // bytes in no block or chunk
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

// HeapStats describes the heap. If other calls run meanwhile, Largest and Blocks
// may mix moments; the rest are from one.
//
// Linear in the blocks and chunks. Safe in an interrupt handler.
func HeapStats() HeapStatistics {
	var largest offset
	inUse := 0
	s := enter()
	for b := range blockIndex(blockSlots) {
		largest = max(largest, b.at().gap)
		if b >= chunkSlots && b.at().size != 0 {
			inUse++
		}
		s = breathe(s)
	}
	free, lowest, sums := m.heap.free, m.heap.lowest, m.totals
	idle := m.roster.clean + m.roster.ended
	unlock(s)
	return HeapStatistics{
		Size: arenaSize, Free: int(free), Largest: int(min(largest, free)), LowestFree: int(lowest),
		Blocks: inUse, Tasks: taskSlots - firstTask - int(idle),
		Refused: capped(sums.refused), Waits: capped(sums.waits), Moves: capped(sums.moves),
		BytesMoved: capped(sums.bytesMoved), BytesReturned: capped(sums.bytesReturned),
		Leaks: capped(sums.leaks), BytesLeaked: capped(sums.bytesLeaked),
	}
}

// capped keeps a counter from turning negative where int has 32 bits.
func capped[T uint32 | uint64](n T) int { return int(min(uint64(n), math.MaxInt)) }
