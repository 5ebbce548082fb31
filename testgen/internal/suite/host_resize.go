//mmgen:file hasBlocks

package suite

import "slices"

func (s *suite) resizeCases() {
	s.runCase("resize", "refusals", (*suite).resizeRefuses)
	s.runCase("resize", "takes_back_what_is_above", (*suite).resizeTakesBackWhatIsAbove)
	s.runCase("heap", "aligned_blocks", (*suite).blocksStayAligned)
	if hasGoroutines {
		s.runCase("resize", "sleeps", (*suite).resizeSleeps)
	}
	if suiteMostBlocks > suitePieces && suiteRoom > 2*suitePieces*suiteSpan(suitePadding+64) {
		s.runCase("resize", "in_any_layout", (*suite).resizeFindsRoom)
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

//mmgen:if hasGoroutines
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

// suiteRoomAround adds up the gaps that sliding could bring to just above one of some spots.
func suiteRoomAround(spots []suiteSpot, i int) (bytes int) {
	for j := i; j == i || hasCompaction && !spots[j].pinned; j++ {
		bytes += spots[j+1].start - spots[j].end
	}
	for j := i; hasCompaction && j > 0 && !spots[j].pinned; j-- {
		bytes += spots[j].start - spots[j-1].end
	}
	return bytes
}

// A block grows if the gaps between the pins around it hold the new bytes, and nothing
// moves if the gap above it does. In every other round, a handler comes in at some moment.
func (s *suite) resizeFindsRoom() {
	random := suiteSourceOf(4)
	for round := range s.steps / 16 {
		most := [...]int{64, min(suiteRoom/2/suitePieces-suiteSpan(suitePadding), 600)}[round/2%2]
		spots := s.spots(&random, most)
		i := random.draw(len(spots) - 1)
		p, above, room := spots[i], spots[i+1].start-spots[i].end, suiteRoomAround(spots, i)
		extra := [...]int{above, above + 8, room, room + 8, 8 * random.draw(room/8+1)}[random.draw(5)]
		size, disturbed := p.end-p.start+extra-suiteCanary-random.draw(8), false
		var err error
		s.interrupt(func() { err = s.resize(System, p.buf, max(size, 1)) }, func(int) {
			if other := &spots[random.draw(len(spots))]; round%2 == 1 && other.buf != p.buf && random.draw(8) == 0 {
				disturbed = true
				s.meddle(other, &random)
			}
		})
		if !disturbed && (extra <= above || extra <= room && (mayOverlap || suiteSpan(suitePadding+most) <= 256)) {
			s.ok("Resize with room for the new bytes", err)
		} else if err != nil {
			s.returns("Resize", err, ErrNoMemory)
		}
		for _, p := range spots {
			s.that("only what must move does", p.buf == 0 || int(s.intact(System, p.buf)) == p.start || !p.pinned && (extra > above || disturbed))
		}
	}
}

// meddle frees or pins a block.
func (s *suite) meddle(p *suiteSpot, random *suiteSource) {
	switch {
	case p.buf == 0 || p.pinned:
	case random.draw(2) == 0:
		s.ok("Free", System.Free(p.buf))
		p.buf = 0
	default:
		p.start, p.pinned = int(suiteAddress(s.pin(System, p.buf))), true
	}
	s.ok("Check", Check())
}
