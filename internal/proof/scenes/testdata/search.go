//mmgen:file hasBlocks

package suite

import "context"

// These cases are about finding a gap: which one, and in how many critical sections.

func (s *suite) searchCases() {
	if !hasGuards {
		s.runCase("heap", "one_critical_section", (*suite).allocTakesOneSection)
	}
	s.runCase("heap", "last_block_goes_in_mid_call", (*suite).lastBlockGoesInMidCall)
	if suiteMostBlocks >= 42 && suitePadding == 0 && suiteRoom >= 20*(136+32)+256 {
		s.runCase("heap", "search_passes_short_gaps", (*suite).searchPassesShortGaps)
	}
	if hasSleep && firstFit {
		s.runCase("heap", "first_fit_beside_a_sleeper", (*suite).firstFitBesideSleeper)
	}
	if hasGoroutines {
		s.runCase("heap", "context_fills_a_gap", (*suite).contextFillsItsGap)
	}
}

func (s *suite) allocTakesOneSection() {
	Reclaim()
	s.equal("pauses", s.pauses(func() { s.alloc(System, suiteTile) }), 0)
	if !firstFit && suiteMostBlocks >= 3 && suiteRoom >= 3*suiteSpan(suiteTile) {
		middle := s.alloc(System, suiteTile)
		s.alloc(System, suiteTile)
		s.free(System, middle)
		s.equal("pauses for a gap between two blocks", s.pauses(func() { s.alloc(System, suiteTile) }), 0)
	}
}

// One block is left in the table, and at each moment of a request for it another takes it.
func (s *suite) lastBlockGoesInMidCall() {
	if suiteMostBlocks > min(300, suiteRoom/suiteSpan(1)-1) {
		return
	}
	for moment, came := 0, true; came && moment < s.steps/100; moment++ {
		s.restart()
		Reclaim()
		for range suiteMostBlocks - 1 {
			s.alloc(System, 1)
		}
		var err, other error
		came = s.interrupt(func() { _, err = System.AllocAligned(1, 8, NoWait) }, func(n int) {
			if n == moment {
				_, other = System.Alloc(1, NoWait)
			}
		}) > moment
		s.that("one call gets the block", !came && err == nil || (err == nil) != (other == nil))
		s.ok("Check", Check())
	}
}

// Pins part twenty gaps. A search goes through those of the size class a few at a time, and never sees much shorter ones.
func (s *suite) searchPassesShortGaps() {
	refusal := func(gap int) int {
		s.restart()
		Reclaim()
		var gaps [20]Buf
		for i := range gaps {
			gaps[i] = s.alloc(System, gap-suiteCanary)
			s.pin(System, s.alloc(System, 8))
		}
		s.pin(System, s.alloc(System, suiteRoom-len(gaps)*(gap+suiteSpan(8))))
		s.freeAll(System, gaps[:])
		return s.pauses(func() { s.returns("Alloc", suiteErr(System.Alloc(136-suiteCanary, NoWait)), ErrNoMemory) })
	}
	s.between("further pauses for gaps of nearly the size", refusal(128)-refusal(32), 4, 80)
}

// The later gap is the better fit, and a sleeper makes the call go the long way.
//
//mmgen:if hasSleep && firstFit
func (s *suite) firstFitBesideSleeper() {
	tiles := s.tile()
	w := s.park(s.task(0), func(t Task) (Buf, error) { return t.Alloc(suiteRoom, Forever) })
	s.drop(tiles, 3)
	s.drop(tiles, 4)
	s.alloc(System, suiteTile)
	at := s.drop(tiles, 0)
	s.drop(tiles, 1)
	s.that("the block is in the lowest gap", s.intact(System, s.alloc(System, suiteTile)) == at)
	s.dismiss(w)
}

//mmgen:if hasGoroutines
func (s *suite) contextFillsItsGap() {
	for _, below := range [...]int{suitePadding + 8, suitePadding + 16} {
		s.restart()
		Reclaim()
		b, err := System.AllocAligned(below, 8, NoWait)
		s.ok("AllocAligned", err)
		s.pin(System, b)
		ctx, cancel := context.WithCancel(context.Background())
		OnLowMemory(func(Task, int) { cancel() })
		s.ok("AllocContext of all that is left", suiteErr(System.AllocContext(ctx, suiteRoom-suiteSpan(below))))
		cancel()
	}
}

// Free slots that would not fill a chunk are no reason to reclaim.
//
//mmgen:if hasPools && hasStats
func (s *suite) freeSlotsShortOfChunk() {
	chunk := s.nextChunkBytes()
	bufs := []Buf{s.obtain(System)}
	s.alloc(System, suiteRoom-chunk)
	refuse := func() int {
		return s.pauses(func() { s.returns("Alloc", suiteErr(System.Alloc(suitePadding+1, NoWait)), ErrNoMemory) })
	}
	most := 14 + len(suitePools)/2 + suiteTaskPools/2
	if firstFit {
		most += 3 // its first look is a search too
	}
	s.between("pauses of a refusal", refuse(), 1, most)
	if hasSleep && !hasWipe {
		w := s.park(s.task(0), func(t Task) (Buf, error) { return t.Alloc(suitePadding+1, Forever) })
		s.free(System, s.obtain(System))
		s.between("pauses of a refusal after a Free", refuse(), 0, most)
		s.freeAll(System, bufs)
		s.resume(w)
	} else {
		s.freeAll(System, bufs)
	}
}
