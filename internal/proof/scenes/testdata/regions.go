//mmgen:file hasRegions

package suite

import "strconv"

// These scenes are for a heap of three regions, with compaction and stats. Each region has a thousand bytes or more beside the reserves.

func (s *suite) regionScenes() {
	s.runCase("regions", "earlier_come_first", (*suite).earlierRegionsComeFirst)
	s.runCase("regions", "no_block_spans_two", (*suite).noBlockSpansRegions)
	s.runCase("regions", "search_reaches_each", (*suite).searchReachesEachRegion)
	s.runCase("regions", "block_leaves_for_a_request", (*suite).blockLeavesItsRegion)
	s.runCase("regions", "nothing_moves_in_vain", (*suite).nothingChangesRegionInVain)
	s.runCase("regions", "calls_in_mid_move", (*suite).regionMovesYieldToCalls)
	s.runCase("regions", "any_layout", (*suite).regionsServeAnyLayout)
	s.runCase("regions", "no_others", func(s *suite) {
		s.that("no other region has statistics", RegionStats(-1) == RegionStatistics{} && RegionStats(len(suiteRegions)) == RegionStatistics{})
	})
}

// regionOf returns the region that has all of b's bytes.
func (s *suite) regionOf(t Task, b Buf) int {
	size, err := t.Size(b)
	s.ok("Size", err)
	at := s.intact(t, b)
	for n := range suiteRegions {
		if region := suiteRegionBytes(n); at >= suiteAddress(region) && at+uintptr(size) <= suiteAddress(region)+uintptr(len(region)) {
			return n
		}
	}
	s.that("a buffer lies within one region", false)
	return 0
}

// rows lays a row of blocks of so many bytes in each region, from the bottom, and frees those of a negative size.
// A pinned block fills the rest of each. It returns the blocks by region, and the task that holds them.
func (s *suite) rows(rows ...[]int) (t Task, bufs [][]Buf) {
	s.restart()
	Reclaim()
	t = s.task(0)
	for n, r := range suiteRegions {
		bufs = append(bufs, nil)
		for _, bytes := range rows[n] {
			bytes = max(bytes, -bytes)
			bufs[n], r.room = append(bufs[n], s.alloc(t, bytes-suiteCanary)), r.room-bytes
		}
		s.pin(t, s.alloc(t, r.room-suiteCanary))
		s.equal("free bytes of a region that has been filled", RegionStats(n).Free, 0)
	}
	for n, row := range rows {
		for i, bytes := range row {
			if bytes < 0 {
				s.free(t, bufs[n][i])
				bufs[n][i] = 0
			}
		}
	}
	return t, bufs
}

// The first region is used even if a later one has a gap that fits better.
func (s *suite) earlierRegionsComeFirst() {
	t, _ := s.rows([]int{-256}, []int{-128}, []int{-64})
	for _, want := range [...]int{0, 0, 0, 0, 1, 1, 2} {
		s.equal("the region of a new block", s.regionOf(t, s.alloc(t, 64-suiteCanary)), want)
	}
	s.restart()
	for _, p := range suitePools {
		if p.initial > 0 {
			b, err := System.TryGet(p.pool)
			s.ok("TryGet", err)
			s.between("the region of an initial buffer", s.regionOf(System, s.marked(System, b)), 0, 1)
		}
	}
}

// The top of one region and the bottom of the next are free, and all else is pinned.
func (s *suite) noBlockSpansRegions() {
	Reclaim()
	var grower Buf
	for n, r := range suiteRegions {
		bottom, middle, top := s.alloc(System, 64-suiteCanary), s.alloc(System, r.room-128-suiteCanary), s.alloc(System, 64-suiteCanary)
		s.pin(System, middle)
		s.held[2*n], s.held[2*n+1] = bottom, top
		if n == 0 {
			grower = middle
		}
	}
	s.freeAll(System, s.held[:2*len(suiteRegions)])
	s.returns("Alloc of two gaps", suiteErr(System.Alloc(72-suiteCanary, NoWait)), ErrNoMemory)
	s.returns("Resize into the next region", System.Resize(grower, suiteRegions[0].room-56-suiteCanary, NoWait), ErrNoMemory)
	s.ok("Resize to the end of its own", System.Resize(grower, suiteRegions[0].room-64-suiteCanary, NoWait))
}

// Only one region has a gap that fits, behind a shorter one of the same size class, so the quick look misses it.
func (s *suite) searchReachesEachRegion() {
	for want := range suiteRegions {
		rows := [][]int{{-264}, {-264}, {-264}}
		rows[want] = []int{-272, 32, -264}
		t, _ := s.rows(rows...)
		s.equal("the region of the block", s.regionOf(t, s.alloc(t, 272-suiteCanary)), want)
		s.equal("Moves", HeapStats().Moves, 0)
	}
}

