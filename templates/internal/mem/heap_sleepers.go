//mmgen:file hasHeap && hasSleep

package mem

// The sleepers are tried again only when something has changed that may help them. No wake-up is lost on the way:
//  1. Whatever may help a sleeper calls noteChange, which sets retryDue.
// {hasGarbageFree}     Exit does not, but garbage has the effect of retryDue in step 2, and collecting it calls noteChange.
//  2. While retryDue is set, leave wakes the most urgent sleeper, unless that is up already. Every call that changes anything ends in leave.
//  3. That sleeper serves them all. It clears retryDue only when it finds that nobody else can be served.
//  4. If it stops before that, for whatever reason, its own call ends or its task's Exit does, and so step 2 wakes the next.
//
// One shortcut spares most frees all this, since most of them help nobody. No sleeper can be served while fewer bytes than
// minFreeToRetry are free, so step 1 is skipped then. A value that is too low only costs a needless try, so it is enough
// to see that it is never too high:
//   - walkList raises it, to the least that any sleeper needs, just after it has refused them all.
//   - noteArrival lowers it to what the new sleeper needs, or sets it to that if there is no other.
// {hasChunks}   - noteSpareBytes lowers it by what a pool could give back.
//   - retrySleepers zeroes it, for any other change that may help without freeing bytes.

// sleeperWatch is what the heap keeps of the sleepers.
type sleeperWatch struct {
	minFreeToRetry offset // no sleeper can be served while fewer bytes than this are free
	tickets        uint32 // counts the sleepers that have joined the wait list
	//mmgen:if strictOrder
	blocker  sleeper // no sleeper ahead of this one needs heap, and nobody less urgent may take any
	retryDue bool
}

// retrySleepers is noteChange for a change that may help a sleeper however few bytes are free.
func retrySleepers() {
	m.heap.minFreeToRetry = 0
	noteChange()
}

// noteArrival is for a sleeper that has just joined the wait list. Memory may have come free since
// it was refused, so it is tried again unless that refusal still holds.
func (sl sleeper) noteArrival() {
	r := &sl.at().request
	m.heap.tickets++
	sl.at().ticket = m.heap.tickets
	if sl.isOnlySleeper() {
		m.heap.minFreeToRetry = never
	}
	if strictOrder && r.need() != never && sl.outranksBlocker() {
		m.heap.blocker = sl
	}
	// A server that is at work may be past this place already. The change makes it look again.
	if m.heap.retryDue || r.mistake() != 0 || !r.knownNotToFit() {
		retrySleepers()
	} else {
		m.heap.minFreeToRetry = min(m.heap.minFreeToRetry, r.minFreeToServe())
	}
}

// noteDeparture is for a sleeper that is about to leave the wait list.
func (sl sleeper) noteDeparture() {
	if strictOrder && m.heap.blocker == sl {
		m.heap.blocker = sl.next()
		retrySleepers()
	}
	if hasTaskPools && sl.at().pool >= firstTaskPool {
		retrySleepers() // It may have kept an abandoned pool from being removed.
	}
	if sl.isOnlySleeper() {
		m.heap.retryDue = false
	}
}

// isOnlySleeper reports whether both of sl's neighbours in the ring are its head.
func (sl sleeper) isOnlySleeper() bool { return allSleepers().prev(sl) == 0 && sl.next() == 0 }

// minFreeToServe returns how many bytes must be free before a request that has just been refused is worth another try.
func (r *request) minFreeToServe() offset {
	need := r.need()
	switch {
	case r.isResize():
		return 0 // That depends on more than the bytes that are free.
	case need == never || strictOrder && r.blockedBySleeper():
		return never
	case !m.heap.refusal.holds():
		return 0
	}
	return need - min(need, m.heap.refusal.spare)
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
	return p.hasSleepers() && (!strictOrder || p.stock().inUse <= p.at().reserve || !blockerOutranks(p.mostUrgent().at().priority))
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
