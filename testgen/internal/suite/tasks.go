//mmgen:file hasTasks

package suite

func (s *suite) taskCases() {
	s.runCase("tasks", "limit", (*suite).tasksStopAtLimit)
	s.runCase("tasks", "ended_is_refused", (*suite).endedTaskIsRefused)
	s.runCase("tasks", "run", (*suite).runEndsItsTask)
	s.runCase("tasks", "before_init", (*suite).callsBeforeInitSaySo)
	if hasHeap {
		s.runCase("tasks", "bad_sizes", (*suite).badSizesAreRefused)
	}
}

func (s *suite) tasksStopAtLimit() {
	var last Task
	for i := range suiteTasks {
		t := s.task(uint8(i))
		s.that("each task is new", t != 0 && t != System && t != last)
		last = t
	}
	s.that("no limit has been reached yet", LastLimit() == "")
	s.returns("NewTask past the limit", suiteErr(NewTask(0)), ErrLimit)
	s.that("LastLimit names the key", LastLimit() == "tasks")
	if hasHeapStats {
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
	for _, bad := range [...]Task{t, 0, 2, suiteTasks + 2, suiteTasks + 3, t + 1, ^t, 1<<32 - 1} {
		if bad != System {
			s.refusesTask(bad, 0)
		}
	}
	s.returns("Exit of System", System.Exit(), ErrLimit)
	if hasSleep {
		s.returns("SetPriority of System", System.SetPriority(1), ErrLimit)
	}
}

// refusesTask makes every call as a task that is not alive.
func (s *suite) refusesTask(t Task, b Buf) { s.refusesCaller(t, b, ErrTask) }

func (s *suite) refusesCaller(t Task, b Buf, want error) {
	s.returns("Exit", t.Exit(), want)
	s.returns("Get", suiteErr(t.Get(1, Forever)), want)
	s.returns("TryGet", suiteErr(t.TryGet(1)), want)
	s.returns("Take", suiteTakeErr(t.Take(1, NoWait)), want)
	s.returns("TryTake", suiteTakeErr(t.TryTake(1)), want)
	if hasHeap {
		s.returns("Alloc", suiteErr(t.Alloc(1, NoWait)), want)
		s.returns("Alloc of a bad size", suiteErr(t.Alloc(0, NoWait)), want)
	}
	if hasTaskPools {
		s.returns("NewPool", suiteErr(t.NewPool(1, 1, NoWait)), want)
	}
	if hasSleep {
		s.returns("SetPriority", t.SetPriority(1), want)
	}
	if hasQuotas {
		s.returns("SetQuota", t.SetQuota(1), want)
	}
	s.refusesBuf(t, b, want)
}

// RAM may hold zeros at reset, or anything.
func (s *suite) callsBeforeInitSaySo() {
	for _, fill := range [...]func([]byte){suiteClear, suiteScribble} {
		suiteBookkeeping(fill)
		s.returns("NewTask", suiteErr(NewTask(0)), ErrInit)
		s.returns("Run", Run(0, suiteRunBody), ErrInit)
		s.refusesCaller(System, 0, ErrInit)
		s.refusesCaller(0, 0, ErrInit)
		s.that("no limit has been reached", LastLimit() == "")
		if hasGarbageFree {
			s.equal("what Collect frees", Collect(), 0)
		}
		if hasHeap {
			s.equal("what Reclaim gains", Reclaim(), 0)
			s.that("Step has nothing to do", !Step())
		}
		if hasStats {
			_, err := System.Stats()
			s.returns("Stats", err, ErrInit)
			s.that("no pool has statistics", Pool(1).Stats() == PoolStats{})
		}
		if hasHeapStats {
			s.that("the heap has no statistics", HeapStats() == HeapStatistics{})
		}
	}
	s.restart()
}

func suiteClear(data []byte) { clear(data) }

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

//mmgen:if hasHeap
func (s *suite) badSizesAreRefused() {
	// The last is 8 in its low 32 bits, where int has more.
	sizes := [...]int{0, -1, -suiteMaxInt - 1, suiteLargest + 1, suiteMaxInt, suiteMaxInt - 7, suiteMaxInt>>1 + 9}
	for _, size := range sizes {
		if size > 0 && size <= suiteLargest {
			continue
		}
		s.returns("Alloc", suiteErr(System.Alloc(size, Forever)), ErrSize)
		if hasTaskPools {
			s.returns("NewPool of a bad size", suiteErr(System.NewPool(size, 1, Forever)), ErrSize)
			s.returns("NewPool of a bad count", suiteErr(System.NewPool(1, size, Forever)), ErrSize)
			s.returns("NewPool of both", suiteErr(System.NewPool(size, size, Forever)), ErrSize)
		}
	}
	_, err := System.Alloc(suiteLargest, NoWait)
	s.that("the largest size that is not bad can be had", suiteLargest == 0 || suiteBlocks == 0 || err == nil)
	if hasTaskPools && suiteLargest > 0 {
		_, err = System.NewPool(suiteLargest, 1, NoWait)
		s.that("a pool of that size is not bad either", !suiteIs(err, ErrSize))
	}
	s.restart()
}
