//mmgen:file hasHeap

package suite

//mmgen:if hasBlocks
func (s *suite) heapCases() {
	s.runCase("heap", "sizes", (*suite).blocksHaveTheirSize)
	s.runCase("heap", "block_limit", (*suite).blocksStopAtLimit)
	s.runCase("heap", "resize", (*suite).resizeKeepsBytes)
	if hasCompaction && suiteEighth > suiteCanary && suiteMostBlocks > 1 {
		s.runCase("heap", "moves_are_invisible", (*suite).gapsAreClosedForRequest)
	}
	if hasRegions {
		s.runCase("heap", "regions_fill_in_order", (*suite).regionsFillInOrder)
	}
	s.holderCases("heap")
}

//mmgen:if hasBlocks
func (s *suite) resizeKeepsBytes() {
	Reclaim()
	const small = (suiteRoom + 1) / 2
	b := s.alloc(System, suiteRoom)
	for _, size := range [...]int{small, suiteRoom, small} {
		s.ok("Resize", System.Resize(b, size, NoWait))
		data := s.pin(System, b)
		s.hasShape(data, size, 8)
		s.between("bytes that kept their value", suiteMismatch(data[:small], suiteSeed(b)), small-1, small)
		s.ok("Unpin", System.Unpin(b))
	}
	s.ok("Free", System.Free(b))
	s.whole()
}

const suiteEighth = (suiteRoom + suiteCanary) / 8 &^ 7

// The heap is filled with blocks of one size, and every other one is freed. Then a block of twice that size must fit.
//
//mmgen:if hasBlocks && hasCompaction
func (s *suite) gapsAreClosedForRequest() {
	Reclaim()
	bufs := s.held[:0]
	for len(bufs) < suiteMostBlocks {
		b, err := System.Alloc(suiteEighth-suiteCanary, NoWait)
		if err != nil {
			break
		}
		bufs = bufs[:len(bufs)+1]
		bufs[len(bufs)-1] = s.marked(System, b)
	}
	for i := 1; i < len(bufs); i += 2 {
		s.free(System, bufs[i])
		bufs[i] = 0
	}
	pinned := s.pin(System, bufs[0])
	s.free(System, s.alloc(System, 2*suiteEighth-suiteCanary))
	s.that("a pinned block stays put", s.intact(System, bufs[0]) == suiteAddress(pinned))
	s.ok("Unpin", System.Unpin(bufs[0]))
	s.freeAll(System, bufs)
	s.whole()
}

func (s *suite) blocksHaveTheirSize() {
	for size := 1; size <= suiteRoom; size += 1 + size/8 {
		b := s.alloc(System, size)
		s.hasShape(s.pin(System, b), size, 8)
		s.ok("Release", System.Release(b))
		if size > suiteRoom/9*8 {
			break // the next could overflow
		}
	}
	s.whole()
}

func (s *suite) blocksStopAtLimit() {
	Reclaim()
	bufs := s.held[:min(suiteMostBlocks, (suiteRoom+suiteCanary)/suiteSpan(1))]
	for i := range bufs {
		bufs[i] = s.alloc(System, 1)
	}
	if len(bufs) == suiteMostBlocks {
		s.returns("Alloc past the limit", suiteErr(System.Alloc(1, Forever)), ErrLimit)
		s.that("LastLimit names the key", LastLimit() == [...]string{"heap.blocks", "buffers"}[min(suiteBlocks-suiteMostBlocks, 1)])
	}
	s.freeAll(System, bufs)
	s.whole()
}

func (s *suite) badSizesAreRefused() {
	// The last is 8 in its low 32 bits, where int has more.
	sizes := [...]int{0, -1, -suiteMaxInt - 1, suiteLargest + 1, suiteMaxInt, suiteMaxInt - 7, suiteMaxInt>>1 + 9}
	for _, size := range sizes {
		if size > 0 && size <= suiteLargest {
			continue
		}
		s.returns("Alloc", suiteErr(System.Alloc(size, Forever)), ErrSize)
		if hasTaskPools {
			s.returns("NewPool of a bad size", suiteErr(System.NewPool(size, 1, Forever)), ErrSize)
			s.returns("NewPool of a bad count", suiteErr(System.NewPool(1, size, Forever)), ErrSize)
			s.returns("NewPool of both", suiteErr(System.NewPool(size, size, Forever)), ErrSize)
		}
	}
	_, err := System.Alloc(suiteLargest, NoWait)
	s.that("the largest size that is not bad can be had", suiteLargest == 0 || suiteBlocks == 0 || err == nil)
	if hasTaskPools && suiteLargest > 0 {
		_, err = System.NewPool(suiteLargest, 1, NoWait)
		s.that("a pool of that size is not bad either", !suiteIs(err, ErrSize))
	}
	s.restart()
}
