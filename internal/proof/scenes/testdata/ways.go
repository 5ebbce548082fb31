//mmgen:file hasBlocks && hasCompaction

package suite

import "time"

// These cases lay a few blocks by hand, and look at which of them move, and how often.

func (s *suite) makingWayCases() {
	s.runCase("resize", "lifts_what_it_may", (*suite).resizeLiftsWhatItMay)
	s.runCase("resize", "keeps_a_neighbour_aligned", (*suite).resizeKeepsNeighbourAligned)
	s.runCase("resize", "leaves_for_a_gap", (*suite).resizeLeavesForGap)
	s.runCase("resize", "sinks_below_a_long_neighbour", (*suite).resizeSinksBelowLongNeighbour)
	if hasGoroutines {
		s.runCase("resize", "takes_effect_once", (*suite).resizeTakesEffectOnce)
	}
	s.runCase("heap", "pin_of_another_stops_no_move", (*suite).pinOfAnotherStopsNoMove)
	s.runCase("heap", "found_gap_is_taken", (*suite).foundGapIsTaken)
	if !mayOverlap {
		s.runCase("heap", "pin_stops_a_hop", (*suite).pinStopsHop)
		s.runCase("heap", "slides_what_it_may", (*suite).slidesWhatItMay)
	}
}

// row lays blocks of so many bytes from the bottom of the heap, and frees those of a negative size.
// A pinned one fills the rest. It returns the blocks and their addresses.
func (s *suite) row(sizes ...int) (bufs []Buf, at []uintptr) {
	s.restart()
	Reclaim()
	left := suiteRoom
	for _, bytes := range sizes {
		bytes = max(bytes, -bytes)
		b := s.alloc(System, bytes-suiteCanary)
		bufs, at, left = append(bufs, b), append(at, s.intact(System, b)), left-bytes
	}
	s.pin(System, s.alloc(System, left))
	for i, bytes := range sizes {
		if bytes < 0 {
			s.free(System, bufs[i])
		}
	}
	return bufs, at
}

// A neighbour goes up by less than its length only if it is short, or anything may.
func (s *suite) resizeLiftsWhatItMay() {
	for _, scene := range [...]struct{ neighbour, gap int }{{256, 64}, {264, 64}, {264, 256}, {264, 264}, {264, 272}} {
		bufs, at := s.row(512, scene.neighbour, -scene.gap)
		s.pin(System, bufs[0])
		err := s.resize(System, bufs[0], 512+64-suiteCanary)
		moved := s.intact(System, bufs[1]) != at[1]
		may := mayOverlap || scene.neighbour <= 256 || scene.gap >= scene.neighbour
		s.that("the block grows if its neighbour may make way", (err == nil) == may && moved == may)
	}
	// The first gap is too short for the large neighbour, until the block above it has gone up too.
	bufs, _ := s.row(512, 264, -64, 64, -200)
	s.pin(System, bufs[0])
	s.ok("Resize", s.resize(System, bufs[0], 512+64-suiteCanary))
}

// The near neighbour is freed as the time runs out, so Resize succeeds while the far one is still
// on its way up. The end of that move must not undo a later Resize.
//
//mmgen:if hasGoroutines
func (s *suite) resizeTakesEffectOnce() {
	const old, grown, shrunk = 64, 128, 32
	for moment, came := 0, true; came; moment += 8 {
		bufs, _ := s.row(old, grown-old, 2048, old-grown)
		t := s.handOn(bufs[2], false)
		s.pin(System, bufs[0])
		came = s.interrupt(func() { _ = System.Resize(bufs[0], grown-suiteCanary, 1) }, func(n int) {
			if n == moment {
				s.ok("Free", System.Free(bufs[1]))
				time.Sleep(2 * time.Millisecond)
			}
		}) > moment
		s.ok("Resize", s.resize(System, bufs[0], shrunk-suiteCanary))
		s.stepToEnd()
		s.equal("len once every move has ended", len(s.pin(System, bufs[0])), shrunk-suiteCanary)
		s.intact(t, bufs[2])
	}
}

// A neighbour can rise only by a multiple of its alignment, so the block above that must make way too.
func (s *suite) resizeKeepsNeighbourAligned() {
	for extra := 8; extra <= 64; extra += 8 {
		s.restart()
		Reclaim()
		pad := -int(s.intact(System, s.alloc(System, 8))+uintptr(suiteSpan(8))) & 63
		b := s.alloc(System, pad+64-suiteCanary)
		neighbour, err := System.AllocAligned(64-suiteCanary, 64, NoWait)
		s.ok("AllocAligned", err)
		s.marked(System, neighbour)
		gaps := [...]Buf{s.alloc(System, 56-suiteCanary), s.alloc(System, 64-suiteCanary), s.alloc(System, 32-suiteCanary)}
		s.pin(System, s.alloc(System, suiteRoom-suiteSpan(8)-pad-64-64-56-64-32))
		s.pin(System, b)
		s.free(System, gaps[0])
		s.free(System, gaps[2])
		s.ok("Resize", s.resize(System, b, pad+64+extra-suiteCanary))
		s.equal("bytes past the neighbour's alignment", int(s.intact(System, neighbour)%64), 0)
	}
}

// A gap that holds the whole block costs one move, and leaves work for Reclaim.
func (s *suite) resizeLeavesForGap() {
	bufs, at := s.row(128, 64, 64, -512)
	Reclaim()
	s.ok("Resize", s.resize(System, bufs[0], 256-suiteCanary))
	s.that("the block goes to the gap", s.intact(System, bufs[0]) == at[3])
	s.that("its neighbours stay", s.intact(System, bufs[1]) == at[1] && s.intact(System, bufs[2]) == at[2])
	if hasStats {
		s.equal("Moves", HeapStats().Moves, 1)
	}
	s.stepToEnd()
	s.that("Step closes the gap that it left", s.intact(System, bufs[1]) == at[0])
}

