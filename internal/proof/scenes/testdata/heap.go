//mmgen:file hasBlocks

package suite

// The cases that lay blocks side by side cut the heap into six units and a rest.
// A unit is larger than any gap that alignment leaves between the reserves.
const (
	suiteUnit = (suiteRoom + suiteCanary) / 7 &^ 7
	suiteTile = suiteUnit - suiteCanary // the size of a block that takes one unit
)

func (s *suite) gapScenes() {
	s.runCase("heap", "reclaims_no_more_than_needed", (*suite).reclaimsNoMoreThanNeeded)
	if suiteMostBlocks > 7 && suiteTile > suitePadding+16 {
		s.runCase("heap", "gaps_merge", (*suite).gapsMerge)
		s.runCase("heap", "policy", (*suite).policyChoosesGap)
		s.runCase("heap", "gaps_of_every_size", (*suite).gapsOfEverySizeAreFound)
		s.runCase("heap", "fragmentation_bound", (*suite).refusesOnlyPastBound)
		if hasCompaction {
			s.runCase("heap", "slides_no_more_than_needed", (*suite).slidesNoMoreThanNeeded)
			s.runCase("heap", "calls_in_mid_move", (*suite).movesYieldToCalls)
		}
		if hasCompaction && hasWipe && !hasGuards {
			s.runCase("heap", "wipe_after_a_move", (*suite).noByteOutlivesItsMove)
		}
		if hasCompaction && 3*suiteSpan(suitePadding+8) <= suiteUnit {
			s.runCase("heap", "large_blocks_compact", (*suite).largeBlocksCompact)
		}
		if hasSleep {
			s.heapWaitingCases()
		}
	}
}

func (s *suite) reclaimsNoMoreThanNeeded() {
	chunk := 0
	for i := range suitePools {
		chunk = max(chunk, suitePools[i].chunkRoom())
	}
	size := min(suiteArena-suiteInitial+8, suiteRoom)
	b := s.alloc(System, size)
	if hasStats && hasCompaction {
		s.between("BytesReturned", HeapStats().BytesReturned, 0, 16+suiteCanary+chunk+suitePadding)
	}
	s.free(System, b)
	s.whole()
}

// tile fills the heap with six blocks of one unit, in order of address, and one of the rest.
func (s *suite) tile() (tiles []Buf) {
	Reclaim()
	tiles = s.held[:7]
	for i := range 6 {
		tiles[i] = s.alloc(System, suiteTile)
	}
	tiles[6] = s.alloc(System, suiteRoom-6*suiteUnit)
	return tiles
}

func (s *suite) drop(tiles []Buf, i int) (at uintptr) {
	at = s.intact(System, tiles[i])
	s.ok("Free", System.Free(tiles[i]))
	tiles[i] = 0
	return at
}

func (s *suite) gapsMerge() {
	tiles := s.tile()
	at := s.drop(tiles, 1)
	s.drop(tiles, 3)
	s.drop(tiles, 2)
	if hasStats {
		s.equal("Largest, at once", HeapStats().Largest, 3*suiteUnit)
	}
	tiles[1] = s.alloc(System, 2*suiteUnit+suiteTile)
	s.that("three gaps have become one", s.intact(System, tiles[1]) == at)
	s.freeAll(System, tiles)
	if hasStats {
		heap := HeapStats()
		s.between("Largest, before any Reclaim", heap.Largest, heap.Free-suitePadding, heap.Free)
		s.equal("Moves", heap.Moves, 0)
	}
	s.whole()
}

func (s *suite) policyChoosesGap() {
	tiles := s.tile()
	large := s.drop(tiles, 0)
	s.drop(tiles, 1)
	s.drop(tiles, 2)
	snug := s.drop(tiles, 4)
	tiles[0] = s.alloc(System, suiteTile)
	at := s.intact(System, tiles[0])
	if firstFit {
		s.that("first fit takes the lowest gap", at == large && at != snug)
	} else {
		s.that("tlsf takes the gap that fits best", at == snug && at != large)
	}
	s.freeAll(System, tiles)
	s.whole()
}

// Three gaps lie below the free end of the heap: one far too small, one ample,
// and one that fits. Nothing may move, and the policy says which is taken.
// Sizes stay below those that share the last size class.
func (s *suite) gapsOfEverySizeAreFound() {
	for round, snug := 0, 64+2*suitePadding; snug <= min(suiteUnit/2, 64<<10); round, snug = round+1, snug+round%2*snug/3 {
		Reclaim()
		bufs := s.held[:6]
		for i, size := range [...]int{snug / 4, 1, 4 * snug, 1, snug, 1} {
			bufs[i] = s.alloc(System, max(size, suitePadding+1))
		}
		s.drop(bufs, 0)
		var gaps [2]uintptr
		for _, i := range [...]int{round % 2, 1 - round%2} {
			gaps[i] = s.drop(bufs, 2+2*i)
		}
		for _, size := range [...]int{snug, snug * 2 / 3, 2 * snug} {
			want := gaps[0]
			if !firstFit && size <= snug {
				want = gaps[1]
			}
			bufs[0] = s.alloc(System, size)
			s.that("the block is in the gap that the policy names", s.drop(bufs, 0) == want)
		}
		s.freeAll(System, bufs)
	}
	s.whole()
}

