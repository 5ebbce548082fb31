//mmgen:file hasHeap

package mem

// A search is one call's work to make a gap. It is a local variable of that call, so
// nothing but the work done so far is left if the task is killed.
type search struct {
	call        call
	need, align offset // the gap that it is after
	gap         block  // the likeliest so far; whoever uses it must test whether it fits
	pauses      uint32
	//mmgen:if hasSleep
	serving serving
	stopped bool // set by pause: the call's time is up, its task has ended, or the gap is no longer wanted
}

// endless is the need of a search that must not stop at any gap, because it is after something else.
const endless = never

// mostPasses is how often a search goes through the remedies. What one pass does can make work
// for the next, and so can what other tasks do meanwhile. Without a limit, they could keep it going for ever.
const mostPasses = 8

// mostSteps ends a walk over the blocks that other tasks keep sending back to its start.
const mostSteps = 4*blockSlots + handleCount

// pause drops the lock and takes it again. It also stops w once there is no point in going on.
//
//go:noinline
func (w *search) pause(s lockState) lockState {
	w.pauses++
	if hasSleep && w.call.wait != NoWait && w.pauses%8 == 0 {
		leave(s)
		w.stopped = w.stopped || w.call.late()
		s = enter()
	}
	s = pause(s)
	if !w.call.task.alive() || hasSleep && w.serving.isOver() {
		w.stopped = true
	}
	return s
}

// done reports whether w has its gap, or has been stopped. Every remedy ends as soon as that is so.
//
//go:noinline
func (w *search) done() bool { return w.stopped || w.hasGap() }

func (w *search) hasGap() bool { return w.gap.fits(w.need, w.align) }

// makeRoom works until r can be served. If it returns zero, it has found no obstacle to r and w.gap
// in this very section, and the caller must serve r before it pauses. If it returns an error, w.gap means nothing.
func (w *search) makeRoom(s lockState, r *request) (lockState, errorCode) {
	if hasTaskPools && hasGarbageFree && r.fullTable() == limitTaskPools {
		s = w.collect(s) // A sweep also removes the pools that nobody has a use for.
	}
	for pass := 1; ; pass++ {
		s = w.lookForGap(s, r)
		err := r.obstacle(w.gap)
		switch {
		case !err.isShortage() || w.stopped || pass == mostPasses:
			return s, err
		case hasGarbageFree && garbage():
			s = w.collect(s)
		case err == ErrLimit || r.knownNotToFit():
			return s, err
		default:
			before := m.heap.changes
			s = w.applyRemedies(w.pause(s), r)
			if m.heap.changes == before && !w.stopped && !w.hasGap() {
				w.rememberRefusal(r)
				return s, err // Nothing has changed since err was found.
			}
		}
		s = w.pause(s)
	}
}

// isShortage reports whether an error could go away if memory were freed.
func (e errorCode) isShortage() bool { return e == ErrNoMemory || e == ErrLimit }

// lookForGap aims w at what r needs, and picks the gap that the policy prefers.
// If none fits, w.gap keeps whatever it was, which is why every user tests it.
// {hasCompaction} If a move is on its way into the gap, it finishes the move and looks again.
func (w *search) lookForGap(s lockState, r *request) lockState {
	for range blockSlots {
		if r.mistake() != 0 || r.knownNotToFit() {
			break
		}
		w.need, w.align = r.need(), r.alignment()
		switch {
		case r.isResize():
			w.gap = r.block().above()
		case firstFit && r.pool == 0:
			s = w.scanGaps(s)
		case w.need != 0:
			w.takeGapAtHand()
		}
		s = w.pause(s)
		if w.stopped || !r.moveIsInTheWay(w.need, w.gap) {
			break
		}
		s = w.helpMove(s)
	}
	return s
}

func (w *search) takeGapAtHand() {
	gap := gapAtHand(w.need, w.align)
	if gap.fits(w.need, w.align) {
		w.gap = gap
	}
}

// applyRemedies makes one pass for r. Each remedy does nothing once w is done.
func (w *search) applyRemedies(s lockState, r *request) lockState {
	if r.isResize() {
		return w.makeRoomToGrow(s, r)
	}
	if w.need == 0 {
		return s // The request needs no gap. Its obstacle is new, and the next pass deals with it.
	}
	return w.makeGap(s)
}

// makeGap tries each remedy, the cheapest first.
func (w *search) makeGap(s lockState) lockState {
	s = w.scanGaps(s)
	if w.done() {
		return s
	}
	s, spare := w.tallySpareBytes(s)
	if w.need > m.heap.free+spare {
		return s // No remedy would do, so nothing is disturbed.
	}
	if hasChunks && spare != 0 {
		s = w.shedChunks(s)
	}
	return w.compact(s)
}

