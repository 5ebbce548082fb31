//mmgen:file hasRegions && hasBlocks

package suite

// Each region in turn gives one block of all that the reserves leave of it. That can work only if the earlier ones are filled first.
func (s *suite) regionsFillInOrder() {
	Reclaim()
	bufs := s.held[:min(len(suiteRegions), suiteMostBlocks)]
	clear(bufs)
	for i := range bufs {
		r := suiteRegions[i]
		if r.room <= suiteCanary {
			continue
		}
		bufs[i] = s.alloc(System, r.room-suiteCanary)
		if hasStats {
			s.equal("a region's Size", RegionStats(i).Size, r.size)
			s.that("the block fills its region", suitePadding != 0 || RegionStats(i).Free == 0)
		}
	}
	s.freeAll(System, bufs)
	s.whole()
}
