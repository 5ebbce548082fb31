//mmgen:file hasHeap && hasStats

package mem

// TaskStats describes what a task holds.
type TaskStats struct {
	Buffers int // from pools
	Blocks  int // from Alloc
	Shared  int // those of both that are shared
	Pinned  int // those of both that this task has pinned
	Bytes   int // in both; a shared one counts in full for each holder
}

// Stats describes t, or returns ErrTask if it has ended. Counting on every Get
// and Free would slow them, so it walks the handles instead, one to a critical
// section. If t gains or loses buffers meanwhile, the figures may mix moments.
//
// Linear in the handles. Safe in an interrupt handler.
func (t Task) Stats() (TaskStats, error) {
	var stats TaskStats
	for n := uint32(1); n < handleSlots; n++ {
		h := handleIndex(n)
		s, c, err := t.claim(h.issued())
		if err == 0 {
			stats.add(c)
		}
		unlock(s)
		if err == ErrTask {
			return TaskStats{}, ErrTask
		}
	}
	return stats, nil
}

// issued returns the Buf that h has now.
func (h handleIndex) issued() Buf {
	s := lock()
	b := h.buf()
	unlock(s)
	return b
}

func (stats *TaskStats) add(c claim) {
	if c.place().inPool() {
		stats.Buffers++
	} else {
		stats.Blocks++
	}
	if hasSharing && c.handle.at().holding.shared() {
		stats.Shared++
	}
	if c.holding.pinned() {
		stats.Pinned++
	}
	stats.Bytes += int(c.place().size())
}

// used counts a raw pool's buffers, one to a critical section.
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