// crowd leaves the top of each region with so many bytes free. Below that lie two blocks that may move, and then a pinned one.
func (s *suite) crowd(free, block int) (t Task, bufs []Buf) {
	s.restart()
	Reclaim()
	t = s.task(0)
	var gaps []Buf
	for _, r := range suiteRegions {
		s.pin(t, s.alloc(t, r.room-free-2*block-suiteCanary))
		bufs = append(bufs, s.alloc(t, block-suiteCanary), s.alloc(t, block-suiteCanary))
		gaps = append(gaps, s.alloc(t, free-suiteCanary))
	}
	s.freeAll(t, gaps)
	return t, bufs
}

// No region has the bytes free, until one of its blocks or both have gone to the others.
func (s *suite) blockLeavesItsRegion() {
	for _, scene := range [...]struct{ need, moves int }{{136, 1}, {256, 1}, {264, 2}, {384, 2}} {
		t, bufs := s.crowd(128, 128)
		s.alloc(t, scene.need-suiteCanary)
		s.equal("Moves", HeapStats().Moves, scene.moves)
		for _, b := range bufs {
			s.regionOf(t, b)
		}
	}
	t, bufs := s.crowd(128, 128)
	s.pin(t, bufs[1])
	s.pin(t, bufs[5])
	s.equal("the region that has no pin in the way", s.regionOf(t, s.alloc(t, 256-suiteCanary)), 1)

	t, bufs = s.crowd(128, 128)
	s.ok("Resize", s.resize(t, bufs[0], 384-suiteCanary))
}

// Enough bytes are free, but no block fits the gap of another region, or too few do.
func (s *suite) nothingChangesRegionInVain() {
	for _, scene := range [...]struct{ free, block, need int }{{128, 136, 136}, {128, 72, 280}} {
		t, _ := s.crowd(scene.free, scene.block)
		s.returns("Alloc", suiteErr(t.Alloc(scene.need-suiteCanary, NoWait)), ErrNoMemory)
		s.equal("Moves", HeapStats().Moves, 0)
	}
}

// At each moment of a request that moves two blocks out of a region, a handler reads, pins or frees one, or takes a gap.
func (s *suite) regionMovesYieldToCalls() {
	for call := range 4 {
		s.atEachMoment(func(interrupted func(call, other func()) bool) {
			t, bufs := s.crowd(256, 256)
			var err error
			interrupted(func() { _, err = t.Alloc(768-suiteCanary, NoWait) }, func() {
				switch last := len(bufs) - 1; call {
				case 0:
					s.intact(t, bufs[last])
				case 1:
					s.pin(t, bufs[last])
				case 2:
					s.free(t, bufs[last])
					bufs = bufs[:last]
				default:
					s.mayBeRefused(suiteErr(System.Alloc(8, NoWait)))
				}
			})
			if call == 0 || call == 2 {
				s.ok("a request that nothing has taken room from", err)
			}
			s.stepToEnd()
			for _, b := range bufs {
				s.regionOf(t, b)
			}
		})
	}
}

// Blocks of any size and alignment come and go. A request that is refused is refused again at once,
// after a Reclaim too, and asking again moves nothing.
func (s *suite) regionsServeAnyLayout() {
	random := suiteSourceOf(11)
	for range s.steps / 400 {
		s.restart()
		t := s.task(0)
		var bufs []Buf
		for range 60 {
			size, align := 1+random.draw(suiteRoom/3), 8<<(random.draw(8)/7*2)
			b, err := t.AllocAligned(size, align, NoWait)
			if err == nil {
				bufs = append(bufs, s.marked(t, b))
				continue
			}
			Reclaim()
			moves := HeapStats().Moves
			s.intact(t, bufs[0]) // An Unpin makes the manager forget its refusal.
			s.returns("a refused request after Reclaim", suiteErr(t.AllocAligned(size, align, NoWait)), err)
			s.equal("Moves of a request that is refused again", HeapStats().Moves, moves)
			for range min(2, len(bufs)-1) {
				i := random.draw(len(bufs))
				s.free(t, bufs[i])
				bufs = append(bufs[:i], bufs[i+1:]...)
			}
		}
		for _, b := range bufs {
			s.regionOf(t, b)
		}
	}
}

// The walls have the last records.
func suiteRegionDamages(f suiteFields) []suiteDamage {
	wall := "#" + strconv.Itoa(len(f["blocks.end"])-1)
	return []suiteDamage{
		{"blocks.start", wall, suitePlus(-8), "tile"},
		{"blocks.end", wall, suitePlus(8), "tile"},
		{"blocks.region", wall, suitePlus(1), "tile"},
		{"blocks.region", "blocks.end", suitePlus(1), ""},
		{"m.heap.laterClasses", "", suitePlus(1), "size class"},
	}
}