// A request is refused exactly when no stretch between immovable blocks has the bytes free.
func (s *suite) refusesOnlyPastBound() {
	tiles := s.tile()
	s.drop(tiles, 0)
	s.drop(tiles, 2)
	s.drop(tiles, 4)
	s.pin(System, tiles[3])
	s.pin(System, tiles[6])
	stretch := suiteTile
	if hasCompaction {
		stretch += suiteUnit
	}
	s.returns("Alloc of more than any stretch has", suiteErr(System.Alloc(stretch+suitePadding+1, NoWait)), ErrNoMemory)
	s.free(System, s.alloc(System, stretch))

	s.ok("Unpin", System.Unpin(tiles[3]))
	if hasCompaction {
		stretch += suiteUnit
	}
	s.returns("Alloc of more than is free", suiteErr(System.Alloc(stretch+suitePadding+1, NoWait)), ErrNoMemory)
	s.free(System, s.alloc(System, stretch))
	s.ok("Unpin", System.Unpin(tiles[6]))
	s.freeAll(System, tiles)
	s.whole()
}

//mmgen:if hasCompaction
func (s *suite) slidesNoMoreThanNeeded() {
	tiles := s.tile()
	s.drop(tiles, 0)
	s.drop(tiles, 2)
	s.drop(tiles, 5)
	third, fourth := s.intact(System, tiles[3]), s.intact(System, tiles[4])
	tiles[0] = s.alloc(System, suiteUnit+suiteTile)
	s.that("blocks above the gaps that were enough stay", s.intact(System, tiles[3]) == third && s.intact(System, tiles[4]) == fourth)
	if hasStats {
		s.equal("Moves", HeapStats().Moves, 1)
		s.equal("BytesMoved", HeapStats().BytesMoved, suiteUnit)
	}
	s.freeAll(System, tiles)
	s.whole()
}

// Each block has a gap below it that is far smaller than itself.
//
//mmgen:if hasCompaction
func (s *suite) largeBlocksCompact() {
	Reclaim()
	bufs := s.held[:6]
	for i := range bufs {
		bufs[i] = s.alloc(System, [...]int{suitePadding + 8, suiteTile}[i%2])
	}
	for i := 0; i < len(bufs); i += 2 {
		s.drop(bufs, i)
	}
	s.free(System, s.alloc(System, suiteRoom-3*suiteUnit))
	s.freeAll(System, bufs)
	s.whole()
}

// A block slides over itself, or clear of itself. After each number of steps in
// turn it is written, freed or shared, or its gap is asked for.
//
//mmgen:if hasCompaction
func (s *suite) movesYieldToCalls() {
	const size = min(suiteTile, 300)
	for round := 0; ; round++ {
		steps, call, below := round/8, round%4, [...]int{suitePadding + 8, size}[round/4%2]
		Reclaim()
		gap, b := s.alloc(System, below), s.alloc(System, size)
		s.free(System, gap)
		finished := false
		for range steps {
			finished = !Step()
		}
		s.ok("Check", Check())
		switch call {
		case 0:
			data := s.pin(System, b)
			s.hasPattern(data, suiteSeed(b))
			suiteFill(data, 0)
			s.stepToEnd()
			s.ok("Unpin", System.Unpin(b))
			s.stepToEnd()
			s.hasPattern(s.pin(System, b), 0)
			s.ok("Unpin", System.Unpin(b))
			s.marked(System, b)
		case 1:
			s.ok("Free", System.Free(b))
			b = s.alloc(System, size)
		case 2:
			if hasSharing && hasStats && !moveShared && suiteShares >= 2 {
				s.sharingStopsMove(b)
			}
		default:
			gap = s.alloc(System, below)
			s.stepToEnd()
			s.free(System, gap)
		}
		s.stepToEnd()
		s.free(System, b)
		if finished && round%8 == 7 || round > s.steps/8 {
			return
		}
	}
}

//mmgen:if hasCompaction && hasSharing && hasStats && !moveShared
func (s *suite) sharingStopsMove(b Buf) {
	t := s.task(0)
	s.ok("Share", System.Share(b, t))
	moves := HeapStats().Moves
	s.stepToEnd()
	s.equal("Moves, once the block is shared", HeapStats().Moves, moves)
	s.free(t, b)
	s.ok("Exit", t.Exit())
}
