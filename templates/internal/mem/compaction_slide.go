//mmgen:file hasCompaction

package mem

// Sliding moves a block down into the gap below it, so that this gap joins the one above.
// {!mayOverlap}
// {!mayOverlap} A block that slides by less than its own length is torn on the way. If it is large, it
// {!mayOverlap} hops to another gap instead, one that holds all of it, or else it stays where it is.
// {overlapToServe} Only as a search's last remedy does a large block slide all the same, and never if System holds it.

// A force says whether a large block may slide by less than its own length.
type force bool

const (
	gently force = false
	//mmgen:if overlapToServe
	byForce force = true
)

// packAndSlide is the remedies that move bytes, the cheapest first. Each does nothing once w is done.
func (w *search) packAndSlide(s lockState) lockState {
	if hasChunks && !w.done() && m.heap.free < w.need {
		s = w.packPools(s, w.need)
		s = w.shedChunks(s)
	}
	s = w.slideOneRun(s, gently)
	if w.done() {
		return s
	}
	s, _, mightFit := w.findRun(s, gapsAndLeavers)
	if !mightFit {
		return s // The anchors rule it out, so nothing more is disturbed.
	}
	// Whatever Reclaim could do for this request is done now, so that it never helps afterwards.
	s = w.packAndSlideAll(s)
	if overlapToServe {
		s = w.slideOneRun(s, byForce)
	}
	if hasRegions {
		s = w.moveBetweenRegions(s)
	}
	return s
}

// packAndSlideAll packs every pool, and slides every block that may move.
func (w *search) packAndSlideAll(s lockState) lockState {
	if hasChunks {
		s = w.packPools(s, endless)
		s = w.shedChunks(s)
	}
	return w.slideFrom(s, 0, 0, gently)
}

// slideOneRun slides only the blocks that lie between the lowest gaps that add up to the need.
// That falls short if one of those blocks stays, or if padding takes some of the bytes.
func (w *search) slideOneRun(s lockState, how force) lockState {
	s = w.pause(s)
	if w.done() {
		return s
	}
	s, top, found := w.findRun(s, gapsOnly)
	if !found {
		return s
	}
	s, below := w.rewind(s, top, w.need)
	s = w.slideFrom(s, below, 0, how)
	if overlapToServe && how == byForce {
		s = w.slideFrom(s, 0, 0, how) // This is the last remedy, so it goes on to the whole arena.
	}
	return s
}

// A reckoning says which bytes findRun counts.
type reckoning bool

const (
	gapsOnly reckoning = false
	// gapsAndLeavers also counts each block that might be taken out of the run altogether. No remedy can do better.
	gapsAndLeavers reckoning = true
)

// findRun walks up the arena until it has passed gaps that add up to the need, with no anchored
// block between them. It returns the block above the last of those gaps.
func (w *search) findRun(s lockState, count reckoning) (_ lockState, top block, found bool) {
	s = w.pause(s)
	sum := offset(0)
	// At most 2 passes without a pause.
	for n := 0; n < mostSteps && top.inArena() && !w.stopped(); n++ {
		top = top.above()
		switch {
		case sum+top.gap() >= w.need:
			return s, top, true
		case top == 0:
			return s, 0, false
		case !top.movable():
			sum = 0
		case count == gapsAndLeavers && top.mightLeave():
			sum += top.gap() + top.bytes()
		default:
			sum += top.slack()
		}
		if n%3 == 0 {
			s = w.pause(s)
		}
	}
	return s, 0, false
}

// rewind walks down from a block until the gaps that it has passed add up to so many bytes,
// or it meets an anchored block. It returns the block below the lowest of those gaps.
func (w *search) rewind(s lockState, top block, bytes offset) (_ lockState, below block) {
	sum := top.gap()
	below = top.below()
	for n := 0; n < mostSteps && sum < bytes && below.inArena() && below.movable(); n++ {
		sum += below.slack()
		below = below.below()
		s = w.pause(s)
	}
	return s, below
}

// slack returns the free bytes that sliding b would pass upwards.
func (b block) slack() offset {
	if hasChunks && b.isChunk() {
		return b.gap() + b.hole()
	}
	return b.gap()
}

// mightLeave reports whether packing or a hop could take b away from its neighbours.
func (b block) mightLeave() bool {
	if hasChunks && b.isChunk() && b.reserved() {
		return false // The reserves are built first, so there is no gap below them.
	}
	if hasChunks && b.isChunk() && b.pool().spareBytes() != 0 {
		return true
	}
	return hasRegions || !mayOverlap && b.unitBytes() > longestTear
}

