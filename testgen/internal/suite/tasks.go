//mmgen:file hasHeap

package suite

func (s *suite) taskCases() {
	s.runCase("tasks", "limit", (*suite).tasksStopAtLimit)
	s.runCase("tasks", "ended_is_refused", (*suite).endedTaskIsRefused)
	s.runCase("tasks", "run", (*suite).runEndsItsTask)
	s.runCase("tasks", "bad_sizes", (*suite).badSizesAreRefused)
}

func (s *suite) tasksStopAtLimit() {
	var last Task
	for i := range suiteTasks {
		t := s.task(uint8(i))
		s.that("each task is new", t != 0 && t != System && t != last)
		last = t
	}
	s.returns("NewTask past the limit", suiteErr(NewTask(0)), ErrLimit)
	if hasStats {
		s.equal("Tasks", HeapStats().Tasks, suiteTasks)
	}
	s.ok("Exit", last.Exit())
	s.that("a slot used again gives another Task", s.task(0) != last)
	s.returns("Exit of the slot's last task", last.Exit(), ErrTask)
	s.returns("NewTask past the limit", suiteErr(NewTask(0)), ErrLimit)
}

func (s *suite) endedTaskIsRefused() {
	t := s.task(0)
	s.ok("Exit", t.Exit())
	for _, bad := range [...]Task{t, 0, t + 1, ^t, 1<<32 - 1} {
		if bad != System {
			s.refusesTask(bad, 0)
		}
	}
	s.returns("Exit of System", System.Exit(), ErrLimit)
}

// refusesTask makes every call as a task that is not alive.
func (s *suite) refusesTask(t Task, b Buf) {
	s.returns("Exit", t.Exit(), ErrTask)
	s.returns("Get", suiteErr(t.Get(1, NoWait)), ErrTask)
	s.returns("TryGet", suiteErr(t.TryGet(1)), ErrTask)
	s.returns("Alloc", suiteErr(t.Alloc(1, NoWait)), ErrTask)
	s.returns("Alloc of a bad size", suiteErr(t.Alloc(0, NoWait)), ErrTask)
	if hasTaskPools {
		s.returns("NewPool", suiteErr(t.NewPool(1, 1, NoWait)), ErrTask)
	}
	if hasQuotas {
		s.returns("SetQuota", t.SetQuota(1), ErrTask)
	}
	s.refusesBuf(t, b, ErrTask)
}

func (s *suite) runEndsItsTask() {
	s.returns("Run", Run(0, suiteRunBody), ErrTimeout)
	s.returns("Exit after Run", s.seen.ran.Exit(), ErrTask)
	for range suiteTasks {
		s.task(0)
	}
	s.returns("Run past the limit", Run(0, suiteRunBody), ErrLimit)
}

func suiteRunBody(t Task) error {
	s := &suiteState
	s.seen.ran = t
	s.returns("a call by Run's task", t.Free(0), ErrStale)
	return ErrTimeout
}

func (s *suite) badSizesAreRefused() {
	// The last is 8 in its low 32 bits, where int has more.
	sizes := [...]int{0, -1, -suiteMaxInt - 1, suiteArena - suiteCanary + 1, suiteMaxInt, suiteMaxInt - 7, suiteMaxInt>>1 + 9}
	for _, size := range sizes {
		if size > 0 && size <= suiteArena-suiteCanary {
			continue
		}
		s.returns("Alloc", suiteErr(System.Alloc(size, Forever)), ErrSize)
		if hasTaskPools {
			s.returns("NewPool of a bad size", suiteErr(System.NewPool(size, 1, Forever)), ErrSize)
			s.returns("NewPool of a bad count", suiteErr(System.NewPool(1, size, Forever)), ErrSize)
			s.returns("NewPool of both", suiteErr(System.NewPool(size, size, Forever)), ErrSize)
		}
	}
	_, err := System.Alloc(suiteArena-suiteCanary, NoWait)
	s.that("a block of the whole arena has no bad size", suiteArena <= suiteCanary || !suiteIs(err, ErrSize))
	if hasTaskPools && suiteArena > suiteCanary {
		_, err = System.NewPool(suiteArena&^7-suiteCanary, 1, NoWait)
		s.that("nor has a pool", !suiteIs(err, ErrSize))
	}
	s.restart()
}