// A long block slides only by its whole length. Or else it goes to another gap, if it has one below it to close.
//
//mmgen:if !mayOverlap
func (s *suite) slidesWhatItMay() {
	for _, scene := range [...]struct{ gap, block, other, to int }{
		{64, 256, 64, 0}, {64, 264, 64, 1}, {256, 264, 64, 1}, {264, 264, 512, 0}, {64, 264, 264, 3}, {32, 264, 256, 1},
	} {
		bufs, at := s.row(-scene.gap, scene.block, 32, -scene.other)
		s.pin(System, bufs[2])
		Reclaim()
		s.that("the block is where it may go", s.intact(System, bufs[1]) == at[scene.to])
	}
}

// The gap above would do, but for a neighbour that may be too long to rise by so little.
func (s *suite) resizeSinksBelowLongNeighbour() {
	bufs, at := s.row(32, -64, 512, 264, -64)
	s.pin(System, bufs[0])
	s.ok("Resize", s.resize(System, bufs[2], 512+64-suiteCanary))
	s.that("the block sinks only if it must", (s.intact(System, bufs[2]) == at[1]) == !mayOverlap)
	if hasStats {
		s.equal("Moves", HeapStats().Moves, 1)
	}
}

// Only a scan finds the one gap that fits, since a shorter one is first in its size class. At each
// moment of a request, another takes that gap. A slide makes room for the second.
func (s *suite) foundGapIsTaken() {
	for moment, came := 0, true; came; moment++ {
		bufs, _ := s.row(-272, 32, -264, 32, -136, 64, -136)
		s.pin(System, bufs[1])
		s.pin(System, bufs[3])
		request := func() { s.ok("a request for which there is room", suiteErr(System.Alloc(272-suiteCanary, NoWait))) }
		came = s.interrupt(request, func(n int) {
			if n == moment {
				request()
			}
		}) > moment
	}
}

func (s *suite) pinOfAnotherStopsNoMove() {
	bufs, at := s.row(32, -512, 512)
	s.interrupt(func() { Reclaim() }, func(int) { s.intact(System, bufs[0]) })
	s.that("the block has slid", s.intact(System, bufs[2]) == at[1])
}

// After each number of steps in turn, a block that is to go to another gap is pinned.
//
//mmgen:if !mayOverlap
func (s *suite) pinStopsHop() {
	for steps, finished := 0, false; !finished && steps < s.steps/16; steps++ {
		bufs, _ := s.row(-64, 264, 32, -264)
		s.pin(System, bufs[2])
		for range steps {
			finished = !Step()
		}
		data := s.pin(System, bufs[1])
		s.stepToEnd()
		s.that("a pinned block stays put", s.intact(System, bufs[1]) == suiteAddress(data))
	}
}

// The higher of two sparse chunks is pinned, so the lower is the one to empty.
//
//mmgen:if hasPools && hasStats
func (s *suite) packsIntoPinnedChunk() {
	p := s.pool
	s.nextChunkBytes()
	bufs := make([]Buf, p.chunk+1)
	for i := range bufs {
		bufs[i] = s.obtain(System)
	}
	s.pin(System, bufs[p.chunk])
	s.freeAll(System, bufs[1:p.chunk])
	Reclaim()
	s.equal("buffers with memory", p.pool.Stats().Capacity, p.reserve+p.chunk)
	s.intact(System, bufs[0])
}

// Packing moves a buffer into the pool's one free slot.
//
//mmgen:if hasPools
func (s *suite) lastSlotIsTakenInMidMove() {
	for steps, busy := 0, true; busy; steps++ {
		s.restart()
		Reclaim()
		first := s.obtain(System)
		for range s.pool.reserve - 1 {
			s.obtain(System)
		}
		moved := s.obtain(System)
		s.free(System, first)
		for range steps {
			busy = Step()
		}
		s.ok("TryGet", suiteErr(System.TryGet(s.pool.pool)))
		s.intact(System, moved)
	}
}

// Twice, a chunk slides by less than its length. Only its buffers that are in use are copied.
//
//mmgen:if hasPools && hasStats
func (s *suite) chunkSlidesAgain() {
	chunk, step := s.nextChunkBytes(), max(s.pool.align, 8)
	gaps, b := [...]Buf{s.alloc(System, step), s.alloc(System, step)}, s.obtain(System)
	for i := range gaps {
		at, moved := s.intact(System, b), HeapStats().BytesMoved
		s.free(System, gaps[1-i])
		Reclaim()
		s.that("the chunk has slid", s.intact(System, b) < at)
		if chunk > suiteSpan(step)+step {
			s.equal("bytes moved", HeapStats().BytesMoved-moved, s.pool.stride)
		}
	}
}

// Every fourth buffer is freed, so the chunks are more than half full. They are packed all the same.
//
//mmgen:if hasPools && hasStats
func (s *suite) packsFullerChunks() {
	t, p := s.task(0), s.pool
	bufs, _ := s.exhaust(t)
	for i := 0; i < len(bufs); i += 4 {
		s.free(t, bufs[i])
		bufs[i] = 0
	}
	Reclaim()
	stats := p.pool.Stats()
	s.between("Capacity of a packed pool", stats.Capacity, stats.InUse, max(p.reserve, stats.InUse+p.chunk-1))
	s.freeAll(t, bufs)
}
