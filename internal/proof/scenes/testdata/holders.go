//mmgen:file hasTasks

package suite

// holderScenes are about one buffer of the pool under test, or else one heap block.
func (s *suite) holderScenes(group string) {
	s.runCase(group, "forgeries_change_nothing", (*suite).forgeriesChangeNothing)
	s.runCase(group, "pins_nest", (*suite).pinsNest)
	s.runCase(group, "release", (*suite).releaseUnpinsAndFrees)
	s.runCase(group, "with_keeps_its_bytes", (*suite).withKeepsItsBytes)
	s.runCase(group, "with_outlasts_exit", (*suite).withOutlastsExit)
	s.runCase(group, "give", (*suite).givePassesHold)
	s.runCase(group, "stale_after_init", (*suite).initMakesAllStale)
	if hasGuards && hasCompaction {
		s.runCase(group, "shuffle", (*suite).shuffleExposesKeptSlice)
		s.runCase(group, "write_after_move_is_reported", (*suite).writeAfterMoveIsReported)
	}
	s.runCase(group, "canceled_task_may_tidy_up", (*suite).canceledTaskMayTidyUp)
	if hasStats {
		s.runCase(group, "names", (*suite).namesGoWithTheirTasks)
	}
	if hasCallers {
		s.runCase(group, "leak_has_its_line", (*suite).leakHasItsLine)
	}
	if hasHeap && !hasGuards {
		s.runCase(group, "arena_holds_no_bookkeeping", (*suite).arenaHoldsNoBookkeeping)
	}
	if hasLowMemory && s.canRunOut() {
		s.runCase(group, "low_memory_hook", (*suite).refusalCallsHook)
	}
	if hasSleep && s.canRunOut() {
		s.waitingCases(group)
	}
}

func suiteWithBody(data []byte) {
	s := &suiteState
	s.equal("bytes that With passes", len(data), s.size())
	s.hasPattern(data, suiteSeed(s.held[0]))
	s.returns("Free inside With", System.Free(s.held[0]), ErrPinned)
	s.seen.ran = System
}

// A suiteSnapshot is all the statistics that a misuse could disturb.
//
//mmgen:if hasStats
type suiteSnapshot struct {
	//mmgen:if hasHeap
	heap HeapStatistics
	pool PoolStats
}

//mmgen:if hasStats
func (s *suite) snapshot() (all suiteSnapshot) {
	if hasHeap {
		all.heap = HeapStats()
	}
	if s.pool != nil {
		all.pool = s.pool.pool.Stats()
	}
	return all
}

func (s *suite) forgeriesChangeNothing() {
	ended := s.task(0)
	s.ok("Exit", ended.Exit())
	t := s.task(0)
	freed := s.obtain(t)
	s.free(t, freed)
	s.refusesBuf(t, freed, ErrStale)
	s.refusesBuf(t, freed+1<<32, ErrStale) // the handle that is yet to be given out
	b := s.obtain(t)
	at := s.intact(t, b)
	if hasStats {
		before := s.snapshot()
		s.misuse(t, ended, b, freed)
		s.that("the statistics are as they were", s.snapshot() == before)
	} else {
		s.misuse(t, ended, b, freed)
	}
	s.that("the buffer is where it was", s.intact(t, b) == at)
	s.free(t, b)
	s.whole()
}

