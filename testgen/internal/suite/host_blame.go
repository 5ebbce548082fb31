//mmgen:file hasHeap && hasGuards

package suite

// The guards must name the right buffer among several. Here a block is a seventh of the heap.

func (s *suite) blameCases(group string) {
	if s.pool != nil && (s.pool.sure < 3 || suiteBuffers < 3) {
		return
	}
	s.runCase(group, "blames_the_right_free", (*suite).rightFreeIsBlamed)
	s.runCase(group, "every_fault_is_reported", (*suite).everyFaultIsReported)
	if hasCompaction && hasSharing && suiteShares >= 2 {
		s.runCase(group, "shuffle_of_shared", (*suite).shuffleHeedsSharing)
	}
}

// three returns buffers or blocks that t holds, and slices of them that are kept past Unpin.
func (s *suite) three(t Task) (bufs [3]Buf, kept [3][]byte) {
	for i := range bufs {
		if hasBlocks && s.pool == nil {
			Reclaim()
			bufs[i] = s.alloc(t, suiteTile)
		} else {
			bufs[i] = s.obtain(t)
		}
	}
	for i, b := range bufs {
		kept[i] = s.pin(t, b)
		s.ok("Unpin", t.Unpin(b))
	}
	return bufs, kept
}

func (s *suite) rightFreeIsBlamed() {
	for round := range 6 {
		t, i := s.task(0), round/2
		bufs, kept := s.three(t)
		for j := range bufs {
			s.free(t, bufs[[...]int{j, 2 - j}[round%2]])
		}
		kept[i][0] ^= 1
		s.faulted(s.fault(WriteAfterFree, t, bufs[i], 0))
	}
}

func (s *suite) everyFaultIsReported() {
	for _, freed := range [...]bool{false, true} {
		t := s.task(0)
		bufs, kept := s.three(t)
		for _, i := range [...]int{0, 2} {
			if freed {
				s.free(t, bufs[i])
				kept[i][0] ^= 1
			} else {
				suiteOverrun(kept[i], 1)[len(kept[i])] ^= 1
			}
		}
		s.isCorrupt(Check())
		s.equal("faults", s.seen.faults, 2)
		s.restart()
	}
}

//mmgen:if hasCompaction && hasSharing
func (s *suite) shuffleHeedsSharing() {
	t := s.task(0)
	bufs, kept := s.three(t)
	b, at := bufs[0], suiteAddress(kept[0])
	s.free(t, bufs[2])
	s.ok("Share", t.Share(b, System))
	Shuffle(true)
	s.pin(System, b)
	s.intact(t, b)
	s.that("another holder's pin holds", s.intact(t, b) == at)
	s.ok("Unpin", System.Unpin(b))
	data := s.pin(t, b)
	s.that("a shared buffer moves only with move_shared", (suiteAddress(data) != at) == (moveShared && (s.pool == nil || !s.pool.fixed)))

	s.free(System, b)
	suiteOverrun(data, 1)[len(data)] ^= 1
	s.faulted(s.fault(Overrun, t, b, len(data)))
}
