//mmgen:file hasPools

package suite

// Each case here makes one call again and again, and lets one other come between
// its critical sections, a section later each time.

// atEachMoment plays a scene until its call is over before the other comes.
func (s *suite) atEachMoment(scene func(interrupted func(call, other func()) (came bool))) {
	for moment, came := 0, true; came && moment < s.steps/8; moment++ {
		s.restart()
		scene(func(call, other func()) bool {
			came = s.interrupt(call, func(n int) {
				if n == moment {
					other()
				}
			}) > moment
			return came
		})
		s.ok("Check", Check())
	}
}

// raceCases are for a pool that the arena holds at its full count.
func (s *suite) raceCases(group string) {
	if hasHeapStats && s.pool.reserve+2*s.pool.chunk <= s.pool.count {
		s.runCase(group, "two_callers_grow_one_chunk", (*suite).twoCallersGrowOneChunk)
	}
	if hasGoroutines {
		s.runCase(group, "sleeper_waits_until_it_ends", (*suite).sleeperWaitsUntilItEnds)
	}
}

//mmgen:if hasStats
func (s *suite) twoCallersGrowOneChunk() {
	p := s.pool
	s.atEachMoment(func(interrupted func(call, other func()) bool) {
		Reclaim()
		for range p.reserve {
			s.obtain(System)
		}
		get := func() { s.ok("Get", suiteErr(System.Get(p.pool, NoWait))) }
		interrupted(get, func() { _, _ = System.TryGet(p.pool) }) // refused while Get is making room
		stats := p.pool.Stats()
		s.between("buffers with memory", stats.Capacity, stats.InUse, stats.InUse+p.chunk-1)
	})
}

// Exit takes a sleeper out of the queue and ends it in one change.
//
//mmgen:if hasGoroutines
func (s *suite) sleeperWaitsUntilItEnds() {
	s.atEachMoment(func(interrupted func(call, other func()) bool) {
		bufs, _ := s.exhaust(System)
		w := s.park(s.task(0), s.askForever)
		interrupted(func() { s.ok("Exit", w.task.Exit()) }, func() {
			if suiteErr(w.task.Size(0)) == ErrStale { //nolint:errorlint // the manager wraps no error
				s.free(System, bufs[0])
				s.returns("TryGet beside a live sleeper", suiteErr(System.TryGet(s.pool.pool)), ErrNoMemory)
			}
		})
		s.dismiss(w)
	})
}

// The pool of an ended task may go while another asks it for a buffer.
//
//mmgen:if hasTaskPools && hasGarbageFree
func (s *suite) poolGoesAsItGrows() {
	s.atEachMoment(func(interrupted func(call, other func()) bool) {
		t := s.task(0)
		p, err := t.NewPool(8, 1, NoWait)
		s.ok("NewPool", err)
		Reclaim()
		s.ok("Exit", t.Exit())
		if came := interrupted(func() { err = suiteErr(System.TryGet(p)) }, func() { Collect() }); !came || err == nil {
			s.ok("TryGet", err)
		} else {
			s.returns("TryGet of a pool that went", err, ErrStale)
		}
	})
}

//mmgen:if hasBlocks && hasStats
func (s *suite) growsIntoTheLastBytes() {
	p := s.pool
	Reclaim()
	for range p.reserve {
		s.obtain(System)
	}
	free := HeapStats().Free
	s.free(System, s.obtain(System))
	chunk := free - HeapStats().Free
	Reclaim()
	s.alloc(System, free-chunk-suiteCanary)
	s.ok("TryGet with just room for a chunk", suiteErr(System.TryGet(p.pool)))
}