// collect frees what ended tasks left.
//
//mmgen:if hasGarbageFree
func (w *search) collect(s lockState) lockState {
	if hasSleep {
		w.call.noteLeakHook(w.serving.self, inHook)
	}
	sweep := newSweep()
	for !sweep.done() && !w.stopped {
		s = w.pause(s)
		s = sweep.step(s)
	}
	if hasSleep {
		w.call.noteLeakHook(w.serving.self, working)
	}
	return w.pause(s)
}

// scanGaps looks at every gap that may be large enough, and picks the lowest that fits.
func (w *search) scanGaps(s lockState) lockState {
	if w.need > m.heap.free {
		return s
	}
	scan := newGapScan(w.need)
	for n := 0; n < mostSteps && !scan.done() && !w.stopped; n++ {
		scan.step(w.need, w.align)
		s = w.pause(s)
	}
	w.gap = scan.best
	return s
}

// tallySpareBytes adds up the most that the pools could give back to the heap. If nothing changes
// while it does, the sum is kept, so that a request for more can be refused at once.
func (w *search) tallySpareBytes(s lockState) (_ lockState, spare offset) {
	before := m.heap.changes
	for p := poolIndex(1); hasChunks && p < poolSlots; p++ {
		spare = min(spare+p.spareBytes(), arenaSize)
		if p%4 == 0 {
			s = w.pause(s)
		}
	}
	if m.heap.changes == before && !m.heap.refusal.holds() {
		m.heap.refusal = refusal{changes: before, spare: spare, need: never}
	}
	return s, spare
}

// shedChunks gives back the unused chunks, from the highest down.
//
//mmgen:if hasChunks
func (w *search) shedChunks(s lockState) lockState {
	above := block(0)
	for n := 0; n < mostSteps && !w.done(); n++ {
		s = w.pause(s)
		if !above.inArena() || above.below() == 0 {
			break
		}
		above = above.shedNext()
		w.gap = above
	}
	return w.pause(s)
}

// shedNext gives back the block below b, if that is an unused chunk. It returns the block to go on from.
//
//mmgen:if hasChunks
func (b block) shedNext() block {
	next := b.below()
	if !next.spare() {
		return next
	}
	next.giveBack()
	return b
}

// A refusal is what the last search learned that found no room. It is recorded only after a pass
// in which m.heap.changes stayed the same. So no remedy did anything, and nothing was freed or unpinned.
// Other tasks may have taken or pinned memory, but that only makes gaps smaller and stops remedies.
//
// A pass fails in one of these ways, and each would stop a search for more bytes too:
// {hasHeap}   - The free bytes, with all that the pools could spare, are fewer than the need.
// {hasCompaction}   - They are too few between any two anchored blocks.
// {hasHeap}   - Every remedy went over the whole heap, and had nothing to do.
//
// So while the counter stands, such a request is refused without a search. A stale refusal
// passes for a current one only if a request comes after exactly 2^32 changes.
// {hasCompaction && !mayOverlap} And a large block that may not slide hops only to a gap at hand. If taking memory brings
// {hasCompaction && !mayOverlap} another gap to hand, that chance is missed until the next change.
type refusal struct {
	changes     uint32 // m.heap.changes at the time
	spare       offset // the most bytes that the pools could give back
	need, align offset // a gap that cannot be made
}

func (f *refusal) holds() bool { return f.changes == m.heap.changes }

// rememberRefusal is for a pass that changed nothing and made no room. That pass has tallied the spare bytes.
func (w *search) rememberRefusal(r *request) {
	// A block that is to grow needs its room in one place, so its refusal says nothing of other gaps.
	if !r.isResize() && w.need != 0 && w.need <= m.heap.free+m.heap.refusal.spare {
		m.heap.refusal.need, m.heap.refusal.align = w.need, w.align
	}
}

// knownNotToFit reports whether no remedy could make room for r.
// {hasGarbageFree} It takes no account of garbage, so the caller must collect any that there is.
func (r *request) knownNotToFit() bool {
	need, f := r.need(), &m.heap.refusal
	switch {
	case need == never || strictOrder && r.blockedBySleeper():
		return true
	case !f.holds():
		return false
	case need > m.heap.free+f.spare:
		return true
	}
	return !r.isResize() && need >= f.need && (!aligns() || r.alignment() >= f.align)
}
