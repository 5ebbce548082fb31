//mmgen:file hasTasks && hasGuards

package suite

// The guards must name the right buffer among several. Here a block is a seventh of the heap.

func (s *suite) blameCases(group string) {
	if s.pool != nil && (s.pool.sure < 3 || suiteBuffers < 3) {
		return
	}
	s.runCase(group, "blames_the_right_free", (*suite).rightFreeIsBlamed)
	if hasStatic && !onePool {
		s.runCase(group, "blames_an_old_free", (*suite).oldFreeIsBlamed)
	}
	s.runCase(group, "every_fault_is_reported", (*suite).everyFaultIsReported)
	if hasGarbageFree {
		s.runCase(group, "collect_reports_every_overrun", (*suite).collectReportsEveryOverrun)
	}
	if hasSharing && suiteShares >= 2 {
		s.runCase(group, "blames_a_holder", (*suite).overrunOfSharedNamesHolder)
	}
	if hasBlocks && s.pool == nil {
		s.runCase(group, "resize_finds_faults", (*suite).resizeFindsFaults)
	}
	if hasStatic || s.pool == nil {
		s.runCase(group, "blames_nobody", (*suite).unusedMemoryNamesNoBuffer)
	}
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
		var bufs [3]Buf
		var kept [3][]byte
		for range 1 + round%3 { // earlier users of the memory are not to blame
			bufs, kept = s.three(t)
			for j := range bufs {
				s.free(t, bufs[[...]int{j, 2 - j}[round%2]])
			}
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

//mmgen:if hasGarbageFree
func (s *suite) collectReportsEveryOverrun() {
	t := s.task(0)
	_, kept := s.three(t)
	for _, data := range kept {
		suiteOverrun(data, 1)[len(data)] ^= 1
	}
	OnLeak(nil)
	s.ok("Exit", t.Exit())
	Collect()
	s.equal("faults", s.seen.faults, len(kept))
	s.restart()
}

//mmgen:if hasSharing
func (s *suite) overrunOfSharedNamesHolder() {
	t := s.task(0)
	bufs, kept := s.three(t)
	s.ok("Share", t.Share(bufs[0], System))
	s.free(System, bufs[0])
	suiteOverrun(kept[0], 1)[len(kept[0])] ^= 1
	s.faulted(s.fault(Overrun, t, bufs[0], len(kept[0])))
}

// The write is to memory that nobody has had.
func (s *suite) unusedMemoryNamesNoBuffer() {
	_, kept := s.three(System)
	next := int(suiteAddress(kept[2]) - suiteAddress(kept[1]))
	if hasStatic && s.pool.count == len(kept) {
		return
	}
	suiteOverrun(kept[2], next)[next] ^= 1
	s.faulted(s.fault(WriteAfterFree, 0, 0, 0))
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

// A chunk slides clear of itself, and each of its buffers in turn is written where it was.
//
//mmgen:if hasPools && hasBlocks && hasCompaction && mayOverlap
func (s *suite) slidChunkIsBlamed() {
	for i := range min(s.pool.chunk, 3) {
		t, chunk := s.task(0), s.nextChunkBytes()
		gap := s.alloc(System, s.pool.chunkRoom())
		bufs := make([]Buf, min(chunk/s.pool.stride, s.pool.chunk, s.pool.count-s.pool.reserve))
		for j := range bufs {
			bufs[j] = s.obtain(t)
		}
		b := bufs[i%len(bufs)]
		data := s.pin(t, b)
		s.ok("Unpin", t.Unpin(b))
		s.free(System, gap)
		Reclaim()
		data[0] ^= 1
		s.faulted(s.fault(WriteAfterMove, t, b, 0))
	}
}

//mmgen:if hasPools && hasBlocks && hasCompaction && mayOverlap
func (s *suite) shuffleBuildsChunk() {
	p := s.pool
	n := s.nextChunkBytes() / p.stride
	if p.stride < 8 || p.reserve+n == p.count {
		return
	}
	var b Buf
	for range n {
		b = s.obtain(System)
	}
	Shuffle(true)
	at := s.intact(System, b)
	s.that("a buffer moves though its pool is full", s.intact(System, b) != at)
}

// A block stays where it is if there is no gap for it.
//
//mmgen:if hasBlocks && hasCompaction
func (s *suite) shuffleNeedsRoom() {
	b := s.alloc(System, suiteRoom)
	at := s.intact(System, b)
	Shuffle(true)
	s.intact(System, b)
	s.that("the block stays put", s.intact(System, b) == at)
}

//mmgen:if hasBlocks && hasCompaction
func (s *suite) moveFindsWriteAfterFree() {
	t := s.task(0)
	bufs, kept := s.three(t)
	s.free(t, bufs[0])
	kept[0][0] ^= 1
	Reclaim()
	s.faulted(s.fault(WriteAfterFree, t, bufs[0], 0))
}

// Resize moves the canary, and takes free memory. It must look at both first.
//
//mmgen:if hasBlocks
func (s *suite) resizeFindsFaults() {
	t := s.task(0)
	bufs, kept := s.three(t)
	suiteOverrun(kept[0], 1)[len(kept[0])] ^= 1
	s.ok("Resize", t.Resize(bufs[0], 1, NoWait))
	s.faulted(s.fault(Overrun, t, bufs[0], suiteTile))

	t = s.task(0)
	bufs, kept = s.three(t)
	s.free(t, bufs[1])
	kept[1][len(kept[1])-1] ^= 1
	s.ok("Resize", t.Resize(bufs[0], suiteUnit+suiteTile, NoWait))
	s.faulted(s.fault(WriteAfterFree, t, bufs[1], suiteTile-1))
}

// The guards remember so many frees. These are of another pool, since the buffer that has been free the longest is the one reused.
//
//mmgen:if hasStatic && !onePool
func (s *suite) oldFreeIsBlamed() {
	t, other := s.task(0), suitePools[int(s.pool.pool)%len(suitePools)].pool
	bufs, kept := s.three(t)
	s.free(t, bufs[1])
	for range historySlots - 1 {
		b, err := t.Get(other, NoWait)
		s.ok("Get", err)
		s.ok("Free", t.Free(b))
	}
	kept[1][0] ^= 1
	s.faulted(s.fault(WriteAfterFree, t, bufs[1], 0))
}
