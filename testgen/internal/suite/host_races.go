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
	if hasSharing && suiteShares >= 3 && suiteTasks >= 2 {
		s.runCase(group, "holds_change_as_they_are_found", (*suite).holdsChangeAsTheyAreFound)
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

// Three hold a buffer. While one frees, gives or shares it, a handler lets go as each of the three in turn.
//
//mmgen:if hasSharing
func (s *suite) holdsChangeAsTheyAreFound() {
	for round := range 3 * 3 * 3 {
		s.atEachMoment(func(interrupted func(call, other func()) bool) {
			tasks := [...]Task{s.task(0), s.task(0), System}
			b, call := s.obtain(tasks[0]), round/9
			s.ok("Share", tasks[0].Share(b, tasks[1]))
			s.ok("Share", tasks[0].Share(b, System))
			t, to, leaver := tasks[round%3], tasks[(round+1)%3], tasks[round/3%3]
			holds := map[Task]bool{tasks[0]: true, tasks[1]: true, System: true}
			var err error
			interrupted(func() {
				err = [...]func() error{
					func() error { return t.Free(b) }, func() error { return t.Give(b, to) }, func() error { return t.Share(b, to) },
				}[call]()
			}, func() {
				s.ok("Free", leaver.Free(b))
				holds[leaver] = false
			})
			if holds[t] {
				s.ok("the call", err)
				holds[t], holds[to] = call == 2, holds[to] || call != 0
			} else {
				s.returns("a call by one that has let go", err, ErrNotHolder)
			}
			for _, t := range tasks {
				s.that("just those hold it that should", (t.Free(b) == nil) == holds[t])
			}
			s.refusesBuf(System, b, ErrStale)
		})
	}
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
