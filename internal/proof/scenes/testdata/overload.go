//mmgen:file hasBlocks

package suite

// These cases are about a heap that cannot serve all that ask.

func (s *suite) overloadCases() {
	s.runCase("heap", "refusal_is_remembered", (*suite).refusalIsRemembered)
	s.runCase("heap", "refusal_is_for_one_alignment", (*suite).refusalIsForOneAlignment)
	if hasCompaction && !mayOverlap && !hasGuards && !hasWipe {
		s.runCase("heap", "pin_in_mid_move_is_short", (*suite).pinInMidMoveIsShort)
	}
	if hasSleep && suiteTasks >= 3 && !hasWipe {
		s.runCase("heap", "small_free_wakes_nobody", func(s *suite) { s.inKernel((*suiteKernel).smallFreeWakesNobody) })
		s.runCase("heap", "order", (*suite).orderDecidesWhoGoesAhead)
	}
}

// Enough bytes are free, but pins cut them up. Only a change makes the manager look again.
func (s *suite) refusalIsRemembered() {
	tiles := s.tile()
	s.drop(tiles, 0)
	s.drop(tiles, 2)
	s.pin(System, tiles[1])
	refuse := func(size int) int {
		return s.pauses(func() { s.returns("Alloc", suiteErr(System.Alloc(size, NoWait)), ErrNoMemory) })
	}
	s.between("pauses of the first refusal", refuse(suiteUnit+suiteTile), 2, suiteMaxInt)
	s.equal("pauses of the next", refuse(suiteUnit+suiteTile), 0)
	s.equal("pauses of a larger one", refuse(suiteUnit+suiteTile+1), 0)
	tiles[0] = s.alloc(System, suiteTile)
	s.drop(tiles, 0)
	s.ok("Release", System.Release(tiles[1]))
	tiles[1] = s.alloc(System, suiteUnit+suiteTile)
	s.freeAll(System, tiles)
	s.whole()
}

func (s *suite) refusalIsForOneAlignment() {
	for i := 1; i <= 2; i++ {
		s.restart()
		tiles := s.tile()
		s.pin(System, tiles[i-1])
		s.pin(System, tiles[i+1])
		at := s.drop(tiles, i)
		s.that("a gap that is aligned wrongly is refused", suiteErr(System.AllocAligned(suiteTile, int(at&-at)*2, NoWait)) != nil)
		s.ok("AllocAligned that asks for less", suiteErr(System.AllocAligned(suiteTile, 8, NoWait)))
	}
}

// suiteShortPin is the most pauses of a Pin that finishes a short move. It pauses before and after
// each of two steps: one copies the last piece, and one rewrites the tables.
//
//mmgen:if hasCompaction && !mayOverlap
const suiteShortPin = 4

// After each number of steps in turn, a block that has a small gap below it is pinned.
//
//mmgen:if hasCompaction && !mayOverlap
func (s *suite) pinInMidMoveIsShort() {
	for _, size := range [...]int{min(suiteTile, 256), min(suiteTile, 2000)} {
		for steps, finished := 0, false; !finished && steps < s.steps/16; steps++ {
			s.restart()
			Reclaim()
			gap, b := s.alloc(System, suitePadding+8), s.alloc(System, size)
			s.free(System, gap)
			for range steps {
				finished = !Step()
			}
			s.between("pauses of Pin", s.pauses(func() { s.intact(System, b) }), 0, suiteShortPin)
		}
	}
}

// A sleeper is left alone until enough bytes are free for it, and then they are its own.
//
//mmgen:if hasSleep
func (c *suiteKernel) smallFreeWakesNobody() {
	tiles := c.tile()
	w := c.sleeps(c.asks(0, suiteUnits(3)))
	for i := range 2 {
		c.between("pauses of a Free that cannot serve the sleeper", c.pauses(func() { c.drop(tiles, i) }), 0, 1)
		c.that("the sleeper is not woken", w.asleep())
	}
	c.drop(tiles, 2)
	c.returns("a newcomer's Alloc", suiteErr(System.Alloc(suiteTile, NoWait)), ErrNoMemory)
	c.isServed(w)
}

// An urgent task sleeps for three units, while others keep asking for one.
//
//mmgen:if hasSleep
func (s *suite) orderDecidesWhoGoesAhead() {
	tiles := s.tile()
	urgent := s.park(s.task(5), func(t Task) (Buf, error) { return t.Alloc(2*suiteUnit+suiteTile, Forever) })
	s.drop(tiles, 0)
	equal, lesser := s.task(5), s.task(4)
	s.free(equal, s.alloc(equal, suiteTile))
	if strictOrder {
		s.returns("a less urgent task's Alloc", suiteErr(lesser.Alloc(suiteTile, NoWait)), ErrNoMemory)
	} else {
		s.free(lesser, s.alloc(lesser, suiteTile))
	}
	s.dismiss(urgent)
	s.free(lesser, s.alloc(lesser, suiteTile))
	s.ok("a request that takes the long way", suiteErr(lesser.AllocAligned(suiteTile, 8, NoWait)))
}
