//mmgen:file hasHeap

package mem

// Requests are served one at a time by the job m.serving, which every task with
// a request helps along. So nobody ever waits for a preempted task.
//
// {hasSleep} After a change, the sleepers get a round: each is tried in turn, the most
// {hasSleep} urgent first. Fresh requests come after that, in order of arrival.
// {!hasSleep} They are tried in order of arrival.
type queueState struct {
	//mmgen:if hasSleep
	hopeless offset // in this round, a need this large cannot be met; zero if none is known
	//mmgen:if hasSleep
	rounds uint32 // completed
	//mmgen:if hasSleep
	ahead  node // the sleeper that a new one is being compared with
	unused requestIndex
	//mmgen:if hasSleep
	turn requestIndex // the sleeper being tried; zero between rounds
	//mmgen:if hasGoroutines
	asleep requestIndex // how many
	//mmgen:if hasSleep
	changed bool // since the last round began
	//mmgen:if hasSleep
	yields uint8 // rounds begun early since a request last left the queue
}

// serve takes one step for the requests.
func serve() {
	switch {
	case hasCompaction && m.move.kind != moveNone:
		stepMove()
	case m.serving.phase != phaseIdle:
		m.serving.step()
	case hasSleep && m.queue.turn != 0:
		m.serving.begin(m.queue.turn)
	case !freshHead.empty():
		r := requestIndex(freshHead.next() - queueNodes)
		if hasSleep && r.yield() {
			return
		}
		m.serving.begin(r)
	case hasSleep && unsettled():
		beginRound()
	}
}

// refuse ends j's work for a request that the heap cannot serve now.
func (j *job) refuse() {
	r := j.request
	switch {
	case hasSleep && r.at().state == requestAsleep:
		j.request, j.phase = 0, phaseIdle
		r.passTurn()
	case hasSleep && r.at().patient:
		j.beginSleep()
	default:
		r.end(ErrNoMemory)
	}
}

// grant ends r with what it wished for.
func (r requestIndex) grant(result Buf) {
	r.at().result = result
	r.end(0)
}
