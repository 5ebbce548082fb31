//mmgen:file hasBlocks && hasPointers

package suite

// These cases take plain pointers to the last byte that they may have.

// suitePlainTag is what a large pointer takes besides its bytes.
func suitePlainTag() int {
	if hasSlabs {
		return 0
	}
	return 8
}

// The gap starts at an odd multiple of 8 or an even one. A sleeper makes the call go the long way.
func (s *suite) pointerFillsItsGap() {
	for round := range 4 {
		s.restart()
		Reclaim()
		s.pin(System, s.alloc(System, suitePadding+8+round%2*8))
		gap := s.alloc(System, 800)
		s.pin(System, s.alloc(System, suiteRoom-suiteSpan(800)-suiteSpan(suitePadding+8+round%2*8)))
		s.free(System, gap)
		var w *suiteParked
		if round >= 2 {
			w = s.park(s.task(0), func(t Task) (Buf, error) { return t.Alloc(suiteRoom, Forever) })
		}
		var p *byte
		var err error
		fill := func() { p, err = System.allocPlainAligned(800-suitePlainTag(), 1<<round, NoWait) }
		if w != nil || firstFit || hasGuards {
			fill()
		} else {
			s.equal("pauses with a gap at hand", s.pauses(fill), 0)
		}
		s.ok("a pointer that just fits", err)
		s.that("it shrinks, and grows back to the last byte", suiteRealloc(p, 600) == p && suiteRealloc(p, 800-suitePlainTag()) == p)
		if w != nil {
			s.dismiss(w)
		}
	}
}

// A copy of a tag passes nowhere else, and a handle's bytes are no pointer.
//
//mmgen:if !hasSlabs
func (s *suite) tagLeadsToOnePointer() {
	p, err := System.allocPlainAligned(32, 16, NoWait)
	s.ok("a pointer for which there is room", err)
	large := s.malloc(System, 600)
	tag, data := suiteBefore(p, 8), suitePlainBytes(p, 32)
	for _, in := range [...][]byte{data, large.data, s.pin(System, s.alloc(System, 32))} {
		copy(in, tag)
		s.refusesPointer(&in[8])
	}
	tag[0] ^= 1
	s.refusesPointer(p)
	tag[0] ^= 1
	s.ok("freeing a pointer", freePlain(p))
}

//mmgen:if hasStats
func (s *suite) largestPointerCanBeHad() {
	for _, gap := range [...]int{8, 16, 120, 128, 504, 512, 2048} {
		s.restart()
		Reclaim()
		s.pin(System, s.alloc(System, suiteRoom-gap))
		largest := System.largestPlain(HeapStats().Largest)
		if hasSlabs && gap < 128 {
			s.equal("the largest pointer, if no slab fits", largest, 0)
		} else if s.equal("the largest pointer", largest, max(max(gap, suitePadding)-suitePlainTag()-suiteCanary, 0)); largest != 0 {
			s.malloc(System, largest)
		}
	}
	s.restart()
	Reclaim()
	if suiteMostBlocks*suiteSpan(1) < suiteRoom-1024 {
		for range suiteMostBlocks {
			s.that("a pointer is to be had while a block is", System.largestPlain(HeapStats().Largest) != 0)
			s.alloc(System, 1)
		}
		s.equal("the largest pointer, with no block left", System.largestPlain(HeapStats().Largest), 0)
	}
}

//mmgen:if hasQuotas
func (s *suite) pointersGrowToTheQuota() {
	Reclaim()
	t := s.task(0)
	p := &s.malloc(t, 600).data[0]
	s.ok("SetQuota", t.SetQuota(700+suitePlainTag()))
	s.that("a pointer grows to the quota", suiteRealloc(p, 700) == p)
	s.ok("SetQuota", t.SetQuota(1))
	s.that("and keeps its size past it", suiteRealloc(p, 700) == p)
}

// At each moment of a realloc, the pointer is freed and another gets its handle.
func (s *suite) pointerIsReplacedInMidCall() {
	for moment, came := 0, true; came; moment++ {
		s.restart()
		Reclaim()
		below, p := s.malloc(System, 600), &s.malloc(System, 600).data[0]
		var next suitePlain
		came = s.interrupt(func() { suiteRealloc(p, 560) }, func(n int) {
			if n == moment {
				s.mfree(below)
				s.ok("freeing a pointer", freePlain(p))
				next = s.malloc(System, 600)
			}
		}) > moment
		if came {
			s.equal("the size of the new pointer", plainSize(&next.data[0]), 600)
			s.mfree(next)
		}
	}
}

// After each number of steps in turn, a pointer wants the gap that a block is sliding into.
//
//mmgen:if hasCompaction
func (s *suite) pointerGrowsInMidMove() {
	for steps, finished := 0, false; !finished && steps < s.steps/16; steps++ {
		s.restart()
		Reclaim()
		p, gap, b := s.malloc(System, 600), s.alloc(System, 400), s.alloc(System, 400)
		s.free(System, gap)
		for range steps {
			finished = !Step()
		}
		p = s.plain(System, suiteRealloc(&p.data[0], 800), 800)
		s.stepToEnd()
		s.mfree(p)
		s.free(System, b)
		s.ok("Check", Check())
	}
}
