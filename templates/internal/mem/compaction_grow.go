//mmgen:file hasCompaction

package mem

// A block that is to grow, G below, needs a gap just above it. It gets one in the first of three ways that works:
//
//	G a b . . .  ->  . a b G . .   it goes to a gap that holds its new size
//	G a b . . .  ->  G . . . a b   the blocks above it are lifted
//	. a G b . .  ->  a G . . . b   it sinks, with those below it, and the rest are lifted
//
// Lifting is the only work that takes a gap downwards, against what every other search does. So
// it is begun only when it is sure to make enough room. Otherwise two requests that both fail
// could move the same blocks up and down for ever.

// makeWay tries those three ways, the last of which is a sink and a second lift. Each does nothing once the block has room.
// {overlapToServe} By force, large neighbours move by less than their length too.
func (w *search) makeWay(s lockState, r *request, how force) lockState {
	s = w.relocate(s, r)
	s = w.liftNeighbours(s, r, how)
	s = w.sink(s, r, how)
	return w.liftNeighbours(s, r, how)
}

// makeWayAtAnyCost compacts the whole heap, and then tries for a gap anywhere that holds the new size.
func (w *search) makeWayAtAnyCost(s lockState, r *request) lockState {
	s = w.pause(s)
	if w.doneGrowing(r) {
		return s
	}
	s = w.packAndSlideAll(s)
	s = w.makeWay(s, r, gently)
	if overlapToServe {
		s = w.makeWay(s, r, byForce)
	}
	s = w.pause(s)
	if !w.doneGrowing(r) && r.block().movable() {
		// Until now no gap could end the search. From here on, one that holds the whole new size does.
		w.need, w.align = blockBytes(r.size), r.block().alignment()
		s = w.makeGap(s)
		s = w.relocate(s, r)
	}
	return s
}

// mayMoveFor reports whether w may begin a move for r in this section.
func (w *search) mayMoveFor(r *request) bool { return !moving() && !w.doneGrowing(r) }

// finishMoveFor finishes a move that has just been begun for r. Whoever ends that move also
// grows the block if there is room by then, so that no other task can take the room first.
//
// So r is copied to m.move.resize. It stays there until the first of three things: the move
// ends, the block is given a size, or the Resize fails. It never outlives its call, unless that is killed.
func (w *search) finishMoveFor(s lockState, r *request) lockState {
	if moving() {
		m.move.resize.set(*r)
	}
	return w.awaitTurn(s)
}

// endMovesFor is for a Resize of b that has failed. No later move may grow b, and none of b is left half done.
func (t Task) endMovesFor(s lockState, b Buf) lockState {
	if b.current() {
		handle(b).forgetResize()
	}
	s = pause(s)
	return t.stopMove(s, b)
}

// forgetResize makes sure that the move under way does not grow h.
func (h handle) forgetResize() {
	if handle(m.move.resize.grows) == h {
		m.move.resize.grows = 0
	}
}

// relocate moves the block to a gap that holds its new size, if one is at hand or w has made one.
func (w *search) relocate(s lockState, r *request) lockState {
	s = w.awaitTurn(s)
	if !w.mayMoveFor(r) || !r.block().movable() {
		return s
	}
	b, bytes := r.block(), blockBytes(r.size)
	gap := gapAtHand(bytes, b.alignment())
	if !gap.fits(bytes, b.alignment()) {
		gap = w.gap
	}
	if !gap.fits(bytes, b.alignment()) {
		return s
	}
	b.beginBlockMove(gap)
	return w.finishMoveFor(s, r)
}

// sink slides the block down, after as many of those below it as are in the way.
// The block itself may tear whatever its size, since its holder is inside Resize.
func (w *search) sink(s lockState, r *request, how force) lockState {
	s = w.pause(s)
	if w.doneGrowing(r) || !r.block().movable() {
		return s
	}
	b := r.block()
	s, below := w.rewind(s, b, r.growth())
	s = w.slideFrom(s, below, b, how)
	s = w.awaitTurn(s)
	if !w.mayMoveFor(r) || !b.movable() || b.slideDistance() == 0 {
		return s
	}
	b.beginBlockMove(b)
	return w.finishMoveFor(s, r)
}

