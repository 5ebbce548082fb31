//mmgen:file hasStats

package mem

import "math"

type statistics struct {
	//mmgen:if hasHeap
	heapCounts
	pools [poolSlots]poolCounts
	//mmgen:if hasQueues
	queues [queueCount]queueCounts
}

// The poolCounts are the counters behind one pool's PoolStats.
type poolCounts struct {
	refused uint32
	//mmgen:if hasSleep
	waits uint32
	//mmgen:if hasCompaction && hasChunks
	moves uint32
	peak  uint32
	//mmgen:if hasStatic
	inUse uint32
	//mmgen:if hasHeap
	limit uint32
	//mmgen:if hasSharing
	shared uint32
}

//go:nobounds
func (p poolIndex) counts() *poolCounts { return &m.stats.pools[p] }

func (p poolIndex) inUse() uint32 {
	switch {
	case hasStatic:
		return p.counts().inUse
	case hasChunks:
		return p.stock().inUse
	default:
		return 0
	}
}

// limit returns the most buffers that p may have.
func (p poolIndex) limit() uint32 {
	if hasStatic {
		return uint32(p.spec().end - p.spec().first)
	}
	return p.counts().limit
}

// countUse notes that one more of p's buffers is in use.
//
//go:inline
func (p poolIndex) countUse() {
	if hasStatic {
		p.counts().inUse++
	}
	if p.inUse() > p.counts().peak {
		p.counts().peak++
	}
}

// PoolStats describes a pool. Its counts of events run from Init.
type PoolStats struct {
	Size     int // bytes in each buffer
	Count    int // the most buffers that it may have
	InUse    int // buffers in use, including those that ended tasks left
	Shared   int // those of them that are shared
	Capacity int // buffers that have memory now, in use or not
	Peak     int // the most that InUse has been
	Refused  int // requests that got nothing
	Waits    int // requests that slept
	Moves    int // buffers and whole chunks that were moved
}

// Stats describes p. It returns zeros for a pool that does not exist.
// Constant time. Safe in an interrupt handler.
func (p Pool) Stats() (stats PoolStats) {
	s := lock()
	if (hasStatic || hasChunks) && System.alive() && p.exists() {
		p, counts := p.index(), p.index().counts()
		stats = PoolStats{
			Size: int(p.size()), Count: int(p.limit()), InUse: int(p.inUse()), Capacity: int(p.limit()),
			Peak: int(counts.peak), Refused: capped(counts.refused),
		}
		if hasHeap {
			stats.Capacity = int(p.at().capacity)
		}
		if hasSharing {
			stats.Shared = int(counts.shared)
		}
		if hasSleep {
			stats.Waits = capped(counts.waits)
		}
		if hasCompaction {
			stats.Moves = capped(counts.moves)
		}
	}
	unlock(s)
	return stats
}

// capped keeps a counter from turning negative where int has 32 bits.
func capped[T uint32 | uint64](n T) int { return int(min(uint64(n), math.MaxInt)) }

// TaskStats describes what a task holds.
type TaskStats struct {
	Buffers int // buffers from pools
	Blocks  int // those that are from no pool
	Shared  int // how many of all these are shared
	Pinned  int // how many of all these the task has pinned
	Bytes   int // bytes in all these; a shared one counts in full for each holder
}

// Stats describes t, or returns ErrTask if it has ended. Counting on every Get and Free would
// slow them, so it walks the records instead, one in each section. If t gains or loses
// buffers meanwhile, the figures may count some of those changes and miss others.
// Linear in the buffers. An interrupt handler may call it if it has the time.
func (t Task) Stats() (stats TaskStats, _ error) {
	// At most handleCount passes.
	for h := handle(firstHandle); h.exists(); h++ {
		s := lock()
		state, err := t.holdOn(h.buf())
		if err == 0 {
			stats.add(h, *state)
		}
		unlock(s)
		if err == ErrTask || err == ErrInit {
			return TaskStats{}, err
		}
	}
	return stats, nil
}

func (stats *TaskStats) add(h handle, state holding) {
	if hasHeap && h.pool() == 0 {
		stats.Blocks++
	} else {
		stats.Buffers++
	}
	if hasSharing && h.isShared() {
		stats.Shared++
	}
	if state.pinned() {
		stats.Pinned++
	}
	stats.Bytes += int(h.size())
}

// used counts the buffers of a raw pool that are in use. It looks at one in each section.
//
//mmgen:if hasRaw
func (l rawList) used() (count int) {
	for n := range l.count() {
		s := lock()
		if l.inUse(n) {
			count++
		}
		unlock(s)
	}
	return count
}
