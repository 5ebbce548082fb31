//mmgen:file hasBlocks && hasSleep

package suite

func (s *suite) heapWaitingCases() {
	s.runCase("heap", "large_sleeper_lets_small_by", (*suite).largeSleeperLetsSmallBy)
	if hasCompaction {
		s.runCase("heap", "unpin_serves_sleeper", (*suite).unpinServesSleeper)
	}
	if suiteTasks >= 3 {
		s.runCase("heap", "one_free_serves_several", (*suite).oneFreeServesSeveral)
	}
	if hasGarbageFree && hasGoroutines && !hasWipe && suiteTasks >= 3 {
		s.runCase("heap", "leak_hook_may_wait", (*suite).leakHookMayWait)
	}
	if hasPools {
		s.runCase("heap", "pools_and_blocks_serve_each_other", (*suite).poolsAndBlocksServeEachOther)
	}
	if hasTaskPools {
		s.runCase("heap", "new_pool_sleeps", (*suite).newPoolSleeps)
	}
}

func (s *suite) allocSleeper(t Task, size int) *suiteSleeper {
	return s.sleeper(t, func(t Task) (Buf, error) { return t.Alloc(size, Forever) })
}

// taskBehind makes the least urgent task that may take heap ahead of a sleeper with some priority.
func (s *suite) taskBehind(priority uint8) Task {
	if strictOrder {
		return s.task(priority)
	}
	return s.task(0)
}

// The most urgent sleeper runs the hook, which itself waits for the block that has just been collected.
//
//mmgen:if hasGarbageFree && hasGoroutines && !hasWipe
func (s *suite) leakHookMayWait() {
	tiles := s.tile()
	leaker, logger := s.task(0), s.taskBehind(9)
	s.ok("Give", System.Give(tiles[0], leaker))
	large := s.allocSleeper(s.task(9), suiteRoom)
	var err error
	logged := make(chan struct{})
	OnLeak(func(Leak) {
		tiles[0], err = logger.Alloc(suiteTile, suiteLongWait)
		close(logged)
	})
	s.ok("Exit", leaker.Exit())
	s.await("the hook's request ends", logged)
	s.ok("the hook's request", err)
	s.ok("Free", logger.Free(tiles[0]))
	s.freeAll(System, tiles[1:])
	s.served(large)
}

func (s *suite) largeSleeperLetsSmallBy() {
	tiles := s.tile()
	large := s.allocSleeper(s.task(9), suiteRoom)
	s.drop(tiles, 0)
	tiles[0] = s.alloc(System, suiteTile)
	if suiteTasks > 1 {
		small := s.allocSleeper(s.taskBehind(9), suiteTile)
		s.drop(tiles, 0)
		s.free(small.task, s.served(small))
	}
	s.freeAll(System, tiles)
	s.free(large.task, s.served(large))
	s.whole()
}

//mmgen:if hasCompaction
func (s *suite) unpinServesSleeper() {
	tiles := s.tile()
	s.drop(tiles, 0)
	s.drop(tiles, 2)
	s.pin(System, tiles[1])
	w := s.allocSleeper(s.task(0), suiteUnit+suiteTile)
	s.ok("Unpin", System.Unpin(tiles[1]))
	s.free(w.task, s.served(w))
	s.freeAll(System, tiles)
	s.whole()
}

func (s *suite) oneFreeServesSeveral() {
	b := s.alloc(System, suiteRoom)
	var sleepers [3]*suiteSleeper
	for i := range sleepers {
		sleepers[i] = s.allocSleeper(s.task(uint8(i)), suiteTile)
	}
	s.free(System, b)
	for _, w := range sleepers {
		s.served(w)
	}
	for _, w := range sleepers {
		s.free(w.task, w.buf)
	}
	s.whole()
}

// A pool that cannot grow waits for a block, and a block for the pool's buffer.
//
//mmgen:if hasPools
func (s *suite) poolsAndBlocksServeEachOther() {
	t := s.task(0)
	for i := range suitePools {
		p := &suitePools[i]
		if p.reserve != 0 || p.sure == 0 || p.stride <= suitePadding+8 {
			continue
		}
		block := s.alloc(System, suiteRoom)
		w := s.sleeper(t, func(t Task) (Buf, error) { return t.Get(p.pool, Forever) })
		s.free(System, block)
		buffer := s.served(w)
		w = s.allocSleeper(System, suiteRoom)
		s.free(t, buffer)
		s.free(System, s.served(w))
	}
	s.whole()
}

//mmgen:if hasTaskPools
func (s *suite) newPoolSleeps() {
	block := s.alloc(System, suiteRoom)
	w := s.sleeper(s.task(0), func(t Task) (Buf, error) {
		p, err := t.NewPool(suiteTile, 3, Forever)
		if err != nil {
			return 0, err
		}
		return t.TryGet(p)
	})
	s.free(System, block)
	s.free(w.task, s.served(w))
	s.whole()
}
