//mmgen:file hasBlocks && hasCompaction

package suite

// These cases are about large blocks, which a slide by less than their length tears for a long time.

func (s *suite) largeBlockCases() {
	s.runCase("large", "slides_to_serve_a_request", (*suite).largeBlockSlidesToServe)
	s.runCase("large", "reclaim_never_helps", (*suite).reclaimNeverHelps)
	if !mayOverlap {
		s.runCase("large", "slides_only_as_a_last_remedy", (*suite).largeBlockSlidesLast)
	}
	if overlapToServe {
		s.runCase("large", "smaller_request_fits_too", (*suite).smallerRequestFitsToo)
	}
	if overlapToServe && !hasGuards && !hasWipe {
		s.runCase("large", "system_gets_no_torn_block", (*suite).systemGetsNoTornBlock)
	}
}

// suiteSixteenth is the unit of these layouts. Sixteen leave room for the pinned block that ends a row.
const suiteSixteenth = (suiteRoom - 32) / 16 &^ 7

// A block lies between two gaps that are shorter than it is, and a request needs both.
// By default it makes way unless System holds it. With "overlap: false" it never does.
func (s *suite) largeBlockSlidesToServe() {
	requests := [...]func(below Buf, gap int) error{
		func(_ Buf, gap int) error { return suiteErr(System.Alloc(2*gap-suiteCanary, NoWait)) },
		func(_ Buf, gap int) error { return suiteErr(System.AllocAligned(2*gap-suiteCanary, 8, NoWait)) },
		func(below Buf, gap int) error { return s.resize(System, below, 32+2*gap-suiteCanary) },
	}
	scenes := [...]struct{ gap, block int }{{16, 256}, {16, 264}, {128, 264}, {2 * suiteSixteenth, 11 * suiteSixteenth}}
	for _, scene := range scenes {
		for _, request := range requests {
			for _, isSystems := range [...]bool{false, true} {
				bufs, at := s.row(32, -scene.gap, scene.block, -scene.gap)
				s.pin(System, bufs[0])
				holder := s.handOn(bufs[2], isSystems)
				err := request(bufs[0], scene.gap)
				s.servedBySlide(err, s.intact(holder, bufs[2]) != at[2], suiteMaySlide(isSystems, scene.block))
			}
		}
	}
}

// handOn gives one of System's buffers to a new task, unless System is to keep it. It returns the holder.
func (s *suite) handOn(b Buf, keep bool) Task {
	if keep {
		return System
	}
	t := s.task(0)
	s.ok("Give", System.Give(b, t))
	return t
}

func (s *suite) servedBySlide(err error, moved, may bool) {
	if may {
		s.ok("a request that fits the free bytes", err)
	} else {
		s.returns("a request that only a long tear would serve", err, ErrNoMemory)
	}
	s.that("what is in the way moves just if it may", moved == may)
}

// The same holds for a pool's buffers.
//
//mmgen:if hasPools
func (s *suite) largeBufferSlidesToServe() {
	const gap = 16
	for _, isSystems := range [...]bool{false, true} {
		s.restart()
		chunk := s.nextChunkBytes()
		below, b, above := s.alloc(System, gap-suiteCanary), s.obtain(System), s.alloc(System, gap-suiteCanary)
		s.pin(System, s.alloc(System, suiteRoom-chunk-2*gap))
		s.freeAll(System, []Buf{below, above})
		at := s.intact(System, b)
		holder := s.handOn(b, isSystems)
		_, err := System.Alloc(2*gap-suiteCanary, NoWait)
		s.servedBySlide(err, s.intact(holder, b) != at, suiteMaySlide(isSystems, s.pool.stride))
	}
}

// Neither Reclaim nor Step tears a large block, nor does a request that a short slide serves.
//
//mmgen:if !mayOverlap
func (s *suite) largeBlockSlidesLast() {
	for _, tidy := range [...]func(){
		func() { Reclaim() },
		s.stepToEnd,
		func() { s.alloc(System, 128-suiteCanary) },
	} {
		bufs, at := s.row(-64, 1024, -64, 32, -64, 64, -64)
		s.pin(System, bufs[3])
		holder := s.handOn(bufs[1], false)
		tidy()
		s.that("the large block stays", s.intact(holder, bufs[1]) == at[1])
	}
}

// System's block can move by its whole length only once the large one below it has slid. That is
// done even for a request that the two upper gaps alone would hold.
//
//mmgen:if overlapToServe
func (s *suite) smallerRequestFitsToo() {
	for _, bytes := range [...]int{544, 400} {
		bufs, _ := s.row(-32, 512, -256, 264, -256)
		s.handOn(bufs[1], false)
		s.alloc(System, bytes-suiteCanary)
	}
}

// At each moment of its slide, a large block passes to System, whose Pin must then be short.
//
//mmgen:if overlapToServe
func (s *suite) systemGetsNoTornBlock() {
	ways := []func(Task, Buf, Task) error{Task.Give}
	if hasSharing && suiteShares >= 2 {
		ways = append(ways, Task.Share)
	}
	for _, pass := range ways {
		s.atSomeMoments(func(moment int) bool {
			bufs, _ := s.row(-64, 1024, -64)
			b, holder := bufs[1], s.handOn(bufs[1], false)
			pauses := s.interrupt(func() { s.mayBeRefused(suiteErr(System.Alloc(128-suiteCanary, NoWait))) }, func(n int) {
				switch {
				case n == moment:
					s.ok("passing the block to System", pass(holder, b, System))
				case n > moment && n%4 == 0:
					s.between("pauses of System's Pin", s.pauses(func() { s.intact(System, b) }), 0, suiteShortPin)
				}
			})
			return pauses > moment
		})
	}
}

// A request does all that Reclaim would do for it, even if blocks must hop several times to make room.
func (s *suite) reclaimNeverHelps() {
	const u = suiteSixteenth
	s.row(-u, 5*u, -u, 4*u, -2*u, u, -2*u)
	s.alloc(System, 6*u-suiteCanary)

	random := suiteSourceOf(8)
	for range s.steps / 200 {
		var sizes []int
		free := 0
		for left := 16; left > 0 && len(sizes) < 7; {
			n := 1 + random.draw(min(left, 2+3*(len(sizes)%2)))
			left -= n
			if len(sizes)%2 == 0 {
				free, n = free+n, -n
			}
			sizes = append(sizes, n*u)
		}
		s.row(sizes...)
		size := (free-random.draw(min(free, 3)))*u - suiteCanary
		if _, err := System.Alloc(size, NoWait); err != nil {
			Reclaim()
			s.returns("a refused request after Reclaim", suiteErr(System.Alloc(size, NoWait)), ErrNoMemory)
		}
	}
}
