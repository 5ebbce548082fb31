//mmgen:file hasBlocks

package suite

// A block that fits a gap exactly is made in a few critical sections, however many blocks lie below it.
//
//mmgen:if !firstFit
func (s *suite) gapAtHandTakesNoWalk() {
	const size = suitePadding + 24
	Reclaim()
	bufs := s.held[:min(suiteMostBlocks, suiteRoom/suiteSpan(size), 30)]
	for i := range bufs {
		bufs[i] = s.alloc(System, size)
	}
	last := len(bufs) - 2
	refill := func(at uintptr) {
		sections := s.interrupt(func() { bufs[last], _ = System.Alloc(size, NoWait) }, func(int) {})
		s.between("critical sections", sections, 0, 4)
		s.that("the block is in the gap", s.intact(System, s.marked(System, bufs[last])) == at)
	}
	refill(s.drop(bufs, last))
	if hasSleep {
		at := s.drop(bufs, last)
		w := s.park(s.task(0), func(t Task) (Buf, error) { return t.Alloc(suiteRoom, Forever) })
		refill(at)
		s.dismiss(w)
	}
}

// A chunk has a gap below it that is shorter than a buffer, or longer than the chunk.
// After each number of steps in turn, something happens to its buffers.
//
//mmgen:if hasPools && hasCompaction && hasStats
func (s *suite) chunkMovesYieldToCalls() {
	const calls = 4
	p := s.pool
	for round, finished := 0, false; (!finished || round%(2*calls) != 0) && round < s.steps/8/len(suitePools); round++ {
		steps, call, below := round/(2*calls), round%calls, [...]int{max(p.align, 8), p.chunkRoom()}[round/calls%2]
		s.restart()
		chunk := s.nextChunkBytes()
		gap, bufs := s.alloc(System, below), []Buf{s.obtain(System)}
		for p.pool.Stats().InUse < p.pool.Stats().Capacity {
			bufs = append(bufs, s.obtain(System))
		}
		s.ok("Free", System.Free(gap))
		for range steps {
			finished = !Step()
		}
		s.equal("a pool's Moves", p.pool.Stats().Moves, HeapStats().Moves)
		s.disturb(bufs, call, chunk)
		s.ok("Check", Check())
	}
}

//mmgen:if hasPools && hasCompaction && hasStats
func (s *suite) disturb(bufs []Buf, call, chunk int) {
	last := bufs[len(bufs)-1]
	padding := -suiteReserved & (s.pool.align - 1)
	switch call {
	case 0, 1: // A pin stops the chunk where it is, and then Reclaim or a request takes it further.
		data := s.pin(System, last)
		s.stepToEnd()
		s.that("a pinned buffer stays put", s.intact(System, last) == suiteAddress(data))
		s.stepToEnd()
		s.ok("Unpin", System.Unpin(last))
		if call == 0 {
			Reclaim()
			s.equal("Largest", HeapStats().Largest, suiteArena-suiteReserved-padding-chunk)
		}
		s.alloc(System, suiteRoom-padding-chunk)
	case 2: // The slots are used again at once.
		for i, b := range bufs {
			s.ok("Free", System.Free(b))
			bufs[i] = s.obtain(System)
		}
		s.stepToEnd()
	default:
		for i, b := range bufs {
			s.ok("Free", System.Free(b))
			bufs[i] = 0
		}
		s.alloc(System, suiteRoom)
		s.stepToEnd()
	}
	s.freeAll(System, bufs)
}

// A task's pool is sliding down, and after each number of steps in turn it is collected.
//
//mmgen:if hasCompaction && hasTaskPools && hasGarbageFree
func (s *suite) taskPoolGoesInMidMove() {
	const size = suitePadding + 128
	for steps, finished := 0, false; !finished && steps < s.steps/16; steps++ {
		s.restart()
		Reclaim()
		t, gap := s.task(0), s.alloc(System, size+64)
		b, err := t.Get(s.newPool(t, size, 1), NoWait)
		s.ok("Get", err)
		s.free(System, gap)
		for range steps {
			finished = !Step()
		}
		s.ok("Free", t.Free(b))
		s.ok("Exit", t.Exit())
		Collect()
		b = s.alloc(System, 2*size)
		s.stepToEnd()
		s.free(System, b)
		s.whole()
	}
}

// After each number of steps in turn, a newcomer builds in the gap that a block is sliding into.
//
//mmgen:if hasCompaction && hasStats
func (s *suite) droppedSlideIsRetried() {
	for steps, finished := 0, false; !finished && steps < s.steps/16; steps++ {
		s.restart()
		Reclaim()
		gap, b := s.alloc(System, 200), s.alloc(System, 200)
		s.free(System, gap)
		for range steps {
			finished = !Step()
		}
		s.ok("Alloc", suiteErr(System.Alloc(8, NoWait)))
		s.stepToEnd()
		s.equal("Largest", HeapStats().Largest, HeapStats().Free)
		s.intact(System, b)
	}
}

// The heap has a few gaps of nearly one size, and the last to be made is too small. Nothing need move.
func (s *suite) searchFindsLowestGap() {
	const gaps, least = 4, 128
	random := suiteSourceOf(6)
	for range s.steps / 200 {
		s.restart()
		Reclaim()
		lowest := s.alloc(System, 8)
		s.alloc(System, 8)
		s.free(System, lowest)
		s.ok("an earlier request that takes the long way", suiteErr(System.AllocAligned(8, 8, NoWait)))
		var bufs [2 * gaps]Buf
		var at [2 * gaps]uintptr
		left, need, want := suiteRoom-2*suiteSpan(8), least+8+8*random.draw(4), uintptr(0)
		for i := range bufs {
			bytes := least + 8*random.draw(8)
			if i == 2*gaps-2 {
				bytes = least
			}
			bufs[i], left = s.alloc(System, bytes-suiteCanary), left-bytes
			if at[i] = s.intact(System, bufs[i]); i%2 == 0 && bytes >= need && want == 0 {
				want = at[i]
			}
		}
		s.alloc(System, left)
		for i := range gaps {
			s.free(System, bufs[2*i])
		}
		if want != 0 {
			s.that("the block is in the lowest gap that fits", s.intact(System, s.alloc(System, need-suiteCanary)) == want)
			for i := range gaps {
				s.that("nothing has moved", s.intact(System, bufs[2*i+1]) == at[2*i+1])
			}
		}
	}
}

// A task's pool grows by a quarter or more at a time, and by less than half.
//
//mmgen:if hasTaskPools && hasStats
func (s *suite) taskPoolComesInQuarters() {
	for count := 1; count <= min(9, suiteBuffers); count++ {
		s.restart()
		p, most := s.newPool(System, 8, count), 0
		Reclaim()
		for range count {
			before := p.Stats().Capacity
			s.ok("Get", suiteErr(System.Get(p, NoWait)))
			most = max(most, p.Stats().Capacity-before)
		}
		s.between("buffers in a chunk", most, (count+3)/4, max((count-1)/2, 1))
	}
}
