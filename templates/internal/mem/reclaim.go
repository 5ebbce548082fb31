//mmgen:file hasHeap

package mem

// Collect frees what ended tasks left, and returns how many buffers and blocks
// that was. One that a live task shares only loses the ended holder.
//
// Linear in the handles if a task has ended. Not for interrupt handlers.
//
//mmgen:if hasGarbageFree
func Collect() int {
	s, freed := sweepAll(enter())
	if hasTrace {
		record(eventCollect, 0, 0, 0)
	}
	leave(s)
	return freed
}

// Reclaim gives the heap all that it can, and returns how many bytes that was.
// {hasGarbageFree} It collects what ended tasks left.
// {hasCompaction} It packs each pool into the fewest chunks, and slides blocks together.
// It gives back every chunk that is unused and no part of a reserve.
//
// Linear in the tables and the bytes that move. Not for interrupt handlers.
func Reclaim() int {
	s := enter()
	before := m.sweep.gained
	// A pass that is under way may have gone by something, so a whole one follows it.
	until := m.passes + 1
	if m.tidying.phase != phaseIdle {
		until++
	}
	for untidy() && int32(m.passes-until) < 0 {
		tidy()
		s = pause(s)
	}
	gained := m.sweep.gained - before
	leave(s)
	return int(min(gained, arenaSize))
}

// Step does one piece of Reclaim, for an idle task, and reports whether any is
// left. Other calls may come between two steps, and any task may take the next.
//
// Constant time. Not for interrupt handlers.
func Step() bool {
	s := enter()
	if untidy() {
		tidy()
	}
	more := untidy()
	leave(s)
	return more
}

func untidy() bool { return m.touched || m.tidying.phase != phaseIdle }

// tidy takes one step for the idle job. A request's job goes first, since the
// gap that it is making must stay its own.
func tidy() {
	j := &m.tidying
	switch {
	case hasCompaction && m.move.kind != moveNone:
		stepMove()
	case m.serving.phase != phaseIdle:
		m.serving.step()
	case j.phase == phaseIdle:
		m.touched = false
		*j = job{phase: phaseSweep, until: nextSweep(), thorough: true}
	default:
		// What this pass frees, the rest of this pass will see.
		touched := m.touched
		j.step()
		m.touched = touched
	}
}
