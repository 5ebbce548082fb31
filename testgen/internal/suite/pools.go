//mmgen:file hasPools

package suite

func (s *suite) poolCases(group string) {
	s.runCase(group, "fills_to_the_last", (*suite).poolFills)
	s.runCase(group, "slices", (*suite).slicesComeBack)
	if hasGuards {
		s.runCase(group, "freed_buffer_is_reused_last", (*suite).freedBufferIsReusedLast)
	}
	if hasTypes && s.pool.typed.take != nil {
		s.typedCases(group)
	}
	if hasHeap {
		s.runCase(group, "shrinks_and_grows", (*suite).poolShrinksAndGrows)
		s.runCase(group, "moves_are_invisible", (*suite).poolLeavesPinned)
	}
	s.holderCases(group)
}

func (s *suite) poolFills() {
	p, t := s.pool, s.task(0)
	bufs, refusal := s.exhaust(t)
	s.between("buffers", len(bufs), min(p.sure, suiteBuffers), p.count)
	if hasHeap && len(bufs) == suiteBuffers && len(bufs) < p.count {
		s.returns("Get without a handle", refusal, ErrLimit)
		s.that("LastLimit names the key", LastLimit() == "buffers")
	} else {
		s.returns("Get from an empty pool", refusal, ErrNoMemory)
	}
	s.returns("TryGet after Get was refused", suiteErr(t.TryGet(p.pool)), refusal)
	if !hasSleep {
		s.returns("Get where nobody waits", suiteErr(t.Get(p.pool, Forever)), refusal)
	}
	s.ok("Check", Check())
	for _, b := range bufs {
		data := s.pin(t, b)
		s.hasShape(data, p.size, p.align)
		s.hasPattern(data, suiteSeed(b))
		s.ok("Release", t.Release(b))
	}
	if hasStats {
		s.equal("InUse", p.pool.Stats().InUse, 0)
		s.equal("Peak", p.pool.Stats().Peak, len(bufs))
	}
	s.whole()
}

func (s *suite) slicesComeBack() {
	slices := System.Slices(s.pool.pool, NoWait)
	data := slices.Get()
	s.hasShape(data, s.pool.size, s.pool.align)
	slices.Put(nil)
	slices.Put(data[len(data)/2:][:0])
	slices.Put(data)
	s.whole()
}

func (s *suite) poolShrinksAndGrows() {
	p := s.pool
	if hasStats {
		s.equal("Capacity after Init", p.pool.Stats().Capacity, p.initial)
	}
	s.equal("bytes that the first Reclaim gains", Reclaim(), suiteInitial-suiteReserved)
	s.equal("bytes that the second gains", Reclaim(), 0)
	s.that("Step has nothing left to do", !Step())
	if hasStats {
		s.equal("Capacity of an idle pool", p.pool.Stats().Capacity, p.reserve)
		s.equal("BytesReturned", HeapStats().BytesReturned, suiteInitial-suiteReserved)
	}
	n := p.reserve
	if suiteRoom >= 2*p.chunkRoom() {
		n = min(n+1, p.count)
	}
	bufs := s.held[:min(n, suiteBuffers)]
	for i := range bufs {
		b, err := System.TryGet(p.pool)
		s.ok("TryGet from the reserve or a new chunk", err)
		bufs[i] = s.marked(System, b)
	}
	s.freeAll(System, bufs)
	s.stepToEnd()
	s.equal("bytes that Step left for Reclaim", Reclaim(), 0)
	s.whole()
}

// thinOut fills the pool, then frees all but the last buffer and every fifth before it.
func (s *suite) thinOut(t Task) (left []Buf) {
	bufs, _ := s.exhaust(t)
	n := 0
	for i, b := range bufs {
		if (len(bufs)-1-i)%5 == 0 {
			bufs[n] = b
			n++
		} else {
			s.free(t, b)
		}
	}
	return bufs[:n]
}

func (s *suite) poolLeavesPinned() {
	t := s.task(0)
	left := s.thinOut(t)
	last := left[len(left)-1]
	data := s.pin(t, last)
	Reclaim()
	s.that("a pinned buffer stays put", s.intact(t, last) == suiteAddress(data))
	s.ok("Unpin", t.Unpin(last))
	s.freeAll(t, left)
	s.whole()
}
