//mmgen:file hasHeap && hasSleep

package mem

// When the heap changes in a way that may help a sleeper, noteChange sets retryDue, and the
// end of that call wakes the most urgent sleeper. That one then serves the queue, the most urgent
// first: it makes room for each request, gives it its memory and wakes its task. A newcomer
// that needs heap does the same before it serves itself.
//
// The flag is cleared only once every sleeper has been refused, with no change in between.
// So if the server is preempted or killed, the work is still due, and another task takes it up.

// sleeperWatch is what the heap keeps of the sleepers.
type sleeperWatch struct {
	wakeAt  offset // no sleeper can be served while fewer bytes than this are free
	tickets uint32 // counts the sleepers that have joined the queue
	//mmgen:if strictOrder
	blocker  sleeper // no sleeper ahead of this one needs heap, and nobody less urgent may take any
	retryDue bool
}

// retrySleepers is noteChange for a change that may help a sleeper however few bytes are free.
func retrySleepers() {
	m.heap.wakeAt = 0
	noteChange()
}

// noteArrival is for a sleeper that has just joined the queue. Memory may have come free since
// it was refused, so it is tried again unless that refusal still holds.
func (r sleeper) noteArrival() {
	request := &r.at().request
	m.heap.tickets++
	r.at().ticket = m.heap.tickets
	if allSleepers().prev(r) == r.next() {
		m.heap.wakeAt = never // It is the only one.
	}
	if strictOrder && request.need() != never && r.outranksBlocker() {
		m.heap.blocker = r
	}
	// A server that is at work may be past this place already. The change makes it look again.
	if m.heap.retryDue || request.mayUseCell() || !request.knownNotToFit() {
		retrySleepers()
	} else {
		m.heap.wakeAt = min(m.heap.wakeAt, request.wakeAt())
	}
}

// noteDeparture is for a sleeper that is about to leave the queue.
func (r sleeper) noteDeparture() {
	if strictOrder && m.heap.blocker == r {
		m.heap.blocker = r.next()
		retrySleepers()
	}
	if hasTaskPools && r.at().pool >= firstTaskPool {
		retrySleepers() // It may have kept an abandoned pool from being removed.
	}
	if allSleepers().prev(r) == r.next() {
		m.heap.retryDue = false // It is the last one.
	}
}

// wakeAt returns how many bytes must be free before a request that has just been refused is worth another try.
func (r *request) wakeAt() offset {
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

// findRoomBehindSleepers is findRoom for a newcomer, which lets the sleepers go first. If they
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
func (v *serving) isOver() bool {
	return v.self != 0 && !v.self.waiting() ||
		v.client != 0 && (!v.client.waiting() || v.client.at().ticket != v.ticket)
}

// serveSleepers serves every sleeper that can be served, unless c's own comes first.
func (c *call) serveSleepers(s lockState, self sleeper) lockState {
	const walks = 3
	w := search{call: *c, serving: serving{self: self}}
	if hasGarbageFree && garbage() {
		s = w.collect(s)
	}
	for walk := 1; walk <= walks && m.heap.retryDue && !w.stopped; walk++ {
		s = w.trySleepers(s, walk == walks)
		if w.serving.isOver() {
			w.stopped = false // If that is only because the client has left, another walk is worth making.
		}
		w.serving.client = 0
		s = w.pause(s)
	}
	return s
}

// trySleepers walks the queue once. If the heap changes on the way, the more urgent sleepers must have
// the first look at that, so it gives up before it serves another. Only the last walk goes on regardless.
func (w *search) trySleepers(s lockState, last bool) lockState {
	before, wakeAt := m.heap.changes, never
	for r := firstSleeper(); r != 0; {
		if m.heap.free < m.heap.wakeAt {
			m.heap.retryDue = false
			return s
		}
		w.serving.client, w.serving.ticket = r, r.at().ticket
		request := r.at().request
		var err errorCode
		s, err = w.findRoom(w.pause(s), &request)
		changed := m.heap.changes != before
		if w.stopped || changed && r != firstSleeper() && !last {
			return s
		}
		next := r.next()
		switch {
		case err.isShortage():
			wakeAt = min(wakeAt, request.wakeAt())
			if strictOrder {
				r.unblockIfNoHeapHelps()
			}
		case err != 0:
			r.finish(0, err)
		default:
			result := request.serve(w.gap)
			r.finish(result, 0)
			if hasTaskPools && request.count != 0 {
				return poolIndex(result).build(s) // That takes sections, after which next may be gone.
			}
		}
		r = next
	}
	if m.heap.retryDue && m.heap.changes == before {
		m.heap.retryDue = false
		m.heap.wakeAt = wakeAt
	}
	return s
}

// unblockIfNoHeapHelps lets the sleepers behind r have heap, if r turns out to need none.
//
//mmgen:if strictOrder
func (r sleeper) unblockIfNoHeapHelps() {
	if m.heap.blocker == r && r.at().need() == never {
		m.heap.blocker = r.next()
	}
}

// hasSleeperForSlot reports whether a buffer of p that is being freed should go to a sleeper.
//
//mmgen:if hasChunks
func (p poolIndex) hasSleeperForSlot() bool {
	if !p.hasSleepers() {
		return false
	}
	return !strictOrder || p.stock().inUse <= p.at().reserve || !blockerOutranks(p.firstSleeper().at().priority)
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
func (r sleeper) outranksBlocker() bool {
	return m.heap.blocker == 0 || r.at().priority > m.heap.blocker.at().priority
}
