//mmgen:file hasHeap

package mem

// A request is a Get, Alloc or NewPool that could not be served at once. It is
// kept in the manager, so that any task can work on it and Exit can cancel it.
type request struct {
	result Buf // or the Pool
	//mmgen:if hasSleep
	lack offset // the bytes of heap that it was last found to need
	wish
	task taskIndex // who gets the memory
	//mmgen:if hasHooks
	thread taskIndex    // who made the call, which for System is somebody else
	next   requestIndex // in the unused list
	state  requestState
	err    errorCode
	//mmgen:if hasSleep
	patient bool // would rather sleep than fail
	//mmgen:if hasSleep
	away bool // its caller is in the low-memory hook, and may never come back
	//mmgen:if hasSleep
	priority uint8
}

// A wish is what a request asks for.
type wish struct {
	size offset // bytes of a block, or of each buffer of a new pool
	//mmgen:if hasTaskPools
	buffers offset
	pool    poolIndex // to get a buffer from, or the one being made
	kind    wishKind
}

type wishKind uint8

const (
	wishBuffer wishKind = iota
	wishBlock
	//mmgen:if hasTaskPools
	wishPool
)

type requestState uint8

const (
	requestUnused requestState = iota
	requestFresh               // not tried yet
	//mmgen:if hasSleep
	requestAsleep // refused, and waiting for a change
	requestDone   // its caller has yet to see the outcome
)

func initRequests() {
	for r := requestIndex(requestSlots - 1); r != 0; r-- {
		r.close()
	}
}

func (r requestIndex) queueNode() node { return queueNodes + node(r) }
func (r requestIndex) waitNode() node  { return waitNodes + node(r) }

// following returns the next entry of the table, in a circle.
func (r requestIndex) following() requestIndex {
	if r == requestSlots-1 {
		return 1
	}
	return r + 1
}

// caller returns the task whose Exit cancels the request.
func (r *request) caller() taskIndex {
	if hasHooks {
		return r.thread
	}
	return r.task
}

// need returns the bytes of heap that would serve w.
func (w *wish) need() offset {
	if w.kind == wishBuffer {
		return w.pool.growth()
	}
	if hasTaskPools && w.kind == wishPool {
		return w.poolStride() * w.buffers
	}
	return span(w.size)
}

// asked returns the bytes that the caller asked for.
func (w *wish) asked() offset {
	if w.kind == wishBuffer {
		return w.pool.at().size
	}
	if hasTaskPools && w.kind == wishPool {
		return w.size * w.buffers
	}
	return w.size - canaryBytes
}

// open queues a request of t's, made by the given caller.
func (t Task) open(by Task, p Pool, want wish, w Wait) (requestIndex, errorCode) {
	switch {
	case !t.alive() || hasHooks && !by.alive():
		return 0, ErrTask
	case want.kind == wishBuffer && !p.live():
		return 0, ErrStale
	case hasQuotas && want.kind == wishBlock && !t.slot().affords(want.asked()):
		return 0, ErrQuota
	case m.queue.unused == 0:
		return 0, ErrLimit
	}
	r := m.queue.unused
	self := r.at()
	m.queue.unused = self.next
	self.wish, self.task, self.state, self.result = want, t.slot(), requestFresh, 0
	self.pool = p.index()
	if hasHooks {
		self.thread = by.slot()
	}
	if hasSleep {
		self.patient, self.away, self.priority = w != NoWait, false, by.slot().at().priority
	}
	if hasTaskPools && self.pool >= firstTaskPool {
		self.pool.made().requests++
	}
	by.slot().at().requests++
	r.queueNode().follow(freshHead.prev())
	attend()
	return r, 0
}

// end settles r's outcome.
func (r requestIndex) end(err errorCode) {
	r.at().err, m.deeds.request = err, r
	owe(deedFinish)
}

// finish takes r out of the queues, and wakes its caller.
//
//go:noinline
func (r requestIndex) finish() {
	self := r.at()
	if m.serving.request == r {
		m.serving.request, m.serving.phase = 0, phaseIdle
	}
	if hasSleep {
		r.leaveSleepers()
	}
	r.queueNode().detach()
	if hasTaskPools && self.pool >= firstTaskPool {
		self.pool.made().requests--
	}
	self.state = requestDone
	relax()
}

// disown cancels r for a caller that is ending.
func (r requestIndex) disown() {
	self := r.at()
	if self.state != requestDone {
		self.err = ErrTask
		r.finish()
	}
	self.caller().at().requests--
	self.task = 0
	if hasHooks {
		self.thread = 0
	}
	if callersDie || hasSleep && self.away {
		r.close()
	}
}

func (r requestIndex) close() {
	self := r.at()
	if self.caller() != 0 {
		self.caller().at().requests--
	}
	self.task, self.state, self.next = 0, requestUnused, m.queue.unused
	if hasHooks {
		self.thread = 0
	}
	m.queue.unused = r
}
