//mmgen:file hasHeap && hasSleep

package mem

// When the heap changes in a way that may help a sleeper, noteChange sets retryDue, and the
// end of that call wakes the most urgent sleeper. That one then serves the queue, the most urgent
// first: it makes room for each request, gives it its memory and wakes its task. A newcomer
// that needs heap does the same before it serves itself.
//
// The flag is cleared in just three cases: every sleeper has been refused, with no change in
// between; too few bytes are free for any of them; or the last one has left. So if the server
// is served itself, times out or is killed, the work is still due, and the next sleeper is woken.
//
// Most frees help nobody, and minFreeToRetry saves waking a server for them. Its invariant is that no sleeper
// can be served while fewer bytes than minFreeToRetry are free. A value that is too low only costs a
// needless try. So it is raised only when every sleeper has just been refused, and it is lowered
// by all that makes a sleeper easier to serve without freeing bytes.

// sleeperWatch is what the heap keeps of the sleepers.
type sleeperWatch struct {
	minFreeToRetry offset // no sleeper can be served while fewer bytes than this are free
	tickets        uint32 // counts the sleepers that have joined the queue
	//mmgen:if strictOrder
	blocker  sleeper // no sleeper ahead of this one needs heap, and nobody less urgent may take any
	retryDue bool
}

// retrySleepers is noteChange for a change that may help a sleeper however few bytes are free.
func retrySleepers() {
	m.heap.minFreeToRetry = 0
	noteChange()
}

// noteArrival is for a sleeper that has just joined the queue. Memory may have come free since
// it was refused, so it is tried again unless that refusal still holds.
func (sl sleeper) noteArrival() {
	r := &sl.at().request
	m.heap.tickets++
	sl.at().ticket = m.heap.tickets
	if allSleepers().prev(sl) == sl.next() {
		m.heap.minFreeToRetry = never // It is the only one.
	}
	if strictOrder && r.need() != never && sl.outranksBlocker() {
		m.heap.blocker = sl
	}
	// A server that is at work may be past this place already. The change makes it look again.
	if m.heap.retryDue || r.mayUseCell() || !r.knownNotToFit() {
		retrySleepers()
	} else {
		m.heap.minFreeToRetry = min(m.heap.minFreeToRetry, r.minFreeToServe())
	}
}

// noteDeparture is for a sleeper that is about to leave the queue.
func (sl sleeper) noteDeparture() {
	if strictOrder && m.heap.blocker == sl {
		m.heap.blocker = sl.next()
		retrySleepers()
	}
	if hasTaskPools && sl.at().pool >= firstTaskPool {
		retrySleepers() // It may have kept an abandoned pool from being removed.
	}
	if allSleepers().prev(sl) == sl.next() {
		m.heap.retryDue = false // It is the last one.
	}
}

// minFreeToServe returns how many bytes must be free before a request that has just been refused is worth another try.
func (r *request) minFreeToServe() offset {
	need := r.need()
	switch {
	case r.isResize() || r.mayUseCell():
		return 0 // These depend on more than the bytes that are free.
	case need == never || strictOrder && r.blockedBySleeper():
		return never
	case !m.heap.refusal.holds():
		return 0
	}
	return need - min(need, m.heap.refusal.spare)
}

// findRoomBehindSleepers makes room for a newcomer, but lets the sleepers go first. If they
// are due again by the time that it has room, they get one more turn.
func (w *search) findRoomBehindSleepers(s lockState, r *request) (lockState, errorCode) {
	if r.mustLetSleepersFirst() && w.call.mayJoinAtOnce(r) {
		return s, ErrNoMemory
	}
	for turn := 1; ; turn++ {
		if r.mustLetSleepersFirst() {
			s = w.call.serveSleepers(s, 0)
			s = w.pause(s)
		}
		var err errorCode
		s, err = w.findRoom(s, r)
		if err != 0 || turn == 2 || !r.mustLetSleepersFirst() {
			return s, err
		}
	}
}

func sleepersAreDue() bool { return firstSleeper() != 0 && workForSleepers() }

// mustLetSleepersFirst reports whether the sleepers are due a try, and r might take what they need.
func (r *request) mustLetSleepersFirst() bool {
	if !sleepersAreDue() {
		return false
	}
	if !hasChunks || r.pool == 0 || r.pool.full() || r.pool.hasSleepers() {
		return true
	}
	// A free slot matters only if its pool could give up enough for a sleeper that is as urgent.
	first, spare := firstSleeper().at(), r.pool.spareBytes()
	return first.priority >= r.priority && spare != 0 && first.need() <= m.heap.free+spare
}

