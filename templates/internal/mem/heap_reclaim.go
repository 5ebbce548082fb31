//mmgen:file hasHeap

package mem

// Reclaim gives the heap all that it can, and returns by how many bytes that left it richer.
// {hasGarbageFree} It collects what ended tasks left.
// {hasCompaction && hasChunks} It packs each pool into the fewest chunks.
// {hasChunks} It gives back every chunk that is unused and no part of a reserve.
// {hasCompaction} It slides blocks together, which takes time by the bytes that move.
// Linear in the tables. Not for interrupt handlers.
func Reclaim() int { return reclaimUntil(nil) }

// reclaimUntil ends a pass of the idle job, or takes it to the point that stop asks for.
func reclaimUntil(stop func(*job) bool) int {
	s, j := enter(), &m.heap.idle
	before, pass := m.heap.free, m.heap.passes
	if m.heap.known&knownTidy == 0 {
		j.phase = phaseIdle // a pass that is under way may have gone by something
	}
	for untidy() && m.heap.passes == pass && (stop == nil || !stop(j)) {
		s = pause(tidy(s))
	}
	gained := m.heap.free - min(before, m.heap.free)
	leave(s)
	return int(gained)
}

// Step does one piece of Reclaim, for an idle task, and reports whether any is
// left. Other calls may come between two steps, and any task may take the next.
// Constant time. Not for interrupt handlers.
func Step() bool {
	s := enter()
	if untidy() {
		s = pause(tidy(s))
	}
	more := untidy()
	leave(s)
	return more
}

func untidy() bool {
	return System.alive() && (m.heap.known&knownTidy == 0 || m.heap.idle.phase != phaseIdle ||
		m.heap.serving.phase != phaseIdle || hasGarbageFree && garbage())
}

// tidy takes one step for the idle job. A request's job goes first, since the gap that it is making must stay its own.
func tidy(s lockState) lockState {
	j := &m.heap.idle
	switch {
	case m.heap.serving.phase != phaseIdle:
		return m.heap.serving.step(s)
	case j.phase != phaseIdle:
		s = j.step(s)
	case hasGarbageFree:
		j.begin(phaseSweep, never, granule, true)
	default:
		j.begin(phaseIdle, never, granule, true)
		m.heap.known |= knownTidy
		j.beginReclaiming()
	}
	if hasCompaction && !mayOverlap {
		// Where a block can go depends on where the others are, so a request that failed may do better now.
		m.heap.known &^= knownRefusal
		if hasSleep && j.phase == phaseIdle && firstSleeper() != 0 {
			callRound()
			return wakeServer(pause(s))
		}
	}
	return s
}
