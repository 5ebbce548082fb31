//mmgen:file hasTasks

package suite

func (s *suite) endedTaskIsRefused() {
	t := s.task(0)
	s.ok("Exit", t.Exit())
	for _, bad := range [...]Task{t, 0, 2, firstTask - 1, taskSlots - 1, taskSlots, t + 1, ^t, 1<<32 - 1} {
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
	s.returns("Cancel", t.Cancel(), want)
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
	if hasStats {
		s.returns("SetName", t.SetName("nobody"), want)
	}
	if hasQueues {
		s.returns("Send", t.Send(1, b, 1, Forever), want)
		s.returns("TrySend", t.TrySend(1, b, 1), want)
		s.returns("Receive", suiteTakeErr(t.Receive(1, Forever)), want)
		s.returns("TryReceive", suiteTakeErr(t.TryReceive(1)), want)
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
		if hasStats {
			Walk(suiteOnHolding)
			s.equal("buffers that Walk finds", s.seen.holdings, 0)
		}
		if hasQueues {
			s.equal("what Drain frees", Queue(1).Drain(), 0)
		}
		if hasQueues && hasStats {
			s.that("no queue has statistics", Queue(1).Stats() == QueueStats{})
		}
		if hasRegions && hasStats {
			s.equal("a region's Free", RegionStats(0).Free, 0)
		}
		if hasHeapStats {
			s.that("the heap has no statistics", HeapStats() == HeapStatistics{})
		}
	}
	s.restart()
}

func suiteClear(data []byte) { clear(data) }
