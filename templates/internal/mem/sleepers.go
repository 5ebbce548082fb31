//mmgen:file hasSleep

package mem

// maxYields bounds how often one request gives way to a new round, so that it
// finishes under a stream of interrupts that each free something.
const maxYields = 3

// sleeperAt returns the sleeper at a node of the queue, or zero for its head.
func sleeperAt(n node) requestIndex {
	if n == sleepersHead {
		return 0
	}
	return requestIndex(n - queueNodes)
}

func firstSleeper() requestIndex { return sleeperAt(sleepersHead.next()) }

// unsettled reports whether some sleeper has yet to be tried since the last change.
func unsettled() bool {
	return m.queue.turn != 0 || m.queue.changed && !sleepersHead.empty()
}

// rouse wakes the most urgent sleeper, if there is a round for it to run.
// Whoever stops working on the queue calls it, so no round is left undone.
func rouse() {
	if !sleepersHead.empty() {
		m.deeds.roused = sleepersHead
		owe(deedRouse)
	}
}

// rouseNext wakes the next sleeper, or leaves the one after it to another deed.
func (d *deedState) rouseNext() {
	d.roused = d.roused.next()
	switch r := sleeperAt(d.roused); {
	case r == 0 || !unsettled():
	case r.at().away:
		owe(deedRouse)
	default:
		signal(r)
	}
}

// stir notes a change that may help a sleeper.
func stir() {
	if !m.queue.changed {
		m.queue.changed = true
		rouse()
	}
}

// owes reports whether t must leave the free slots of chunk c alone for now,
// because reclaiming them might serve a sleeper that is at least as urgent. A
// caller that can reclaim will find out. Any other is turned away only if
// c is unused, and its pool's spare chunks might do.
func (t taskIndex) owes(c blockIndex, canReclaim bool) bool {
	if !unsettled() || c.chunk().kept {
		return false
	}
	first := firstSleeper().at()
	if first.priority < t.at().priority {
		return false
	}
	if canReclaim || !c.unused() {
		return canReclaim
	}
	return first.lack != 0 && first.lack <= c.pool().withSpare(m.heap.free)
}

func (r requestIndex) wake() {
	if hasGoroutines {
		m.deeds.request = r
		owe(deedWake)
	} else {
		signal(r) // now, since Exit may be about to close r
	}
}

// beginRound starts on the sleepers afresh, in place of any request that is being tried.
func beginRound() {
	m.serving.request, m.serving.phase = 0, phaseIdle
	m.queue.changed, m.queue.hopeless, m.queue.turn = false, 0, firstSleeper()
}

// yield begins a round, and reports true, if memory was let go that a sleeper
// ahead of r has not been offered yet.
func (r requestIndex) yield() bool {
	first := firstSleeper()
	if !m.queue.changed || first == 0 || first == r || m.queue.yields == maxYields {
		return false
	}
	m.queue.yields++
	beginRound()
	return true
}

func (r requestIndex) passTurn() {
	m.queue.turn = sleeperAt(r.queueNode().next())
	if m.queue.turn == 0 {
		m.queue.rounds++
	}
}

// leaveSleepers does for finish what only sleepers need.
func (r requestIndex) leaveSleepers() {
	m.queue.yields = 0
	if m.queue.turn == r {
		r.passTurn()
	}
	if m.queue.ahead == r.queueNode() || m.queue.ahead == r.waitNode() {
		m.queue.ahead = m.queue.ahead.prev()
	}
	r.waitNode().detach()
	if r.at().state == requestAsleep {
		if hasGoroutines {
			m.queue.asleep--
		}
		r.wake()
	}
}

// A new sleeper joins its pool's ring and then the queue. It walks each from
// the back, a step at a time, past those that are less urgent.

func (j *job) beginSleep() {
	r := j.request.at()
	if hasStats {
		m.totals.waits++
		r.source().at().waits++
	}
	if hasTrace {
		recordRefusal(eventWait, r.task, r.source(), r.asked())
	}
	m.queue.ahead = r.source().sleepers().prev()
	j.phase = phaseJoinPool
}

// passes moves r's walk one sleeper forward, unless it has found its place.
func (r requestIndex) passes(head, nodes node) bool {
	ahead := m.queue.ahead
	if ahead == head || requestIndex(ahead-nodes).at().priority >= r.at().priority {
		return false
	}
	m.queue.ahead = ahead.prev()
	return true
}

func (j *job) joinPool() {
	r := j.request
	if r.passes(r.at().source().sleepers(), waitNodes) {
		return
	}
	r.waitNode().follow(m.queue.ahead)
	m.queue.ahead = sleepersHead.prev()
	j.phase = phaseJoinQueue
}

func (j *job) joinQueue() {
	r := j.request
	if r.passes(sleepersHead, queueNodes) {
		return
	}
	r.queueNode().detach()
	r.queueNode().follow(m.queue.ahead)
	r.at().state = requestAsleep
	if hasGoroutines {
		m.queue.asleep++
	}
	m.queue.yields = 0
	j.request, j.phase = 0, phaseIdle
}
