//mmgen:file hasBlocks

package suite

import "slices"

func (s *suite) resizeCases() {
	s.runCase("resize", "refusals", (*suite).resizeRefuses)
	s.runCase("resize", "takes_back_what_is_above", (*suite).resizeTakesBackWhatIsAbove)
	s.runCase("heap", "aligned_blocks", (*suite).blocksStayAligned)
	if hasSleep {
		s.runCase("resize", "sleeps", (*suite).resizeSleeps)
	}
	s.runCase("resize", "block_goes_in_mid_call", (*suite).blockGoesInMidResize)
	if hasCompaction && suitePadding == 0 && suiteRoom >= 3072 {
		s.makingWayCases()
		s.largeBlockCases()
	}
	if hasCompaction && suiteUnit >= 4*suiteSpan(suitePadding+8) {
		s.runCase("resize", "outlasts_other_tasks", (*suite).resizeOutlastsOtherTasks)
	}
	if suiteMostBlocks > suitePieces && suiteRoom > 2*suitePieces*suiteSpan(suitePadding+64) {
		s.runCase("resize", "in_any_layout", (*suite).resizeFindsRoom)
		s.runCase("resize", "calls_in_mid_move", (*suite).resizeYieldsToCalls)
	}
}

// resize checks that b keeps its bytes, and has the size asked for or else its old one.
func (s *suite) resize(t Task, b Buf, size int) error {
	old, _ := t.Size(b)
	err := t.Resize(b, size, NoWait)
	if suiteBetweenSections(nil); err != nil {
		size = old
	}
	data := s.pin(t, b)
	s.equal("len after Resize", len(data), size)
	kept := min(old, size)
	s.between("bytes that kept their value", suiteMismatch(data[:kept], suiteSeed(b)), kept-1, kept)
	suiteFill(data, suiteSeed(b))
	s.ok("Unpin", t.Unpin(b))
	s.ok("Check", Check())
	return err
}

func (s *suite) resizeRefuses() {
	t := s.task(0)
	b := s.alloc(t, 8)
	s.returns("Resize by no task", Task(0).Resize(b, 1, NoWait), ErrTask)
	s.returns("Resize by no holder", System.Resize(b, 1, NoWait), ErrNotHolder)
	s.returns("Resize of no buffer", t.Resize(b^1<<32, 1, NoWait), ErrStale)
	s.returns("Resize to nothing", s.resize(t, b, 0), ErrSize)
	s.returns("Resize past the largest", s.resize(t, b, suiteLargest+1), ErrSize)
	if buffer, err := t.TryGet(1); err == nil {
		s.returns("Resize of a pool's buffer", t.Resize(buffer, 1, NoWait), ErrSize)
		s.ok("Free", t.Free(buffer))
	}
	if hasQuotas {
		s.ok("SetQuota", t.SetQuota(7))
		s.ok("Resize to the same size", s.resize(t, b, 8))
		s.ok("Resize", s.resize(t, b, 2))
		s.returns("Resize past the quota", s.resize(t, b, 8), ErrQuota)
		s.ok("Resize up to the quota", s.resize(t, b, 7))
	}
	if hasSharing && suiteShares >= 2 {
		s.ok("Share", t.Share(b, System))
		s.returns("Resize of a shared block", s.resize(t, b, 1), ErrPinned)
	}
}

// A pinned block grows to the whole heap, over an ended task's block and an unused chunk.
func (s *suite) resizeTakesBackWhatIsAbove() {
	Reclaim()
	t, b := s.task(0), s.alloc(System, suiteTile)
	s.pin(System, b)
	for i := range suitePools {
		if buffer, err := System.TryGet(suitePools[i].pool); err == nil {
			s.ok("Free", System.Free(buffer))
		}
	}
	if hasGarbageFree {
		_, _ = t.Alloc(suiteTile, NoWait) // if the chunks have left room
	}
	s.ok("Exit", t.Exit())
	s.ok("Resize", s.resize(System, b, suiteRoom))
	if hasStats {
		s.equal("LowestFree", HeapStats().LowestFree, HeapStats().Free)
	}
}

//mmgen:if hasSleep
func (s *suite) resizeSleeps() {
	tiles := s.tile()
	w := s.sleeper(System, func(t Task) (Buf, error) { return tiles[0], t.Resize(tiles[0], suiteUnit+suiteTile, Forever) })
	s.drop(tiles, 1)
	s.equal("len after Resize", len(s.pin(System, s.served(w))), suiteUnit+suiteTile)
	w = s.allocSleeper(s.task(0), suiteTile)
	s.ok("Resize that makes room", System.Resize(tiles[0], suiteTile, NoWait))
	s.served(w)
}

