//mmgen:file hasHeap

package mem

// Reclaim gives the heap all that it can, and returns how many more bytes are free than before.
// {hasGarbageFree} It collects what ended tasks left.
// {hasCompaction && hasChunks} It packs each pool into the fewest chunks.
// {hasChunks} It gives back every chunk that is unused and is no part of a reserve.
// {hasCompaction} It slides the blocks together, which takes time by the bytes that move.
// A request does as much of this as it needs, so calling Reclaim only gets the work done earlier.
// Linear in the tables. Not for interrupt handlers.
func Reclaim() int {
	w := newEndlessSearch()
	s := enter()
	free := m.heap.free
	if untidy() {
		for pass := 0; pass < mostPasses && untidy(); pass++ {
			if hasGarbageFree {
				s = w.collect(s)
			}
			before := m.heap.changes
			s = w.reclaim(s)
			m.heap.tidying.noteWholePass(before)
		}
		afterReclaiming()
	}
	gained := m.heap.free - min(free, m.heap.free)
	leave(s)
	return int(gained)
}

// newEndlessSearch returns a search that no gap satisfies, so that each remedy runs to its end.
func newEndlessSearch() search {
	return search{call: call{task: System}, need: endless, align: granule}
}

// reclaim applies every remedy to the whole heap, until w is done.
func (w *search) reclaim(s lockState) lockState {
	if hasChunks {
		s = w.shedChunks(s)
	}
	return w.compactAll(s)
}

// untidy reports whether a pass of Reclaim might find something to do.
func untidy() bool {
	if !System.alive() {
		return false
	}
	t := &m.heap.tidying
	return t.tidyAt != m.heap.changes || t.remedy != remedyNone || moveUnderWay() || hasGarbageFree && garbage()
}

// Step does one piece of Reclaim, and reports whether any is left. It is meant for an idle
// task. Other calls may come between two steps, and any task may take the next.
// Constant time. Not for interrupt handlers.
func Step() bool {
	s := enter()
	if untidy() {
		s = m.heap.tidying.step(s)
		s = pause(s)
	}
	more := untidy()
	leave(s)
	return more
}

// tidying is how far Step has got. Step returns in the middle of a remedy, so it alone cannot
// keep its place in local variables. It takes the same steps as the remedies' own loops do.
type tidying struct {
	tidyAt uint32 // m.heap.changes during the last whole pass that found nothing to do
	before uint32 // m.heap.changes at the start of this pass
	block  block  // where the remedy has got to
	//mmgen:if hasCompaction && hasChunks
	handle handle // the same, for packing
	//mmgen:if hasGarbageFree
	sweep  sweep
	remedy remedy
}

// A remedy is one part of Step's pass. They are in the order of the pass.
type remedy uint8

const (
	remedyNone remedy = iota
	//mmgen:if hasGarbageFree
	remedyCollect
	//mmgen:if hasChunks
	remedyShed
	//mmgen:if hasCompaction && hasChunks
	remedyCompact // the first of the compaction's own
)

// noteWholePass is for the end of a pass, which began when m.heap.changes had some value.
// If it found nothing to do, neither would the rest of a pass that Step has begun.
func (t *tidying) noteWholePass(before uint32) {
	if m.heap.changes == before {
		t.tidyAt, t.remedy = before, remedyNone
	}
}

func (t *tidying) step(s lockState) lockState {
	switch {
	case moveUnderWay():
		nudgeMove()
	case t.remedy == remedyNone:
		if hasGarbageFree {
			t.sweep = newSweep()
		} else {
			t.before = m.heap.changes
		}
		t.nextRemedy()
	case hasGarbageFree && t.remedy == remedyCollect:
		if !t.sweep.done() {
			return t.sweep.step(s)
		}
		t.before = m.heap.changes // The pass is counted from here, since the rest of it sees all that the sweep has freed.
		t.nextRemedy()
	case hasChunks && t.remedy == remedyShed:
		t.shed()
	default:
		t.compactStep()
	}
	return s
}

func (t *tidying) nextRemedy() {
	t.remedy++
	t.block = 0
}

// endPass follows the last remedy.
func (t *tidying) endPass() {
	t.remedy = remedyNone
	t.noteWholePass(t.before)
	afterReclaiming()
}

// atEndOfWalkDown reports whether the walk has passed the lowest block. It also ends if its
// place has been freed. That is a change, so another pass follows.
func (t *tidying) atEndOfWalkDown() bool { return !t.block.inArena() || t.block.below() == 0 }

//mmgen:if hasChunks
func (t *tidying) shed() {
	if t.atEndOfWalkDown() {
		t.nextRemedy()
	} else {
		t.block = t.block.shedNext()
	}
}
