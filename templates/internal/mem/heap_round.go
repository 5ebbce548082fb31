//mmgen:file hasHeap && hasSleep

package mem

// After a change that may help them, the sleepers get a round: each is tried in turn,
// the most urgent first. A sleeper is woken to run it, and a newcomer that needs heap
// runs it before its own attempt, or else queues up.
type round struct {
	active   bool  // a round is under way or due
	due      bool  // something has changed since the last one began
	restarts uint8 // of this one
	// Nobody less urgent than bar may take heap. nextBar is the same for this round so far.
	//mmgen:if strictOrder
	bar, nextBar uint8
	// No sleeper needs less heap than least. nextLeast is the same for this round so far.
	least, nextLeast offset
	turn             request // zero between rounds
	count            uint32  // rounds that have ended
	attempt          attempt // for turn
}

// tellSleepers is changed for when there are any. It wakes nobody unless the room could serve somebody.
//
//go:noinline
func tellSleepers(s lockState, p poolIndex) lockState {
	m.heap.known &= knownSpare
	if hasChunks && p != 0 && p.spareBytes() != 0 {
		m.heap.known = 0
	}
	if !m.round.active && room() < m.round.least {
		return s
	}
	m.round.active, m.round.due = true, true
	return wakeServer(pause(s))
}

// callRound asks for a round in which every sleeper is tried, whatever it needs.
func callRound() {
	if q := &m.round; firstSleeper() != 0 {
		q.active, q.due, q.least, q.nextLeast = true, true, 0, 0
	}
}

// outOfReach reports whether r need not even be tried.
func (r request) outOfReach() bool { return m.round.least != 0 && r.at().need > room() }

// worthWaking passes over a few sleepers that cannot be served. The one after them is woken
// in any case: it is at least as urgent as whoever can be.
func (r request) worthWaking(passed *int) bool {
	*passed++
	return !r.outOfReach() || *passed > 4 || sleepers().next(r) == 0
}

// joinRound is for a new sleeper. Memory may have been let go since its attempt failed.
func (r request) joinRound() {
	q := &m.round
	if !q.active && sleepers().prev(r) == sleepers().next(r) {
		q.least = never
	}
	need, align, err := r.at().lacks()
	r.lacks(need)
	q.least = min(q.least, need)
	if strictOrder {
		q.bar = max(q.bar, q.nextBar)
	}
	switch {
	case hasGarbageFree && garbage() || hasSlabs && r.at().cell != 0:
		callRound()
	case q.active && sleepers().next(r) == 0: // the round will come to it
	case need != never && (err != 0 || need == 0 || resized && r.at().grows != 0 || !hopeless(need, align)):
		callRound()
	}
}

// lacks notes the heap that r was found to need.
func (r request) lacks(need offset) {
	r.at().need = need
	m.round.nextLeast = min(m.round.nextLeast, need)
	if strictOrder && need != 0 && need != never {
		m.round.nextBar = max(m.round.nextBar, r.at().priority)
	}
}

// leaveRound is for a sleeper that is about to leave the queue.
func (r request) leaveRound() {
	q := &m.round
	if strictOrder || hasTaskPools && r.at().pool >= firstTaskPool {
		callRound() // it may have held up others, or kept a pool from going
	}
	switch {
	case sleepers().prev(r) == sleepers().next(r):
		q.active, q.due, q.restarts, q.turn = false, false, 0, 0
		if strictOrder {
			q.bar, q.nextBar = 0, 0
		}
	case q.turn == r:
		q.pass(sleepers().next(r))
	}
}

// pass gives the turn to a sleeper, or with none ends a round in which all were tried.
func (q *round) pass(to request) {
	if q.turn = to; to != 0 {
		q.attempt.task = 0 // for serveSleeper to begin
		return
	}
	q.least = q.nextLeast
	if strictOrder {
		q.bar = q.nextBar
	}
	q.end()
}

func (q *round) end() {
	q.active, q.restarts, q.turn = q.due, 0, 0
	q.count++
}

