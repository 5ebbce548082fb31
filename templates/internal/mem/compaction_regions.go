//mmgen:file hasCompaction && hasRegions

package mem

// When no region has enough free bytes, the last remedy moves blocks out of one region into the others.
//
// It first works out the result without moving anything, and begins only if that is a gap that fits.
// Otherwise two requests that both fail could move the same blocks to and fro for ever.

// A clearing is a run of blocks with some of them taken out, from the highest down.
type clearing struct {
	room  [regionCount]offset // what is left of each region's highest gap, where those blocks go
	freed offset              // the gap that sliding the rest of the run would leave
}

// newClearing starts with the gap below a block.
func newClearing(top block) clearing {
	c := clearing{freed: top.gap()}
	for r := range region(regionCount) {
		c.room[r] = r.top().gap()
	}
	return c
}

// pass goes down past b. It returns the region that b should go to, which is b's own if no other has room.
func (c *clearing) pass(b block) region {
	padding := b.alignment() - granule
	c.freed += b.gap()
	for r := range region(regionCount) {
		if r != b.region() && c.room[r] >= b.bytes()+padding {
			c.room[r] -= b.bytes() + padding
			c.freed += b.bytes()
			return r
		}
	}
	c.freed -= min(c.freed, padding)
	return b.region()
}

func (w *search) isServedBy(c *clearing) bool {
	return c.freed >= w.need && c.freed-w.need >= w.align-granule
}

// moveBetweenRegions first slides every block, so that each region's free bytes are at its top.
func (w *search) moveBetweenRegions(s lockState) lockState {
	s = w.slideEverything(s)
	if w.done() {
		return s
	}
	s, top, found := w.findRunToClear(s)
	if !found {
		return s
	}
	s = w.clearRun(s, top)
	return w.slideEverything(s)
}

func (w *search) slideEverything(s lockState) lockState {
	if overlapToServe {
		return w.slideFrom(s, 0, 0, byForce)
	}
	return w.slideFrom(s, 0, 0, gently)
}

// findRunToClear walks down the arena, and returns the block above the first run whose clearing would serve w.
func (w *search) findRunToClear(s lockState) (_ lockState, top block, found bool) {
	plan, b := newClearing(0), block(0)
	for n := 0; n < mostSteps && !w.isServedBy(&plan); n++ {
		s = w.pause(s)
		if w.stopped() || !b.inArena() || b.below() == 0 {
			return s, 0, false
		}
		b = b.below()
		inTheWay := !b.mayChangeRegion()
		if !inTheWay {
			to := plan.pass(b)
			inTheWay = to == b.region() && b.tearsLong(granule) // It stays, and is too large to slide gently.
		}
		if overlapToServe && inTheWay && b.mayChangeRegion() {
			var mayTear bool
			s, mayTear = w.isClearOfHandlers(s, b)
			inTheWay = !mayTear
		}
		if inTheWay && b.inArena() {
			plan, top = newClearing(b), b
		}
	}
	return s, top, w.isServedBy(&plan)
}

// clearRun does what findRunToClear has found would serve w.
func (w *search) clearRun(s lockState, top block) lockState {
	s = w.awaitTurn(s)
	if !top.inArena() {
		return s
	}
	plan, above := newClearing(top), top
	for n := 0; n < mostSteps && !w.isServedBy(&plan); n++ {
		// If another task has come in between, that was a change, and so another pass follows.
		if w.stopped() || moving() || !above.inArena() || !above.below().mayChangeRegion() {
			break
		}
		b := above.below()
		to := plan.pass(b)
		if to == b.region() || !to.top().fits(b.bytes(), b.alignment()) {
			above = b
		} else {
			b.beginBlockMove(to.top())
		}
		s = w.awaitTurn(s)
	}
	return s
}

// mayChangeRegion reports whether b may move at all.
// {hasChunks} The pools' reserves stay where Init has put them, so that the largest block always has its room.
func (b block) mayChangeRegion() bool {
	return b.movable() && (!hasChunks || !b.isChunk() || !b.reserved())
}
