//mmgen:file hasGuards

package suite

// faulted checks that exactly one fault was reported since restart, and that
// Check tells of it. It starts afresh, since Check never forgets.
func (s *suite) faulted(want Fault) {
	err := Check()
	got := s.seen.fault
	s.equal("faults", s.seen.faults, 1)
	s.equal("the fault's kind", int(got.Kind), int(want.Kind))
	s.equal("the fault's offset", got.Offset, want.Offset)
	s.that("the fault names pool, buffer and owner", got == want)
	s.isCorrupt(err)
	s.hasText(err, [...]string{Overrun: "overrun", WriteAfterFree: "after free", WriteAfterMove: "after move"}[want.Kind])
	s.hasText(err, want.Name)
	s.equal("the offset in Check's error", suiteLastNumber(err.Error()), want.Offset)
	s.restart()
}

func suiteLastNumber(text string) (n int) {
	for i := range len(text) {
		if n = 10*n + int(text[i]-'0'); text[i] == ' ' {
			n = 0
		}
	}
	return n
}

//mmgen:if hasRaw
func (s *suite) rawIsGuarded() {
	p := s.raw
	for round := range 4 {
		taken := s.takeAll()
		n := [...]int{1, p.count}[round%2]
		data := suiteBytesAt(taken[n-1], p.size)
		fault := Fault{Kind: Overrun, Name: p.specName, Buf: Buf(n), Offset: p.size + round}
		suiteOverrun(data, suiteCanary)[fault.Offset] ^= 1
		if round < 2 {
			s.ok("free", p.free(taken[n-1]))
			s.equal("faults that free finds", s.seen.faults, 1)
		}
		s.faulted(fault)

		s.takeAll()
		s.ok("free", p.free(taken[n-1]))
		fault.Kind, fault.Offset = WriteAfterFree, (p.size-1)*(round%2)
		data[fault.Offset] ^= 1
		if round < 2 {
			p.get()
			s.equal("faults that get finds", s.seen.faults, 1)
		}
		s.faulted(fault)
	}
}

//mmgen:if hasTasks
func (s *suite) guardCases(group string) {
	s.runCase(group, "overrun_is_reported", (*suite).overrunIsReported)
	s.runCase(group, "write_after_free_is_reported", (*suite).writeAfterFreeIsReported)
	if hasCompaction {
		s.runCase(group, "shuffle", (*suite).shuffleExposesKeptSlice)
		s.runCase(group, "write_after_move_is_reported", (*suite).writeAfterMoveIsReported)
	}
}

//mmgen:if hasTasks
func (s *suite) fault(kind FaultKind, t Task, b Buf, offset int) Fault {
	if s.pool == nil {
		return Fault{Kind: kind, Name: "heap", Buf: b, Owner: t, Offset: offset}
	}
	return Fault{Kind: kind, Pool: s.pool.pool, Name: s.pool.specName, Buf: b, Owner: t, Offset: offset}
}

// The overrun is found by Unpin, by Free, and by Check.
//
//mmgen:if hasTasks
func (s *suite) overrunIsReported() {
	for finder := range 3 {
		t := s.task(0)
		b := s.obtain(t)
		data, offset := s.pin(t, b), s.size()+finder*(suiteCanary-1)/2
		if finder != 0 {
			s.ok("Unpin", t.Unpin(b))
		}
		suiteOverrun(data, suiteCanary)[offset] ^= 1
		switch finder {
		case 0:
			s.ok("Unpin", t.Unpin(b))
		case 1:
			s.ok("Free", t.Free(b))
		}
		s.equal("faults before Check", s.seen.faults, 1-finder/2)
		s.faulted(s.fault(Overrun, t, b, offset))
	}
}

// The write is found when the memory is handed out again, and by Check.
//
//mmgen:if hasTasks
func (s *suite) writeAfterFreeIsReported() {
	for finder := range 2 {
		t := s.task(0)
		bufs, _ := s.exhaust(t)
		b := bufs[(len(bufs)-1)*finder]
		data, offset := s.pin(t, b), (s.size()+suiteCanary-1)*finder
		s.ok("Unpin", t.Unpin(b))
		s.ok("Free", t.Free(b))
		suiteOverrun(data, suiteCanary)[offset] ^= 1
		if finder == 0 && s.canRunOut() {
			s.obtain(t)
			s.equal("faults before Check", s.seen.faults, 1)
		}
		s.faulted(s.fault(WriteAfterFree, t, b, offset))
	}
}

//mmgen:if hasTasks && hasCompaction
func (s *suite) shuffleExposesKeptSlice() {
	t := s.task(0)
	var b Buf
	mustMove := false
	if s.pool != nil {
		b, mustMove = s.obtain(t), !s.pool.fixed && s.pool.initial > 1
	} else if hasBlocks {
		Reclaim()
		b, mustMove = s.alloc(t, max(suiteTile, 1)), suiteTile > 0 && suiteBlocks > 1
	}
	Shuffle(true)
	data := s.pin(t, b)
	for range 2 {
		s.that("a buffer that is still pinned stays put", s.intact(t, b) == suiteAddress(data))
	}
	s.ok("Unpin", t.Unpin(b))
	Shuffle(false)
	at := s.intact(t, b)
	s.that("nothing moves once Shuffle is off", s.intact(t, b) == at)
	if s.pool != nil && s.pool.fixed {
		s.that("a fixed buffer stays put", at == suiteAddress(data))
	}
	if mustMove {
		s.that("the last Unpin moves the buffer", at != suiteAddress(data))
		data[len(data)-1] ^= 1
		s.faulted(s.fault(WriteAfterMove, t, b, len(data)-1))
	}
}

//mmgen:if hasTasks && hasCompaction
func (s *suite) writeAfterMoveIsReported() {
	t := s.task(0)
	var b Buf
	if s.pool != nil {
		bufs, _ := s.exhaust(t)
		b = bufs[len(bufs)-1]
		s.freeAll(t, bufs[:len(bufs)-1])
	} else if hasBlocks {
		if suiteMostBlocks < 2 || suiteTile <= 0 {
			return
		}
		Reclaim()
		below := s.alloc(t, suiteTile)
		b = s.alloc(t, suiteTile)
		s.free(t, below)
	}
	data := s.pin(t, b)
	s.ok("Unpin", t.Unpin(b))
	Reclaim()
	// What has not moved clear of its last byte has left no poison there.
	if at, last := s.intact(t, b), len(data)-1; suiteAddress(data)+uintptr(last)-at >= uintptr(len(data)+suiteCanary) {
		data[last] ^= 1
		s.faulted(s.fault(WriteAfterMove, t, b, last))
	}
}
