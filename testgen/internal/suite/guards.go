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
		fault := Fault{Kind: Overrun, Name: p.specName, Buf: Buf(n), Offset: suiteCanaryAt(p.size, p.align) + round}
		suiteOverrun(data, p.stride-p.size)[fault.Offset] ^= 1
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
		s.runCase(group, "shuffle_keeps_the_bytes", (*suite).shuffleKeepsBytes)
	}
}

//mmgen:if hasTasks
func (s *suite) fault(kind FaultKind, t Task, b Buf, offset int) Fault {
	if s.pool == nil {
		return Fault{Kind: kind, Name: "heap", Buf: b, Owner: t, Offset: offset}
	}
	return Fault{Kind: kind, Pool: s.pool.pool, Name: s.pool.specName, Buf: b, Owner: t, Offset: offset}
}

// suiteCanaryAt returns where a buffer's canary starts. On a board, a pool that is aligned
// to cache lines has it in the line after the buffer's last.
func suiteCanaryAt(size, align int) int {
	const cacheLine = 32
	if onBoard && align >= cacheLine {
		return (size + cacheLine - 1) / cacheLine * cacheLine
	}
	return size
}

//mmgen:if hasTasks
func (s *suite) canaryAt() int {
	if s.pool == nil {
		return s.size()
	}
	return suiteCanaryAt(s.pool.size, s.pool.align)
}

// The overrun is found by Unpin, by Free, and by Check.
//
//mmgen:if hasTasks
func (s *suite) overrunIsReported() {
	for finder := range 3 {
		t := s.task(0)
		b := s.obtain(t)
		data, offset := s.pin(t, b), s.canaryAt()+finder*(suiteCanary-1)/2
		if finder != 0 {
			s.ok("Unpin", t.Unpin(b))
		}
		suiteOverrun(data, offset+1-len(data))[offset] ^= 1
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

// If the last Unpin moves the buffer, a write through the old slice is reported.
//
//mmgen:if hasTasks && hasCompaction
func (s *suite) shuffleKeepsBytes() {
	t := s.task(0)
	var b Buf
	if hasBlocks && s.pool == nil {
		b = s.alloc(t, 1)
	} else {
		b = s.obtain(t)
	}
	Shuffle(true)
	data := s.pin(t, b)
	s.that("a buffer that is still pinned stays put", s.intact(t, b) == suiteAddress(data))
	s.ok("Unpin", t.Unpin(b))
	Shuffle(false)
	if s.intact(t, b) != suiteAddress(data) {
		s.that("a fixed buffer stays put", s.pool == nil || !s.pool.fixed)
		data[0] ^= 1
		s.faulted(s.fault(WriteAfterMove, t, b, 0))
	}
}

//mmgen:if hasPools
func (s *suite) freedBufferIsReusedLast() {
	bufs, _ := s.exhaust(System)
	if len(bufs) < 2 {
		return
	}
	at := s.intact(System, bufs[0])
	s.free(System, bufs[len(bufs)-1])
	s.free(System, bufs[0])
	s.that("the buffer that was freed last is not the next to be used", s.intact(System, s.obtain(System)) != at)
}
