//mmgen:file hasGuards

package suite

//mmgen:if hasTasks && hasCompaction
func (s *suite) shuffleExposesKeptSlice() {
	t := s.task(0)
	var b Buf
	mustMove := false
	if s.pool != nil {
		b, mustMove = s.obtain(t), !s.pool.fixed && s.pool.initial > 1
	} else if hasBlocks {
		Reclaim()
		b, mustMove = s.alloc(t, max(suiteTile, 1)), suiteTile > 0 && suiteBlocks > 1
	}
	Shuffle(true)
	data := s.pin(t, b)
	for range 2 {
		s.that("a buffer that is still pinned stays put", s.intact(t, b) == suiteAddress(data))
	}
	s.ok("Unpin", t.Unpin(b))
	Shuffle(false)
	at := s.intact(t, b)
	s.that("nothing moves once Shuffle is off", s.intact(t, b) == at)
	if s.pool != nil && s.pool.fixed {
		s.that("a fixed buffer stays put", at == suiteAddress(data))
	}
	if mustMove {
		s.that("the last Unpin moves the buffer", at != suiteAddress(data))
		data[len(data)-1] ^= 1
		s.faulted(s.fault(WriteAfterMove, t, b, len(data)-1))
	}
}

//mmgen:if hasTasks && hasCompaction
func (s *suite) writeAfterMoveIsReported() {
	t := s.task(0)
	var b Buf
	if s.pool != nil {
		bufs, _ := s.exhaust(t)
		b = bufs[len(bufs)-1]
		s.freeAll(t, bufs[:len(bufs)-1])
	} else if hasBlocks {
		if suiteMostBlocks < 2 || suiteTile <= 0 {
			return
		}
		Reclaim()
		below := s.alloc(t, suiteTile)
		b = s.alloc(t, suiteTile)
		s.free(t, below)
	}
	data := s.pin(t, b)
	s.ok("Unpin", t.Unpin(b))
	Reclaim()
	// What has not moved clear of its last byte has left no poison there.
	if at, last := s.intact(t, b), len(data)-1; suiteAddress(data)+uintptr(last)-at >= uintptr(len(data)+suiteCanary) {
		data[last] ^= 1
		s.faulted(s.fault(WriteAfterMove, t, b, last))
	}
}
