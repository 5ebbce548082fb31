//mmgen:file hasTasks && hasGarbageFree

package suite

// These cases are about when a sweep over the buffers is made, and when it is spared.
// {hasTaskPools} Every Collect looks at each task pool.

func (s *suite) sweepCases(group string) {
	s.runCase(group, "new_task_inherits_nothing", (*suite).newTaskInheritsNothing)
	s.runCase(group, "sweeps_overlap", (*suite).laterSweepEndsFirst)
}

// NewTask sweeps only when no other slot is left, and then it must.
func (s *suite) newTaskInheritsNothing() {
	s.equal("pauses of a Collect after Init", s.pauses(func() { Collect() }), suiteTaskPools)
	t := s.task(0)
	b := s.obtain(t)
	s.ok("Exit", t.Exit())
	for range suiteTasks - 1 {
		s.equal("pauses of a NewTask that has a clean slot", s.pauses(func() { s.task(0) }), 0)
	}
	pauses := s.pauses(func() { t = s.task(0) })
	s.that("a NewTask that has none sweeps, unless Exit has", (pauses == 0) == hasWipe)
	s.refusesBuf(t, b, ErrStale)
	s.equal("leaks", s.seen.leaks, 1)
}

func (s *suite) laterSweepEndsFirst() {
	s.ok("Exit", s.task(0).Exit())
	s.interrupt(func() { Collect() }, func(n int) {
		if n == 0 {
			s.ok("Exit", s.task(0).Exit())
			Collect()
		}
	})
	s.equal("pauses of a Collect with nothing to do", s.pauses(func() { Collect() }), suiteTaskPools)
}
