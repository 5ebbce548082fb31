//mmgen:file hasHeap

package mem

// A search is one call's work to make a gap. It is a local variable of that call, so
// nothing but the work done so far is left if the task is killed.
type search struct {
	call        call
	need, align offset // the gap that it is after; see aimAt
	// gap is where it last looked. Another task may take that at any pause, so it counts only if hasGap is true.
	gap block
	//mmgen:if hasSleep
	pauses uint8 // counted so that the clock is read only now and then
	//mmgen:if hasSleep
	late bool // the call's time is up
	//mmgen:if hasSleep
	self sleeper // the call's own sleeper, or zero if it has not joined the wait list
	//mmgen:if hasSleep
	client sleeper // the sleeper that it is making room for, or zero if that is for the call itself
	//mmgen:if hasSleep
	ticket uint32 // the client's, which tells it from a later sleeper in the same record
}

// endless is the need of a search that must not stop at any gap, because it is after something else.
const endless = never

// mostPasses is how often a search goes through the remedies. What one pass does can make work
// for the next, and so can what other tasks do meanwhile. Without a limit, they could keep it going for ever.
const mostPasses = 8

// mostSteps ends a walk over the blocks that other tasks keep sending back to its start.
const mostSteps = 5*blockSlots + handleCount

// pause drops the lock and takes it again.
// {hasSleep} Every eighth time, it also reads the clock without the lock. It calls leave for that, and so may wake a sleeper.
//
//go:noinline
func (w *search) pause(s lockState) lockState {
	if hasSleep {
		w.pauses++
	}
	if hasSleep && w.call.wait != NoWait && w.pauses%8 == 0 {
		leave(s)
		w.late = w.late || w.call.late()
		s = enter()
	}
	return pause(s)
}

// stopped reports whether there is no point in going on.
// {hasSleep} A search that works for a client also stops when that client has gone.
//
//go:noinline
func (w *search) stopped() bool {
	switch {
	case !w.call.task.mayAsk():
		return true
	case hasSleep && w.late:
		return true
	case hasSleep && w.self != 0 && !w.self.waiting():
		return true // The call has its own outcome.
	}
	return hasSleep && w.clientHasLeft()
}

// done reports whether w has its gap, or has stopped. Every remedy ends as soon as that is so.
//
//go:noinline
func (w *search) done() bool { return w.stopped() || w.hasGap() }

func (w *search) hasGap() bool { return w.gap.fits(w.need, w.align) }

// makeRoom works until r can be served, or it is clear that r cannot. If it returns zero, it has found in
// this very section that r can be served from w.gap, and the caller must do that before it pauses.
func (w *search) makeRoom(s lockState, r *request) (lockState, errorCode) {
	if hasTaskPools && hasGarbageFree && r.fullTable() == limitTaskPools {
		s = w.collect(s) // A sweep also removes the pools that nobody has a use for.
	}
	for pass := 1; ; pass++ {
		s = w.pause(s)
		s = w.lookForGap(s, r)
		s = w.pause(s)
		err := r.obstacle(w.gap)
		switch {
		case !err.isShortage() || w.stopped():
			return s, err // Either r can be served, or more memory would not help, or nobody is waiting for it.
		case hasGarbageFree && garbage() && pass < mostPasses:
			s = w.collect(s)
		case err == ErrLimit || r.knownNotToFit():
			return s, err // No remedy frees an entry of a table, or undoes a refusal.
		case pass == mostPasses:
			noteChange() // Other tasks have kept it from finishing, so nobody may take this for a lasting refusal.
			return s, err
		case r.moveIsInTheWay(w.gap):
			s = w.pause(s)
			s = w.helpMove(s)
		default:
			var refused bool
			s, refused = w.applyRemedies(s, r)
			if refused {
				return s, ErrNoMemory
			}
		}
	}
}

// isShortage reports whether an error could go away if memory were freed.
func (e errorCode) isShortage() bool { return e == ErrNoMemory || e == ErrLimit }

// aimAt says which gap ends the remedies. A pool that has a free slot needs none, so its need is zero.
func (w *search) aimAt(r *request) {
	w.need, w.align = r.need(), r.alignment()
	if r.isResize() {
		w.need = endless // Only the gap above its block will do, so no remedy may stop at another.
	}
}

// lookForGap picks a gap for r.
// {hasCompaction} If a move is in r's way, it finishes the move and picks again.
func (w *search) lookForGap(s lockState, r *request) lockState {
	s = w.pickGap(s, r)
	for n := 1; r.moveIsInTheWay(w.gap) && n < blockSlots && !w.stopped(); n++ {
		s = w.pause(s)
		s = w.helpMove(s)
		s = w.pickGap(s, r)
	}
	return s
}

// pickGap sets w.gap to the gap that the policy prefers, if r needs one and one fits.
func (w *search) pickGap(s lockState, r *request) lockState {
	if r.mistake() != 0 || r.knownNotToFit() {
		return s
	}
	w.aimAt(r)
	if firstFit && r.pool == 0 {
		return w.scanGaps(s)
	}
	if w.need != 0 && w.need != endless {
		w.takeGapAtHand()
	}
	return s
}

func (w *search) takeGapAtHand() {
	gap := gapAtHand(w.need, w.align)
	if gap.fits(w.need, w.align) {
		w.gap = gap
	}
}

// applyRemedies makes one pass for r, which lacks a gap. Each remedy does nothing once w is done.
// It reports whether the pass has shown that no remedy can help, and then remembers that.
func (w *search) applyRemedies(s lockState, r *request) (_ lockState, refused bool) {
	changes, free := m.heap.changes, m.heap.free
	w.aimAt(r)
	s = w.pause(s)
	if r.isResize() {
		s = w.makeRoomToGrow(s, r)
	} else {
		s = w.makeGap(s)
	}
	s = w.pause(s)
	// If bytes have been taken, a remedy may have stopped early at a gap that another task then took.
	if w.done() || m.heap.changes != changes || m.heap.free != free {
		return s, false
	}
	w.rememberRefusal(r)
	return s, true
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
		w.call.noteLeakHook(w.self, inHook)
	}
	sweep := newSweep()
	for !sweep.done() && !w.stopped() {
		s = w.pause(s)
		s = sweep.step(s)
	}
	if hasSleep {
		w.call.noteLeakHook(w.self, awake)
	}
	return w.pause(s)
}

// scanGaps looks at every gap that may be large enough, and picks the lowest that fits.
func (w *search) scanGaps(s lockState) lockState {
	if w.need > m.heap.free {
		return s
	}
	scan := newGapScan(w.need)
	for n := 0; n < mostSteps && !scan.done() && !w.stopped(); n++ {
		scan.step(w.need, w.align)
		s = w.pause(s)
	}
	w.gap = scan.best
	return s
}

// tallySpareBytes adds up the most that the pools could give back to the heap. If nothing changes
// while it does, the sum is kept, so that a request for more can be refused at once.
func (w *search) tallySpareBytes(s lockState) (_ lockState, spare offset) {
	s = w.pause(s)
	//mmgen:if hasChunks
	before := m.heap.changes
	// At most 3 passes without a pause.
	for p := poolIndex(1); hasChunks && p < poolSlots; p++ {
		spare = min(spare+p.spareBytes(), arenaSize)
		if p%4 == 0 {
			s = w.pause(s)
		}
	}
	if !hasChunks || m.heap.changes == before {
		rememberSpareBytes(spare)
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