// slideFrom slides the blocks that lie between two others, from the lowest up, until w is done.
// Block 0 stands for either end of the arena.
func (w *search) slideFrom(s lockState, below, end block, how force) lockState {
	s = w.pause(s)
	if w.done() {
		return s
	}
	for range mostSteps {
		s = w.awaitTurn(s)
		var tearable handle
		if overlapToServe && how == byForce && below.above().slideTearsLong() {
			s, tearable = w.findHandle(s, below.above().firstToSlide())
			s = w.pause(s)
		}
		// If the walk's place has been freed, that was a change, and so another pass follows.
		if !below.inArena() {
			break
		}
		next := below.above()
		w.gap = next
		if w.done() || next == end || next == 0 {
			break
		}
		if moving() {
			continue
		}
		begun := next.beginSlide(tearable)
		if !begun {
			below = next
		}
	}
	return w.pause(s)
}

// beginSlide begins the next step of b's way down, while no move is under way. It returns false if b can go no further.
// {overlapToServe} A large buffer slides by less than its length only if tearable is its handle. Zero allows none.
//
//go:noinline
func (b block) beginSlide(tearable handle) (begun bool) {
	switch {
	case !b.movable() || b.slideDistance() == 0:
		return false
	case !mayOverlap && b.slideTearsLong() && !tearable.permitsTear(b.firstToSlide()):
		return b.beginHop()
	case hasChunks && b.isChunk() && (b.isHalfSlid() || b.slideDistance() < b.bytes()):
		b.slideChunk()
	default:
		b.beginBlockMove(b)
	}
	return true
}

// beginHop begins to move b to another gap, if one is at hand that holds all of it.
// It may miss a gap that only just fits.
//
//mmgen:if !mayOverlap
func (b block) beginHop() (begun bool) {
	gap := gapAtHand(b.bytes(), b.alignment())
	if b.gap() == 0 || gap == b || !gap.fits(b.bytes(), b.alignment()) {
		return false
	}
	b.beginBlockMove(gap)
	return true
}

// slideDistance returns how far b can slide down.
// {hasChunks} A half-slid chunk must first close its hole.
func (b block) slideDistance() offset {
	if hasChunks && b.isChunk() && b.isHalfSlid() {
		return b.hole()
	}
	return b.gap() - min(b.gap(), b.pad(b.alignment()))
}

// unitBytes returns the most of b that must be moved in one piece.
func (b block) unitBytes() offset {
	if hasChunks && b.isChunk() {
		return b.pool().stock().stride
	}
	return b.bytes()
}

// tearsLong reports whether moving b by some distance would leave a Pin more to finish than a handler has time for.
func (b block) tearsLong(distance offset) bool {
	return !mayOverlap && distance < b.unitBytes() && b.unitBytes() > longestTear
}

// slideTearsLong reports whether b's next step downwards would be such a move.
func (b block) slideTearsLong() bool {
	return b.inArena() && b.movable() && b.slideDistance() != 0 && b.tearsLong(b.slideDistance()) && b.firstToSlide() != 0
}

// firstToSlide returns the place that b's next step downwards copies, or zero if there is none.
func (b block) firstToSlide() place {
	if hasChunks && b.isChunk() {
		return b.lowestAboveHole()
	}
	return b.place(0)
}

// findHandle returns the handle whose bytes are at p, or zero.
//
//mmgen:if overlapToServe
func (w *search) findHandle(s lockState, p place) (lockState, handle) {
	// At most 3 passes without a pause.
	for h := handle(1); h < handleCount && !w.stopped(); h++ {
		if h.inUse() && h.place() == p {
			return s, h
		}
		if h%4 == 1 {
			s = w.pause(s)
		}
	}
	return s, 0
}

// permitsTear reports whether h is the handle of the bytes at p, and no handler may pin them.
// From then on, whoever passes them to System must finish the move first.
func (h handle) permitsTear(p place) bool {
	return overlapToServe && h != 0 && h.inUse() && h.place() == p && !h.isOpenToHandlers()
}

// isOpenToHandlers reports whether a handler could pin h, since it acts as System.
// {hasQueues} It could also receive any buffer that is in a queue.
func (h handle) isOpenToHandlers() bool {
	return h.isHeldBy(systemSlot) || hasQueues && h.isHeldBy(queueSlot)
}

// These remedies follow remedyShed in Step's pass.
const (
	//mmgen:if hasChunks
	remedyChooseSparse = remedyCompact
	//mmgen:if hasChunks
	remedyChooseAny = remedyCompact + 1
	//mmgen:if hasChunks
	remedyPack = remedyCompact + 2
	//mmgen:if hasChunks
	remedyShedAgain = remedyCompact + 3
)

// packOrSlide is one step of packAndSlideAll, while no move is under way.
func (t *tidying) packOrSlide() {
	switch {
	case hasChunks && t.remedy <= remedyChooseAny:
		t.choose()
	case hasChunks && t.remedy == remedyPack:
		t.pack()
	case hasChunks && t.remedy == remedyShedAgain:
		t.shed()
	case t.block.inArena() && t.block.above() != 0:
		begun := t.block.above().beginSlide(0)
		if !begun {
			t.block = t.block.above()
		}
	default:
		t.endPass()
	}
}