// liftNeighbours lifts the blocks above the one that is to grow, from the highest down, if that makes enough room.
func (w *search) liftNeighbours(s lockState, r *request, how force) lockState {
	s = w.pause(s)
	if w.doneGrowing(r) {
		return s
	}
	s, b := w.highestToLift(s, r, how)
	for n := 0; n < mostSteps && b != 0; n++ {
		var tearable handle
		if overlapToServe && how == byForce && b.liftTearsLong() {
			s, tearable = w.findHandle(s, b.firstToLift())
		}
		s = w.awaitTurn(s)
		if !b.inArena() || w.doneGrowing(r) || b == r.block() {
			break
		}
		if moving() {
			continue
		}
		begun := b.beginLift(tearable)
		if !begun {
			b = b.below()
		}
		s = w.finishMoveFor(s, r)
	}
	return s
}

// highestToLift walks up from the block until the gaps would let every block in between rise
// far enough. It returns the last of those blocks, or zero if one that cannot rise comes first.
//
// Say that G lacks 300 bytes, and above it are a gap of 100, block a, and a gap of 250. Then a must rise
// by 200, which the gap above it allows, so a is the answer. A block that may not tear must rise by its whole length.
func (w *search) highestToLift(s lockState, r *request, how force) (lockState, block) {
	b, lacking := r.block(), r.growth()
	for n := 0; n < mostSteps && b.inArena() && !w.stopped(); n++ {
		next := b.above()
		if next.gap() >= lacking {
			return s, b
		}
		if !next.movable() {
			break
		}
		lacking -= next.gap() // This is how far next must rise.
		if next.tearsLong(lacking) {
			mayTear := false
			if overlapToServe && how == byForce {
				s, mayTear = w.isClearOfHandlers(s, next)
			}
			if !mayTear {
				lacking = next.unitBytes()
			}
		}
		lacking = (lacking + next.alignment() - 1) &^ (next.alignment() - 1) // It must stay aligned.
		b = next
		s = w.pause(s)
	}
	return s, 0
}

// isClearOfHandlers reports whether a handler could pin nothing in b.
//
//mmgen:if overlapToServe
func (w *search) isClearOfHandlers(s lockState, b block) (lockState, bool) {
	// At most 3 passes without a pause.
	for h := handle(1); h < handleCount; h++ {
		if w.stopped() || h.inUse() && h.place().block() == b && h.isOpenToHandlers() {
			return s, false
		}
		if h%4 == 1 {
			s = w.pause(s)
		}
	}
	return s, b.inArena()
}

// beginLift is beginSlide for the way up. No block hops to make way.
func (b block) beginLift(tearable handle) (begun bool) {
	switch {
	case !b.movable() || b.liftDistance() == 0:
		return false
	case b.liftTearsLong() && !tearable.permitsTear(b.firstToLift()):
		return false
	case hasChunks && b.isChunk():
		b.liftChunk()
	default:
		b.beginBlockMove(b.above())
		m.move.to = m.move.from + b.liftDistance()
	}
	return true
}

// liftDistance returns how far b can rise.
// {hasChunks} A half-slid chunk must first close its hole.
func (b block) liftDistance() offset {
	if hasChunks && b.isChunk() && b.isHalfSlid() {
		return b.hole()
	}
	return b.above().gap() &^ (b.alignment() - 1)
}

// liftTearsLong is slideTearsLong for the way up.
func (b block) liftTearsLong() bool {
	return b.inArena() && b.movable() && b.liftDistance() != 0 && b.tearsLong(b.liftDistance()) && b.firstToLift() != 0
}

// firstToLift returns the place that b's next step upwards copies, or zero if there is none.
func (b block) firstToLift() place {
	if hasChunks && b.isChunk() {
		return b.highestBelowHole()
	}
	return b.place(0)
}

// highestBelowHole returns the first buffer in use that has yet to cross upwards, or zero.
//
//mmgen:if hasChunks
func (b block) highestBelowHole() place {
	used := b.usedSlots() &^ (^word(0) << b.at().split)
	if used == 0 {
		return 0
	}
	return b.place(highestBit(used))
}

// liftChunk is slideChunk for the way up.
//
//mmgen:if hasChunks
func (b block) liftChunk() {
	next := b.highestBelowHole()
	if !b.isHalfSlid() {
		b.at().end += b.liftDistance()
		b.at().split = b.at().slots
		b.above().refile()
		noteChange()
	}
	if next == 0 {
		b.at().start += b.hole()
		b.at().split = unsplit
		b.refile()
		noteChange()
		return
	}
	b.at().split = uint8(next.slot()) + 1
	next.beginSlotMove(next.start() + b.hole())
}
