//mmgen:file hasHeap

package suite

// The scenes add to the model when a request must succeed. What may not move is a wall, and the walls cut
// the arena into stretches. A request that the free bytes of one stretch would hold must be served.
// The model asks the manager only where each block or chunk lies. What is a wall is its own judgement.

// A suiteExtent is the part of the arena that a block takes, or a chunk that has a buffer in use.
type suiteExtent struct {
	start, end int
	padding    int // the most that its alignment can waste
	wall       bool
	grows      bool // it is the block that a Resize is for
}

// extentFrom returns the lowest extent that starts at an offset or above it. The end of the region is the last wall.
func (d *suiteModel) extentFrom(from, top int, grows Buf) suiteExtent {
	e := suiteExtent{start: top, end: top, wall: true}
	for i := range d.buffers {
		b := &d.buffers[i]
		start, end := suiteBlockOf(b.id)
		if start < from || start > e.start || start == top {
			continue
		}
		if start < e.start {
			e = suiteExtent{start: start, end: end, padding: suiteMostPadding(b.align), grows: b.id == grows}
		}
		if b.pool != nil {
			e.padding = suiteMostPadding(b.pool.align)
		}
		// A block that is to grow may always slide over itself, since its holder is inside Resize.
		e.wall = e.wall || d.immovable(b) || d.stiff(b) && !e.grows
	}
	return e
}

// room returns the most bytes that any stretch can give in one piece. It also returns those
// of the stretch that a block can grow into: its own, or the one above if it is a wall.
func (d *suiteModel) room(grows Buf) (most, beside int) {
	for n := range suiteRegions {
		mostHere, besideHere := d.roomInRegion(n, grows)
		most, beside = max(most, mostHere), max(beside, besideHere)
	}
	return most, beside
}

func (d *suiteModel) roomInRegion(n int, grows Buf) (most, beside int) {
	// The reserves stay at the bottom, unless a block in their padding grows. Then any stretch may have them.
	top, reserved := suiteRegionStart(n+1), suiteRegions[n].size-suiteRegions[n].room
	at, charge := suiteRegionStart(n)+reserved, 0
	if suitePadding != 0 {
		at, charge = suiteRegionStart(n), reserved
	}
	free, isBeside := -charge, false
	for {
		e := d.extentFrom(at, top, grows)
		free += e.start - at
		if e.wall {
			most = max(most, free)
			if isBeside {
				beside = free
			}
			free, isBeside = -charge, false
		} else {
			free -= e.padding
		}
		if e.start == top {
			return most, beside
		}
		at, isBeside = e.end, isBeside || e.grows
	}
}

// noStretchHolds is for a request that has been refused, or sleeps, for want of so many bytes of heap.
func (s *suite) noStretchHolds(need int) {
	most, _ := s.model.room(0)
	s.between("free bytes of a stretch, beside a request that lacks them", most, 0, need-1)
}

// cannotGrow is the same for a Resize.
func (s *suite) cannotGrow(b *suiteModelBuffer, size int) {
	d := &s.model
	most, beside := d.room(b.id)
	s.between("free bytes beside a block that cannot grow", max(beside, 0), 0, suiteSpan(size)-suiteSpan(b.size)-1)
	if !d.immovable(b) {
		s.between("free bytes of a stretch that it could go to", most, 0, suiteSpan(size)+suiteMostPadding(b.align)-1)
	}
}