// serveSleeper takes one step of the round, when no job is under way.
//
//go:noinline
func serveSleeper(s lockState) lockState {
	q := &m.round
	switch r := q.turn; {
	case r != 0 && !r.waiting(): // it was served in the last step
		r.dequeue()
		signal(r)
	case r == 0 || q.mustRestart():
		q.due, q.nextLeast = false, never
		q.restarts++
		if strictOrder {
			q.nextBar = 0
		}
		q.pass(firstSleeper())
	case room() < q.least:
		q.end()
	case r.outOfReach():
		r.lacks(r.at().need)
		q.pass(sleepers().next(r))
	case q.attempt.task == 0:
		q.attempt = attempt{want: r.at().want, task: r.at().task.task()}
		if hasSlabs {
			q.attempt.stage = stageCombing
		}
		if strictOrder {
			q.attempt.barred = r.at().priority < q.nextBar
		}
	default:
		return tryTurn(s)
	}
	return s
}

// mustRestart lets the more urgent have the first look at a change. But a stream of changes must not keep the round from ending.
func (q *round) mustRestart() bool { return q.due && q.restarts < 4 && q.turn != firstSleeper() }

// tryTurn takes a step for the sleeper whose turn it is, in a section of its own.
//
//go:noinline
func tryTurn(s lockState) lockState {
	s = pause(s)
	r, a := m.round.turn, &m.round.attempt
	if r == 0 || a.task == 0 || a.done || m.heap.serving.phase != phaseIdle || m.round.mustRestart() {
		return s
	}
	switch a.try(true); {
	case !a.done:
	case a.err == ErrNoMemory || a.err == ErrLimit:
		r.lacks(a.need)
		m.round.pass(sleepers().next(r))
	default:
		r.at().result, r.at().err, r.at().need = handleRef(a.result), a.err, 0
		poolSleepers().remove(r)
	}
	return s
}

// serveRound is what a sleeper does when it wakes: it ends the round, unless it is served first.
func (r request) serveRound(s lockState, by Task, limit *timeLimit) lockState {
	late := false
	for count := m.round.count; !late && by.alive() && r.waiting() && m.round.active && m.round.count == count; {
		if j := &m.heap.serving; j.phase != phaseIdle {
			s = j.step(s)
		} else {
			s = serveSleeper(s)
		}
		s, late = limit.pause(s)
	}
	if late && m.round.turn == r {
		m.round.attempt.dropJob()
	}
	return s
}

// queuesUp reports whether a should join the queue at once, and leave the round to the sleeper that
// has been woken for it. It would be served last either way. Under overload this lets what tasks free
// add up to gaps.
// {hasCompaction} Serving a sleeper at the first byte would mean sliding half the heap for each.
func (a *attempt) queuesUp() bool {
	if !m.round.active || m.queue.unused == 0 || sleepers().prev(0).at().priority < a.task.slot().waiter().priority {
		return false
	}
	_, _, err := a.lacks()
	return err != ErrLimit && a.valid()
}

// yieldsToSleepers reports whether a must leave its pool alone until the round has ended, since
// that might give the memory to a sleeper that is at least as urgent. A caller that can reclaim
// will find out. Any other is turned away only if the pool's spare chunks might do.
//
//mmgen:if hasChunks
func (a *attempt) yieldsToSleepers(canReclaim bool) bool {
	if !m.round.active {
		return false
	}
	b, first := *a.pool.source(), firstSleeper().at()
	switch {
	case b == 0 || a.pool.hasSleepers():
		return true
	case b.reserved() || first.priority < a.task.slot().waiter().priority:
		return false
	}
	return canReclaim || b.spare() && first.need != 0 && uint32(first.need) <= uint32(m.heap.free)+a.pool.spareBytes()
}

//mmgen:if strictOrder
func (t taskIndex) barred() bool { return t.waiter().priority < max(m.round.bar, m.round.nextBar) }
