//mmgen:file hasHeap && hasSleep

package mem

// To serve the sleepers is to walk their wait list, the most urgent first. For each, the server makes room,
// gives it its memory and wakes its task.
// {!strictOrder} It passes over one that does not fit, so small requests can keep a large one waiting.
// Two kinds of call do this: the sleeper that has been woken
// because retryDue is set, and a newcomer that would otherwise take heap ahead of the sleepers.

// mostWalks is how often a server walks the wait list before it gives up. Any change sends it back to the
// head, and other tasks may never stop making those. If the walks run out, retryDue stays set.
const mostWalks = 3

// serveSleepers serves every sleeper that can be served, unless w stops first.
func (w *search) serveSleepers(s lockState) lockState {
	if hasGarbageFree && garbage() {
		s = w.collect(s)
	}
	for walk := 1; walk <= mostWalks && m.heap.retryDue && !w.stopped(); walk++ {
		s = w.walkList(s, walk)
		w.client = 0
		s = w.pause(s)
	}
	return s
}

// walkList tries each sleeper once. It clears retryDue in just two cases, in both of which nobody can be served:
// too few bytes are free for any sleeper, or it has tried them all and nothing has changed meanwhile.
// On any other return retryDue stays set, so another walk or another server follows.
func (w *search) walkList(s lockState, walk int) lockState {
	before, leastWanted := m.heap.changes, never
	for sl := firstSleeper(); sl != 0; {
		if m.heap.free < m.heap.minFreeToRetry {
			m.heap.retryDue = false
			return s
		}
		w.client, w.ticket = sl, sl.at().ticket
		r := sl.at().request // This is a copy, since sl may leave at any pause.
		var err errorCode
		s = w.pause(s)
		s, err = w.makeRoom(s, &r)
		// After a change, the sleepers ahead of sl must be tried again before it. The last walk
		// leaves that out, or tasks that never stop freeing could keep sl from ever being served.
		outOfTurn := m.heap.changes != before && sl != firstSleeper() && walk < mostWalks
		if w.stopped() || outOfTurn {
			return s
		}
		next := sl.next() // w has not stopped, so sl is still in the wait list.
		switch {
		case err.isShortage():
			leastWanted = min(leastWanted, r.minFreeToServe())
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
		m.heap.minFreeToRetry = leastWanted
	}
	return s
}

// clientHasLeft reports whether the sleeper that w is working for has been served by another call, or has given up.
func (w *search) clientHasLeft() bool {
	return w.client != 0 && (!w.client.waiting() || w.client.at().ticket != w.ticket)
}

// findRoomBehindSleepers makes room for a newcomer, but lets the sleepers go first. If they
// are due again by the time that it has room, they get one more turn.
func (w *search) findRoomBehindSleepers(s lockState, r *request) (lockState, errorCode) {
	if r.mustLetSleepersFirst() && w.call.mayJoinAtOnce(r) {
		return s, ErrNoMemory // This is no refusal. It sends the call to sleep, and the server then tries r.
	}
	for turn := 1; ; turn++ {
		if r.mustLetSleepersFirst() {
			s = w.serveSleepers(s)
			s = w.pause(s)
		}
		var err errorCode
		s, err = w.makeRoom(s, r)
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
	return c.maySleep() && m.waitList.unused != 0 && last.at().priority >= r.priority &&
		r.mistake() == 0 && r.fullTable() == 0
}
