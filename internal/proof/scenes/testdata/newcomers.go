//mmgen:file hasBlocks && hasSleep

package suite

// These cases are about what a newcomer may take while others sleep.

// A chunk that has just become unused would serve a sleeper, to the byte. Only a more
// urgent task may take a buffer from it, or anyone if the sleeper wants 8 bytes more.
//
//mmgen:if hasPools
func (s *suite) spareChunkIsKeptForSleeper() {
	for round := range 8 {
		try, urgent, tooLarge, unused := round%2 == 0, round/2 == 1, round/2 == 2, round/2 < 3
		s.restart()
		b, chunk := s.chunkAndGap()
		size := chunk + suiteSpan(8) - suiteCanary
		if tooLarge {
			size += 8 + (-s.pool.stride&7)*s.pool.chunk // TryGet reckons spare buffers in whole granules
		}
		w := s.park(s.task(5), func(t Task) (Buf, error) { return t.Alloc(size, Forever) })
		if unused {
			s.ok("Free", System.Free(b))
		} else {
			s.intact(System, b) // an Unpin is a change too
		}

		priority := uint8(5)
		if urgent {
			priority++
		}
		t := s.task(priority)
		var err error
		if try {
			_, err = t.TryGet(s.pool.pool)
		} else {
			_, err = t.Get(s.pool.pool, NoWait)
		}
		if unused && !urgent && !tooLarge {
			s.returns("a newcomer's request", err, ErrNoMemory)
			s.resume(w)
			continue
		}
		if unused || chunk > suiteSpan(s.pool.stride) {
			s.ok("a request that takes nothing from a sleeper", err)
		}
		s.dismiss(w)
	}
}

// At every moment a handler lets go of something, so a sleeper is always owed another try.
func (s *suite) endsUnderInterrupts() {
	tiles := s.tile()
	w := s.park(s.task(9), func(t Task) (Buf, error) { return t.Alloc(suiteRoom, Forever) })
	s.drop(tiles, 1)
	t := s.taskBehind(9)
	handler := func(n int) {
		const inOneMillisecond = 1 << 19 // or fewer
		s.between("critical sections of one request", n, 0, min(suiteMostSteps, 1<<27)*8+inOneMillisecond)
		s.pin(System, tiles[0])
		s.ok("Unpin", System.Unpin(tiles[0]))
	}
	for range 2 {
		s.interrupt(func() { tiles[1] = s.alloc(t, suiteTile) }, handler)
		s.free(t, tiles[1])
	}
	s.dismiss(w)
	s.interrupt(func() { Reclaim() }, handler)
	s.interrupt(func() { s.returns("a wait that ran out", suiteErr(t.Alloc(suiteRoom, 1)), ErrTimeout) }, handler)
}

// chunkAndGap fills the heap but for a small gap, which lies above a chunk that has one buffer in use.
//
//mmgen:if hasPools
func (s *suite) chunkAndGap() (b Buf, chunk int) {
	chunk = s.nextChunkBytes()
	b, gap := s.obtain(System), s.alloc(System, 8)
	s.pin(System, s.alloc(System, suiteRoom-chunk-suiteSpan(8)))
	s.ok("Free", System.Free(gap))
	return b, chunk
}

// One that nothing could serve holds up neither a sleeper behind it nor, once it has been tried, TryGet.
//
//mmgen:if hasPools
func (s *suite) hopelessSleeperHoldsUpNobody() {
	b, chunk := s.chunkAndGap()
	first := s.park(s.task(9), func(t Task) (Buf, error) { return t.Alloc(suiteRoom, Forever) })
	second := s.park(s.taskBehind(9), func(t Task) (Buf, error) { return t.Alloc(chunk+8, Forever) })
	s.ok("Free", System.Free(b))
	s.returns("a newcomer's Alloc", suiteErr(System.Alloc(chunk+8, NoWait)), ErrNoMemory)
	s.ok("Free", second.task.Free(s.resume(second)))
	s.returns("Alloc of the whole heap", suiteErr(System.Alloc(suiteRoom, NoWait)), ErrNoMemory)
	s.ok("TryGet that builds a chunk", suiteErr(System.TryGet(s.pool.pool)))
	s.dismiss(first)
}