func (s *suite) misuse(t, ended Task, b, freed Buf) {
	s.refusesBuf(t, 0, ErrStale)
	s.refusesBuf(t, freed, ErrStale)
	for past := range Buf(130) { // where the records end
		if forged := b&^(1<<32-1) | (suiteBuffers + past); forged != b {
			s.refusesBuf(t, forged, ErrStale)
		}
	}
	s.refusesBuf(System, b, ErrNotHolder)
	s.refusesTask(ended, b)
	for bit := range 64 {
		s.refusesBuf(t, b^1<<bit, ErrStale)
	}
	for bit := range 32 {
		if forged := t ^ 1<<bit; forged != System {
			s.refusesTask(forged, b)
		}
	}
	for _, p := range [...]Pool{0, Pool(len(suitePools) + 1), Pool(len(suitePools) + suiteTaskPools + 1), 1<<16 + 1, 1<<32 - 1} {
		s.returns("Get from no pool", suiteErr(t.Get(p, Forever)), ErrStale)
		s.returns("TryGet from no pool", suiteErr(t.TryGet(p)), ErrStale)
		s.returns("Take from no pool", suiteTakeErr(t.Take(p, Forever)), ErrStale)
		s.returns("TryTake from no pool", suiteTakeErr(t.TryTake(p)), ErrStale)
		if hasStats {
			s.that("no pool has no statistics", p.Stats() == PoolStats{})
		}
	}
	s.returns("Unpin without Pin", t.Unpin(b), ErrNotPinned)
	s.returns("Release without Pin", t.Release(b), ErrNotPinned)
	s.returns("Give to an ended task", t.Give(b, ended), ErrTask)
	if hasSharing {
		s.returns("Share with an ended task", t.Share(b, ended), ErrTask)
	}
	s.pin(t, b)
	s.returns("Free while pinned", t.Free(b), ErrPinned)
	s.returns("Give while pinned", t.Give(b, System), ErrPinned)
	s.refusesBuf(System, b, ErrNotHolder)
	s.ok("Unpin", t.Unpin(b))
}

func (s *suite) pinsNest() {
	const deepest = 255
	b := s.obtain(System)
	at := suiteAddress(s.pin(System, b))
	for range deepest - 1 {
		s.that("each Pin gives the same bytes", suiteAddress(s.pin(System, b)) == at)
	}
	s.returns("one Pin too many", suitePinErr(System.Pin(b)), ErrLimit)
	s.ok("Check", Check())
	for range deepest {
		s.returns("Free while pinned", System.Free(b), ErrPinned)
		s.ok("Unpin", System.Unpin(b))
	}
	s.returns("one Unpin too many", System.Unpin(b), ErrNotPinned)

	s.held[0] = b
	s.ok("With", System.With(b, suiteWithBody))
	s.that("With calls its function", s.seen.ran == System)
	s.free(System, b)
	s.whole()
}

func (s *suite) releaseUnpinsAndFrees() {
	t := s.task(0)
	b := s.obtain(t)
	s.pin(t, b)
	s.pin(t, b)
	s.returns("Release of what is pinned twice", t.Release(b), ErrPinned)
	s.ok("Unpin", t.Unpin(b))
	if hasSharing && suiteShares >= 2 {
		s.ok("Share", t.Share(b, System))
		s.returns("Release by a holder without a pin", System.Release(b), ErrNotPinned)
		s.pin(System, b)
		s.ok("Release by one holder", System.Release(b))
		s.intact(t, b)
	}
	s.ok("Release", t.Release(b))
	s.refusesBuf(t, b, ErrStale)
	s.whole()
}

// The task is ended while With runs, as another thread could do.
func (s *suite) withOutlastsExit() {
	for _, pinned := range [...]bool{false, true} {
		s.restart()
		t := s.task(0)
		s.held[0], s.seen.ran = s.obtain(t), t
		if pinned {
			s.pin(t, s.held[0])
		}
		s.returns("With", t.With(s.held[0], suiteExitInWith), ErrTask)
		suiteTakeBack()
		s.equal("leaks, once With has returned", s.seen.leaks, 1)
		s.task(0)
		if hasGarbageFree {
			s.whole()
		}
	}
}

func suiteExitInWith(data []byte) {
	s := &suiteState
	t, b := s.seen.ran, s.held[0]
	s.ok("Exit", t.Exit())
	s.refusesTask(t, b)
	suiteTakeBack()
	others, _ := s.exhaust(System)
	s.hasPattern(data, suiteSeed(b))
	s.equal("leaks while With runs", s.seen.leaks, 0)
	s.ok("Check", Check())
	s.freeAll(System, others)
}

