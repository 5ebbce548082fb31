//mmgen:file hasSleep
//mmgen:seams

package mem

// {hasHeap || hasQueues || hasGuards || hasStats || hasQuotas || hasTrace} The functions from here on are all that this layer knows of the later ones.

// workForSleepers reports whether a server might be able to serve a sleeper now.
func workForSleepers() bool { return hasGarbageFree && garbage() || hasHeap && m.heap.retryDue }

// workAsServer is what a sleeper does when it wakes without an outcome.
func (c *call) workAsServer(s lockState, self sleeper) lockState {
	if hasHeap {
		w := search{call: *c, self: self}
		return w.serveSleepers(s)
	}
	if hasGarbageFree {
		c.noteLeakHook(self, inHook)
		s = pause(s)
		s, _ = collect(s)
		c.noteLeakHook(self, awake)
	}
	return s
}

// neverFits reports whether r would sleep for ever, since the pools' reserves leave no room for it.
func (r *request) neverFits() bool { return hasChunks && r.pool != 0 && r.pool.neverFits() }

// cannotBePrepaid reports whether the quota of r's task has no room left for r.
func (r *request) cannotBePrepaid() bool { return hasQuotas && !r.isForQueue() && r.exceedsQuota() }

// afterNewSleeper records that a call is going to sleep.
func (sl sleeper) afterNewSleeper() {
	if hasStats && hasQueues && sl.at().isForQueue() {
		sl.at().queue.counts().waits++
	}
	if sl.at().isForQueue() {
		return
	}
	if hasCallers && !masksInterrupts {
		askedBy[sl].record()
	}
	if hasQuotas {
		sl.at().prepaid = sl.at().cost()
	}
	if hasStats {
		sl.at().pool.counts().waits++
	}
	if hasHeapStats {
		m.stats.waits++
	}
	if hasTrace {
		record(eventWait, sl.at().task, uint32(sl.at().pool), uint32(sl.at().bytes()))
	}
}

// afterJoin is for a sleeper that has just got its place in the wait list.
// {hasQuotas} What it waits for counts towards its quota, so that nothing else can use that up meanwhile.
func (sl sleeper) afterJoin() {
	if hasQueues && sl.at().isForQueue() {
		sl.at().queue.serveFirstSleeper() // The queue may have changed while sl was looking for its place.
		return
	}
	if hasQuotas {
		sl.at().task.quota().awaited += uint64(sl.at().prepaid)
	}
	if hasHeap {
		sl.noteArrival()
	}
	if hasHooks && (hasHeap || hasGarbageFree) {
		sl.wakeOvertaken()
	}
}

// beforeQuit undoes afterJoin.
func (sl sleeper) beforeQuit() {
	if sl.at().isForQueue() {
		return
	}
	if hasCallers && !masksInterrupts && sl.hasGotBuffer() {
		takenBy[handle(sl.at().result)-firstHandle] = askedBy[sl]
	}
	if hasQuotas {
		sl.at().task.quota().awaited -= uint64(sl.at().prepaid)
	}
	if hasHeap {
		sl.noteDeparture()
	}
}

// isForQueue reports whether r waits for a queue, and not for memory.
func (r *request) isForQueue() bool { return hasQueues && r.queue != 0 }

// queueHeadOr returns the head of the ring that r sleeps in, given that of the wait list.
func queueHeadOr(head sleeper, r *request) sleeper {
	if hasQueues && r.isForQueue() {
		return r.queueHead()
	}
	return head
}

// enterRingOf puts a position at the back of r's ring, if it is not in that ring yet, or its record has gone to another.
func (at *position) enterRingOf(r *request) {
	if hasQueues && (!at.all.isRecord() || queueHeadOr(0, &at.all.at().request) != queueHeadOr(0, r)) {
		at.all = queueHeadOr(0, r)
	}
}

// passOutcomeTo gives the caller's own request the message that sl has received.
func (sl sleeper) passOutcomeTo(r *request) {
	if hasQueues {
		r.message = sl.at().message
	}
}

// beforeRecycle lets the next sleeper on sl's queue have its turn.
func (sl sleeper) beforeRecycle() {
	if hasQueues && sl.at().isForQueue() {
		sl.at().queue.serveFirstSleeper()
	}
}
