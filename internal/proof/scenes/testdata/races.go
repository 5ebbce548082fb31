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
		s.runCase(group, "holder_ends_in_its_call", (*suite).holderEndsInItsCall)
	}
	if hasWipe && !hasGuards && s.pool.size > 64 {
		s.runCase(group, "buffer_goes_as_it_is_wiped", (*suite).bufferGoesAsItIsWiped)
	}
	if hasSleep {
		s.wakeupCases(group)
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

// Several hold a buffer. While one frees, gives or shares it, so does a handler.
//
//mmgen:if hasSharing
func (s *suite) holdsChangeAsTheyAreFound() {
	random := suiteSourceOf(3)
	for range 20 + s.steps/40/len(suitePools) {
		dice := random
		s.atEachMoment(func(interrupted func(call, other func()) bool) {
			random = dice
			tasks := []Task{System}
			for len(tasks) < min(suiteTasks+1, suiteShares, 5) {
				tasks = append(tasks, s.task(0))
			}
			b, holds := s.obtain(System), map[Task]bool{System: true}
			for range 3 {
				t := tasks[random.draw(len(tasks))]
				s.ok("Share", System.Share(b, t))
				holds[t] = true
			}
			draw := func() func() {
				call, t, to := random.draw(3), tasks[random.draw(len(tasks))], tasks[random.draw(len(tasks))]
				return func() { s.passHold(holds, b, call, t, to) }
			}
			interrupted(draw(), draw())
			s.ok("Check", Check())
			for _, t := range tasks {
				s.passHold(holds, b, 0, t, t)
			}
			s.refusesBuf(System, b, ErrStale)
		})
	}
}

//mmgen:if hasSharing
func (s *suite) holderEndsInItsCall() {
	s.atEachMoment(func(interrupted func(call, other func()) bool) {
		t, other, b := s.task(0), s.task(0), s.obtain(System)
		s.ok("Share", System.Share(b, t))
		var err error
		if interrupted(func() { err = t.Give(b, other) }, func() { s.ok("Exit", t.Exit()) }) {
			s.returns("Give by a task that has ended meanwhile", err, ErrTask)
			s.returns("Size by the task that was not given it", suiteErr(other.Size(b)), ErrNotHolder)
		}
	})
}

// passHold makes t call Free, Give or Share, which must work just if t holds b.
//
//mmgen:if hasSharing
func (s *suite) passHold(holds map[Task]bool, b Buf, call int, t, to Task) {
	err := [...]func() error{
		func() error { return t.Free(b) }, func() error { return t.Give(b, to) }, func() error { return t.Share(b, to) },
	}[call]()
	if !holds[t] {
		s.that("a call by no holder is refused", suiteIs(err, ErrNotHolder) || suiteIs(err, ErrStale))
		return
	}
	s.ok("a holder's call", err)
	holds[t] = call == 2
	holds[to] = holds[to] || call != 0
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

// A Free that has lost its buffer to another call must not zero what the next holder writes.
//
//mmgen:if hasWipe
func (s *suite) bufferGoesAsItIsWiped() {
	s.atEachMoment(func(interrupted func(call, other func()) bool) {
		b, next := s.obtain(System), Buf(0)
		var err, other error
		if interrupted(func() { err = System.Free(b) }, func() { other, next = System.Free(b), s.obtain(System) }) {
			s.that("a buffer is freed once", (err == nil) != (other == nil))
			s.intact(System, next)
		}
	})
}