// Nothing that f calls can take the bytes from it, with a Pin around the With or without.
func (s *suite) withKeepsItsBytes() {
	t := s.task(0)
	s.held[0], s.seen.ran = s.obtain(t), t
	b := s.held[0]
	s.ok("With", t.With(b, suiteLetGoInWith))
	s.ok("With", t.With(b, suiteWithInWith))
	s.pin(t, b)
	s.ok("With", t.With(b, suiteUnpinInWith))
	s.free(t, b)
	s.whole()
}

func suiteWithInWith(data []byte) {
	s := &suiteState
	s.ok("With inside With", s.seen.ran.With(s.held[0], suiteFreeInWith))
	suiteLetGoInWith(data)
}

func suiteUnpinInWith(data []byte) {
	s := &suiteState
	suiteFreeInWith(data)
	s.ok("Unpin of an earlier Pin", s.seen.ran.Unpin(s.held[0]))
	suiteLetGoInWith(data)
}

func suiteFreeInWith([]byte) {
	s := &suiteState
	t, b := s.seen.ran, s.held[0]
	s.returns("Release inside With", t.Release(b), ErrPinned)
	s.returns("Free inside With", t.Free(b), ErrPinned)
	s.returns("Give inside With", t.Give(b, System), ErrPinned)
}

func suiteLetGoInWith(data []byte) {
	s := &suiteState
	t, b := s.seen.ran, s.held[0]
	suiteFreeInWith(data)
	s.returns("Unpin inside With", t.Unpin(b), ErrNotPinned)
	suiteTakeBack()
	other, err := s.ask(System, NoWait)
	if err == nil {
		s.free(System, s.marked(System, other))
	}
	s.hasPattern(data, suiteSeed(b))
}

func (s *suite) givePassesHold() {
	t := s.task(0)
	b := s.obtain(t)
	s.ok("Give to oneself", t.Give(b, t))
	if suiteTasks > 1 {
		next := s.task(0)
		s.ok("Give", t.Give(b, next))
		s.refusesBuf(t, b, ErrNotHolder)
		s.ok("Give", next.Give(b, t))
	}
	s.ok("Give", t.Give(b, System))
	s.refusesBuf(t, b, ErrNotHolder)
	s.ok("Exit", t.Exit())
	suiteTakeBack()
	s.equal("leaks", s.seen.leaks, 0)
	s.free(System, b)
	s.whole()
}

func (s *suite) initMakesAllStale() {
	t := s.task(0)
	b := s.obtain(System)
	Init()
	s.that("generations start an odd way on, so that they come round only after all others", (s.obtain(System)^b)>>32&1 == 1)
	s.task(0)
	s.refusesBuf(System, b, ErrStale)
	s.refusesTask(t, b)
}

//mmgen:if hasLowMemory
func (s *suite) refusalCallsHook() {
	t := s.task(0)
	bufs, err := s.exhaust(t)
	s.returns("the refusal", err, ErrNoMemory)
	s.equal("calls of the hook", s.seen.shortages, 1)
	s.that("the hook is told the task", s.seen.shortTask == t)
	s.equal("size that the hook is told", s.seen.shortSize, s.size())
	OnLowMemory(nil)
	s.returns("a refusal with no hook", suiteErr(s.ask(t, NoWait)), ErrNoMemory)
	s.equal("calls of the hook", s.seen.shortages, 1)
	s.freeAll(t, bufs)
}

//mmgen:if hasHeap && !hasGuards
func (s *suite) arenaHoldsNoBookkeeping() {
	bufs, _ := s.exhaust(System)
	suiteEachRegion(suiteScribble)
	s.ok("Check", Check())
	for _, b := range bufs {
		s.ok("Free", System.Free(b))
	}
	suiteEachRegion(suiteScribble)
	s.free(System, s.obtain(System))
	s.whole()
}