func (s *suite) blocksStayAligned() {
	for _, align := range [...]int{0, -8, 3, 24, suiteMaxInt>>1 + 1} {
		s.returns("AllocAligned to no alignment", suiteErr(System.AllocAligned(1, align, NoWait)), ErrSize)
	}
	s.returns("AllocAligned with no room for padding", suiteErr(System.AllocAligned(suiteLargest-7, 16, NoWait)), ErrSize)
	s.that("8 takes no padding", !suiteIs(suiteErr(System.AllocAligned(suiteLargest, 8, NoWait)), ErrSize))
	for align := 1; align <= min(suiteTile/2, 4096); align *= 2 {
		for below := suitePadding + 8; below <= min(suitePadding+24, suiteTile); below += 8 {
			s.restart()
			Reclaim()
			gaps := [...]Buf{s.alloc(System, below), s.alloc(System, suiteTile)}
			b, err := System.AllocAligned(suitePadding+9, align, NoWait)
			s.ok("AllocAligned", err)
			at := s.intact(System, s.marked(System, b))
			s.equal("bytes past the alignment", int(at)&(align-1), 0)
			s.free(System, gaps[1])
			Reclaim()
			s.that("the block slides down", (s.intact(System, b) < at) == hasCompaction)
			s.equal("bytes past the alignment, once it has slid", int(s.intact(System, b))&(align-1), 0)
			s.alloc(System, suiteTile)
			if s.resize(System, b, suiteTile) == nil {
				s.equal("bytes past the alignment, once it has grown", int(s.intact(System, b))&(align-1), 0)
			}
		}
	}
}

// A suiteSpot is where a block of a layout lies.
type suiteSpot struct {
	buf        Buf
	start, end int
	pinned     bool
}

// spots lays blocks, gaps and pinned blocks at random. The first is no gap; the last is pinned, and fills the heap.
func (s *suite) spots(random *suiteSource, most int) (spots []suiteSpot) {
	s.restart()
	Reclaim()
	left := suiteRoom
	for i := range suitePieces + 1 {
		size := suitePadding + 1 + random.draw(most)
		if i == suitePieces {
			size = left
		}
		b := s.alloc(System, size)
		at := int(s.intact(System, b))
		spots, left = append(spots, suiteSpot{b, at, at + suiteSpan(size), i == suitePieces || random.draw(8) == 0}), left-suiteSpan(size)
	}
	bottom := spots[0].start
	return slices.DeleteFunc(spots, func(p suiteSpot) bool {
		if p.pinned {
			s.pin(System, p.buf)
			return false
		}
		return p.start != bottom && random.draw(2) == 0 && System.Free(p.buf) == nil
	})
}

// suiteGaps adds up the gaps from one of some spots up to another.
func suiteGaps(spots []suiteSpot, from, to int) (bytes int) {
	for j := from; j < to; j++ {
		bytes += spots[j+1].start - spots[j].end
	}
	return bytes
}

// suiteStretch returns the nearest spots that cannot move, from i down and above i.
func suiteStretch(spots []suiteSpot, i int) (low, high int) {
	low, high = i, i+1
	for hasCompaction && low > 0 && !spots[low].pinned {
		low--
	}
	for hasCompaction && !spots[high].pinned {
		high++
	}
	return low, high
}

// A block grows if the gaps between the pins around it hold the new bytes, or those between
// any two pins hold all of it. Only blocks that are in the way move.
func (s *suite) resizeFindsRoom() {
	random := suiteSourceOf(4)
	for range s.steps / 12 {
		spots := s.spots(&random, 64)
		i := random.draw(len(spots) - 1)
		low, high := suiteStretch(spots, i)
		p, above, room, elsewhere := spots[i], suiteGaps(spots, i, i+1), suiteGaps(spots, low, high), 0
		for j := 0; hasCompaction && !p.pinned && j < len(spots)-1; j++ {
			from, to := suiteStretch(spots, j)
			elsewhere = max(elsewhere, suiteGaps(spots, from, to)-(p.end-p.start))
		}
		extra := [...]int{above, above + 8, room, room + 8, elsewhere, 8 * random.draw(room/8+1)}[random.draw(6)]
		size := p.end - p.start - suiteCanary
		err := s.resize(System, p.buf, size+extra-random.draw(min(size, 8)))
		if extra > above && !mayOverlap && suiteSpan(suitePadding+64) > suiteLongestTear {
			continue // such blocks do not slide over themselves
		}
		if err != nil {
			s.returns("Resize", err, ErrNoMemory)
			s.that("Resize is refused only for want of room", extra > max(room, elsewhere))
			s.ok("Resize to all the room there is", s.resize(System, p.buf, size+room))
			continue
		}
		for j, other := range spots {
			between := suiteGaps(spots, min(i, j), max(i, j))
			s.that("only what is in the way moves", int(s.intact(System, other.buf)) == other.start || !other.pinned && above < extra && (between < extra || extra > room))
		}
	}
}