// No one chunk would serve the sleeper, but two that have just become unused do.
//
//mmgen:if hasPools
func (s *suite) twoSpareChunksAreKeptForSleeper() {
	bufs := make([]Buf, s.nextChunkBytes()/s.pool.stride+1)
	take := func() {
		for i := range bufs {
			bufs[i] = s.obtain(System)
		}
	}
	take()
	s.freeAll(System, bufs)
	both := Reclaim()
	take()
	s.pin(System, s.alloc(System, suiteRoom-both))
	w := s.park(s.task(5), func(t Task) (Buf, error) { return t.Alloc(both-suiteCanary, Forever) })
	s.freeAll(System, bufs)
	s.returns("a newcomer's TryGet", suiteErr(s.task(0).TryGet(s.pool.pool)), ErrNoMemory)
	s.resume(w)
}

func (s *suite) sleeperInHookHoldsUpNobody() {
	tiles := s.tile()
	first := s.park(s.task(9), func(t Task) (Buf, error) { return t.Alloc(suiteRoom, Forever) })
	second := s.allocSleeper(s.taskBehind(9), suiteTile)
	s.ok("Free", System.Free(tiles[0]))
	s.served(second)
	s.dismiss(first)

	s.restart()
	block := s.alloc(System, suiteRoom)
	first = s.park(s.task(9), func(t Task) (Buf, error) { return t.Alloc(suiteTile, Forever) })
	second = s.allocSleeper(s.task(0), suiteTile)
	s.free(System, block)
	s.served(second)
	s.resume(first)
}

// ErrLimit is for a call that finds a table full, not for one that is asleep when it fills.
func (s *suite) sleeperOutlastsFullTable() {
	Reclaim()
	bufs := s.held[:suiteMostBlocks]
	bufs[0] = s.alloc(System, 1)
	w := s.park(s.task(0), func(t Task) (Buf, error) { return t.Alloc(suiteRoom, Forever) })
	for i := range bufs[1:] {
		bufs[1+i] = s.alloc(System, 1)
	}
	s.returns("Alloc past the limit", suiteErr(System.Alloc(1, NoWait)), ErrLimit)
	s.freeAll(System, bufs)
	s.resume(w)
}

// Tasks go to sleep for blocks while a handler frees and unpins others, at moments that a seed
// decides. None of them can run, so newcomers serve them, and must leave none that could be.
//
//mmgen:if hasStats && !strictOrder
func (s *suite) noSleeperIsOverlooked() {
	random := suiteSourceOf(5)
	for range s.steps / 20 {
		s.restart()
		tiles, pinned := s.tile()[:6], [6]bool{}
		for i, b := range tiles {
			if pinned[i] = random.draw(3) == 0; pinned[i] {
				s.pin(System, b)
			}
		}
		odds := 2 << random.draw(4)
		letGo := func(int) {
			if i := random.draw(odds * len(tiles)); i < len(tiles) && pinned[i] {
				s.ok("Unpin", System.Unpin(tiles[i]))
				pinned[i] = false
			} else if i < len(tiles) && tiles[i] != 0 {
				s.drop(tiles, i)
			}
		}
		var line []*suiteParked
		var sizes []int
		for range min(suiteTasks, 4) {
			t, size := s.task(uint8(random.draw(3))), suiteTile+suiteUnit*random.draw(3)
			s.interrupt(func() {
				line, sizes = append(line, s.park(t, func(t Task) (Buf, error) { return t.Alloc(size, Forever) })), append(sizes, size)
			}, letGo)
			letGo(0)
		}
		newcomer := func() { _, _ = System.Alloc(suiteRoom, NoWait) }
		s.interrupt(newcomer, letGo)
		for i, w := range line {
			newcomer()
			if held, _ := w.task.Stats(); held.Blocks == 0 {
				s.returns("a newcomer's Alloc of what a sleeper lacks", suiteErr(System.Alloc(sizes[i], NoWait)), ErrNoMemory)
			}
		}
		s.ok("Check", Check())
		for _, w := range line {
			s.ok("Exit", w.task.Exit())
			close(w.gate)
			s.await("the sleeper wakes", w.done)
		}
	}
}

// The heap has room for a chunk again, and the pool's sleeper has yet to run.
//
//mmgen:if hasPools
func (s *suite) newChunkIsKeptForSleeper() {
	s.nextChunkBytes()
	block := s.alloc(System, suiteRoom)
	w := s.park(s.task(0), s.askForever)
	s.free(System, block)
	s.returns("a newcomer's TryGet", suiteErr(System.TryGet(s.pool.pool)), ErrNoMemory)
	s.resume(w)
}
