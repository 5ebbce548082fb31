//mmgen:file hasHeap

package suite

// The model also says when a request must succeed. What may not move is a wall, and the walls cut
// the arena into stretches. A request that the free bytes of one stretch would hold must be served.
// The model asks the manager only where each block or chunk lies. What is a wall is its own judgement.

// suiteLongestTear is the largest block or buffer that may always slide by less than its own length.
const suiteLongestTear = 256

// A suiteExtent is the part of the arena that a block takes, or a chunk that has a buffer in use.
type suiteExtent struct {
	start, end int
	padding    int // the most that its alignment can waste
	wall       bool
	grows      bool // it is the block that a Resize is for
}

// stiff reports whether b may move only by its whole length, so that no request can count on it making way.
func (d *suiteModel) stiff(b *suiteModelBuffer) bool {
	return !suiteMaySlide(d.hold(System, b.id) != nil, b.span())
}

// suiteMaySlide reports whether so many bytes may slide by less than their length, to save a request.
func suiteMaySlide(isSystems bool, bytes int) bool {
	return mayOverlap || bytes <= suiteLongestTear || overlapToServe && !isSystems
}

// span returns the bytes of the arena that b takes.
func (b *suiteModelBuffer) span() int {
	if b.pool != nil {
		return b.pool.stride
	}
	return suiteSpan(b.size)
}

// suiteMostPadding returns the most bytes that must be skipped to reach an alignment.
func suiteMostPadding(align int) int { return max(align-8, 0) }

// extentFrom returns the lowest extent that starts at an offset or above it. The arena's end is the last wall.
func (d *suiteModel) extentFrom(from int, grows Buf) suiteExtent {
	e := suiteExtent{start: suiteArena, end: suiteArena, wall: true}
	for i := range d.buffers {
		b := &d.buffers[i]
		start, end := suiteBlockOf(b.id)
		if start < from || start > e.start {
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
	// The reserves stay at the bottom, unless a block in their padding grows. Then any stretch may have them.
	at, charge := suiteReserved, 0
	if suitePadding != 0 {
		at, charge = 0, suiteReserved+suitePadding
	}
	free, isBeside := -charge, false
	for {
		e := d.extentFrom(at, grows)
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
		if e.start == suiteArena {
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

// modelHasNoRoom also holds a refusal against what packing the pools would free. The model cannot
// tell which stretch would get those bytes. But if even the stretches' mean is need, one must fit.
func (s *suite) modelHasNoRoom(need int) {
	s.noStretchHolds(need)
	d := &s.model
	free, stretches := int64(suiteArena-suitePadding), int64(1)
	for i := range d.buffers {
		b := &d.buffers[i]
		if b.pool == nil {
			free -= int64(suiteSpan(b.size) + suiteMostPadding(b.align))
		}
		if d.immovable(b) || d.stiff(b) {
			stretches++
		}
	}
	for i := range d.pools {
		if p := &d.pools[i]; p.alive {
			free -= d.mostBytes(p)
		}
	}
	s.that("a request is refused only when packing the pools would not make room", free < stretches*int64(need))
}

// chunkNeed returns a size of gap that holds any chunk of p, and no more than that takes.
func (p *suitePool) chunkNeed() int { return (p.chunk*p.stride+7)&^7 + suiteMostPadding(p.align) }