// Resize begins in the middle of Reclaim, and a handler uses the other blocks meanwhile.
func (s *suite) resizeYieldsToCalls() {
	random := suiteSourceOf(7)
	for round := range s.steps / 16 {
		spots := s.spots(&random, [...]int{64, min(suiteRoom/2/suitePieces-suiteSpan(suitePadding), 600)}[round%2])
		p := spots[random.draw(len(spots)-1)]
		size := p.end - p.start + random.draw(suiteGaps(spots, 0, len(spots)-1)/2+1)
		for range random.draw(2) * random.draw(40) {
			Step()
		}
		if round%4 == 3 {
			size = 1 + random.draw(p.end-p.start-suiteCanary)
		}
		s.interrupt(func() { s.mayBeRefused(s.resize(System, p.buf, size)) }, func(int) {
			if other := &spots[random.draw(len(spots))]; other.buf != p.buf && random.draw(2) == 0 {
				s.meddle(other, &random)
			}
		})
		s.stepToEnd()
		for _, p := range spots {
			s.that("a pinned block stays put", p.buf == 0 || int(s.intact(System, p.buf)) == p.start || !p.pinned)
		}
	}
}

// Most of the heap is free, so Resize must succeed, whatever other tasks do between its critical sections.
// They take the gaps that it makes, and free, read and slide the blocks around it.
//
//mmgen:if hasCompaction
func (s *suite) resizeOutlastsOtherTasks() {
	const most = min(suiteUnit/4, suitePadding+600)
	random := suiteSourceOf(9)
	size := func() int { return 1 + random.draw(most-suiteCanary) }
	for range s.steps / 40 {
		s.restart()
		Reclaim()
		t := s.task(0)
		var others [6]Buf
		others[0] = s.alloc(t, size())
		old := size()
		b := s.alloc(t, old)
		others[1], others[2] = s.alloc(t, size()), s.alloc(t, size())
		odds := 1 << random.draw(3)
		s.interrupt(func() { s.ok("Resize in a heap with room", s.resize(t, b, old+size())) }, func(int) {
			switch other := &others[random.draw(len(others))]; {
			case random.draw(odds) != 0:
			case *other == 0:
				*other = s.alloc(t, size())
			case random.draw(4) == 0:
				Step()
			case random.draw(3) == 0:
				s.intact(t, *other)
			default:
				s.free(t, *other)
				*other = 0
			}
		})
		s.freeAll(t, others[:])
	}
}

// meddle reads, frees or pins a block.
func (s *suite) meddle(p *suiteSpot, random *suiteSource) {
	switch {
	case p.buf == 0 || p.pinned:
	case random.draw(4) != 0:
		s.intact(System, p.buf)
	case random.draw(2) == 0:
		s.ok("Free", System.Free(p.buf))
		p.buf = 0
	default:
		p.start, p.pinned = int(suiteAddress(s.pin(System, p.buf))), true
	}
	s.ok("Check", Check())
}

// At each moment of a Resize that must move blocks, its own is freed, given away or shared.
func (s *suite) blockGoesInMidResize() {
	for round, came := 0, true; (came || round%3 != 0) && round < s.steps/40; round++ {
		s.restart()
		t, tiles := s.task(0), s.tile()
		b := tiles[0]
		s.drop(tiles, 2)
		var err, want error
		came = s.interrupt(func() { err = System.Resize(b, suiteUnit+suiteTile, NoWait) }, func(n int) {
			if size, _ := System.Size(b); n != round/3 || size != suiteTile {
				return
			}
			switch {
			case round%3 == 0:
				s.drop(tiles, 0)
				want = ErrStale
			case hasSharing && suiteShares >= 2 && round%3 == 1:
				s.ok("Share", System.Share(b, t))
				want = ErrPinned
			default:
				s.ok("Give", System.Give(b, t))
				want = ErrNotHolder
			}
		}) > round/3
		if !hasCompaction && (want == nil || suiteIs(err, ErrNoMemory)) {
			want = ErrNoMemory
		}
		s.returns("Resize", err, want)
		s.intact(System, tiles[1])
		s.ok("Check", Check())
	}
}
