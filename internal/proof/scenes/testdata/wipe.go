//mmgen:file hasWipe && !hasGuards

package suite

// A key is written, moved by compaction, and freed.
//
//mmgen:if hasBlocks && hasCompaction
func (s *suite) noByteOutlivesItsMove() {
	for _, size := range [...]int{suiteTile, min(suiteTile, suitePadding+200)} {
		Reclaim()
		below, key := s.alloc(System, suiteTile), s.alloc(System, size)
		before := s.pin(System, key)
		s.ok("Unpin", System.Unpin(key))
		s.free(System, below)
		Reclaim()
		s.that("the block has moved", s.intact(System, key) != suiteAddress(before))
		s.free(System, key)
		s.wiped("bytes left by a move", before)
	}
}