// mayJoinAtOnce reports whether a newcomer should sleep without trying, and leave the work to the
// server that has been woken. It would be served last either way. Under overload this lets
// what the tasks free add up to large gaps.
func (c *call) mayJoinAtOnce(r *request) bool {
	last := allSleepers().prev(0)
	return c.maySleep() && m.queue.unused != 0 && last.at().priority >= r.priority &&
		r.mistake() == 0 && r.fullTable() == 0
}

// serving says which sleepers a search is working for. Both are zero in a newcomer's own search.
type serving struct {
	self   sleeper // the caller's own, if it sleeps too
	client sleeper // the one that it is making room for
	ticket uint32  // the client's
}

// isOver reports whether the server has been served itself, or its client has left the queue.
func (v *serving) isOver() bool { return v.self != 0 && !v.self.waiting() || v.clientHasLeft() }

func (v *serving) clientHasLeft() bool {
	return v.client != 0 && (!v.client.waiting() || v.client.at().ticket != v.ticket)
}

// mostWalks is how often one turn as server walks the queue. Any change sends the server back to the
// head, and other tasks may never stop making those. If the walks run out, the work stays due.
const mostWalks = 3

// serveSleepers serves every sleeper that can be served, unless c's own is served first.
func (c *call) serveSleepers(s lockState, self sleeper) lockState {
	w := search{call: *c, serving: serving{self: self}}
	if hasGarbageFree && garbage() {
		s = w.collect(s)
	}
	for walk := 1; walk <= mostWalks && m.heap.retryDue && !w.stopped; walk++ {
		s = w.trySleepers(s, walk == mostWalks)
		w.dropClient()
		s = w.pause(s)
	}
	return s
}

// dropClient lets w go on if it has stopped because its client left. A later pause finds any other reason to stop.
func (w *search) dropClient() {
	if w.serving.clientHasLeft() {
		w.stopped = false
	}
	w.serving.client = 0
}

// trySleepers walks the queue once. It makes room for each sleeper, and serves it if it can.
func (w *search) trySleepers(s lockState, lastWalk bool) lockState {
	before, minFreeToRetry := m.heap.changes, never
	for sl := firstSleeper(); sl != 0; {
		if m.heap.free < m.heap.minFreeToRetry {
			m.heap.retryDue = false
			return s
		}
		w.serving.client, w.serving.ticket = sl, sl.at().ticket
		r := sl.at().request
		var err errorCode
		s, err = w.findRoom(w.pause(s), &r)
		if w.stopped {
			return s
		}
		// A more urgent sleeper that was refused earlier in this walk must have the first look at any change.
		// The last walk bends that order, or tasks that never stop freeing could keep all but the first from being served.
		outOfTurn := m.heap.changes != before && sl != firstSleeper()
		if outOfTurn && !lastWalk {
			return s
		}
		next := sl.next()
		switch {
		case err.isShortage():
			minFreeToRetry = min(minFreeToRetry, r.minFreeToServe())
			if strictOrder {
				sl.unblockIfNoHeapHelps()
			}
		case err != 0:
			sl.finish(0, err)
		default:
			result := r.serve(w.gap)
			sl.finish(result, 0)
			if hasTaskPools && r.count != 0 {
				return poolIndex(result).build(s) // That takes sections, after which next may be gone.
			}
		}
		sl = next
	}
	if m.heap.retryDue && m.heap.changes == before {
		m.heap.retryDue = false
		m.heap.minFreeToRetry = minFreeToRetry
	}
	return s
}

// unblockIfNoHeapHelps lets the sleepers behind sl have heap, if sl turns out to need none.
//
//mmgen:if strictOrder
func (sl sleeper) unblockIfNoHeapHelps() {
	if m.heap.blocker == sl && sl.at().need() == never {
		m.heap.blocker = sl.next()
	}
}

// hasSleeperForSlot reports whether a buffer of p that is being freed should go to a sleeper.
//
//mmgen:if hasChunks
func (p poolIndex) hasSleeperForSlot() bool {
	if !p.hasSleepers() {
		return false
	}
	return !strictOrder || p.stock().inUse <= p.at().reserve || !blockerOutranks(p.mostUrgent().at().priority)
}

// blockedBySleeper reports whether r must leave the heap to a more urgent sleeper. A pool's free
// slots count as heap, since they could be given back, unless they are part of its reserve.
//
//mmgen:if strictOrder
func (r *request) blockedBySleeper() bool {
	if hasChunks && r.pool != 0 && r.pool.stock().inUse < r.pool.at().reserve {
		return false
	}
	if r.isResize() && r.growth() == 0 {
		return false
	}
	return blockerOutranks(r.priority)
}

//mmgen:if strictOrder
func blockerOutranks(priority uint8) bool {
	return m.heap.blocker != 0 && m.heap.blocker.at().priority > priority
}

//mmgen:if strictOrder
func (sl sleeper) outranksBlocker() bool {
	return m.heap.blocker == 0 || sl.at().priority > m.heap.blocker.at().priority
}
