//mmgen:file hasSleep

package mem

// A request is a call that sleeps. It is kept in the manager, so that whoever
// frees memory can hand it over, and Exit can cancel it.
// {onePool} The sleepers are a list, in order of priority.
// {!onePool} Each is in two lists, both in order of priority: that of all sleepers, and that of its pool.
// {hasHeap} Pool 0 stands for the heap.
type request uint32

type requestRecord struct {
	//mmgen:if hasHeap
	need offset // the bytes of heap that it last lacked
	want
	result handleRef
	err    errorCode // ErrTimeout until there is an outcome
	task   taskIndex // who gets the memory
	//mmgen:if hasHooks
	thread   taskIndex // who made the call, which for System is somebody else
	priority uint8
	inHook   bool // its caller is in the low-memory hook, and may never come back
}

type queue struct {
	unused linkRef // the first unused request; each has the next as its result
	//mmgen:if hasGoroutines
	asleep linkRef // how many are in the queue
	all    [requestSlots]link
	//mmgen:if !onePool
	byPool   [requestSlots + poolSlots]link
	waiters  [taskSlots]waiter
	requests [requestSlots - 1]requestRecord
}

// A waiter is what waiting adds to a task.
type waiter struct {
	priority uint8
	requests linkRef // how many it has open
}

//go:nobounds
func (r request) at() *requestRecord { return &m.queue.requests[r-1] }

//go:nobounds
func (t taskIndex) waiter() *waiter { return &m.queue.waiters[t] }

// Entry 0 is the head of all sleepers.
func sleepers() rings       { return m.queue.all[:] }
func firstSleeper() request { return sleepers().next(0) }

// The pools' heads follow the requests.
//
//mmgen:if !onePool
func poolSleepers() rings { return m.queue.byPool[:] }

//mmgen:if !onePool
func (p poolIndex) sleepersHead() request { return requestSlots + request(p) }

func (p poolIndex) hasSleepers() bool {
	if onePool {
		return firstSleeper() != 0
	}
	return !poolSleepers().alone(p.sleepersHead())
}

// waiting reports whether r has no outcome yet.
func (r request) waiting() bool {
	if onePool {
		return !sleepers().alone(r)
	}
	return !poolSleepers().alone(r)
}

// caller returns the task whose Exit cancels r, or zero if none does.
func (r request) caller() *taskIndex {
	if hasHooks {
		return &r.at().thread
	}
	return &r.at().task
}

func initQueue() {
	if onePool {
		for r := range request(requestSlots) {
			sleepers().reset(r)
		}
	} else {
		for r := range request(requestSlots + poolSlots) {
			if poolSleepers().reset(r); r < requestSlots {
				sleepers().reset(r)
			}
		}
	}
	for r := request(requestSlots - 1); r != 0; r-- {
		r.close()
	}
	taskIndex(systemSlot).waiter().priority = 255
	initSleep()
}

// A position is where a request belongs: just before this entry.
// A list is in order at every moment, so a search may be preempted or given up.
type position struct {
	all request
	//mmgen:if !onePool
	pool request
}

// seek takes at a step towards the place for a priority, and reports whether it is there.
// It starts from the back, where a newcomer among equals belongs.
func (at *position) seek(p poolIndex, priority uint8) bool {
	if onePool {
		return stepAhead(sleepers(), 0, &at.all, priority)
	}
	if at.pool-1 >= requestSlots-1 || at.pool.at().pool != p {
		at.pool = p.sleepersHead()
	}
	there := stepAhead(sleepers(), 0, &at.all, priority)
	return stepAhead(poolSleepers(), p.sleepersHead(), &at.pool, priority) && there
}

func stepAhead(list rings, head request, at *request, priority uint8) (there bool) {
	if *at != head && (list.alone(*at) || at.at().priority >= priority) {
		*at = head // it has left meanwhile
	}
	ahead := list.prev(*at)
	if ahead == head || ahead.at().priority >= priority {
		return true
	}
	*at = ahead
	return false
}

// enqueue puts r, which is in no list, at a position.
func (r request) enqueue(at position, priority uint8) {
	r.at().priority = priority
	sleepers().insert(r, at.all)
	if !onePool {
		poolSleepers().insert(r, at.pool)
	}
	if hasGoroutines {
		m.queue.asleep++
	}
}

// dequeue takes r out of the queue, if it is there.
//
//go:noinline
func (r request) dequeue() {
	if sleepers().alone(r) {
		return
	}
	if hasHeap {
		r.leaveRound()
	}
	sleepers().remove(r)
	if !onePool {
		poolSleepers().remove(r)
	}
	if hasGoroutines {
		m.queue.asleep--
	}
}

// disown parts r from its caller.
func (r request) disown() {
	if by := r.caller(); *by != 0 {
		by.waiter().requests--
		*by = 0
	}
}

func (r request) close() {
	r.disown()
	r.at().result = handleRef(m.queue.unused)
	m.queue.unused = linkRef(r)
}

// handOver gives a buffer that is being freed to the most urgent task that sleeps on its pool.
//
//go:noinline
func (h handle) handOver() {
	r := firstSleeper()
	if !onePool {
		r = poolSleepers().next(h.pool().sleepersHead())
	}
	r.at().result, r.at().err = handleRef(h.grantTo(r.at().task)), 0
	if hasTrace {
		record(eventGet, r.at().task, uint32(h), uint32(r.at().pool))
	}
	r.dequeue()
	signal(r)
}

func (c *checker) checkQueue() {
	unused := uint32(0)
	if !onePool {
		for p := range poolIndex(poolSlots) {
			c.expect(poolSleepers().linked(p.sleepersHead()), badQueue)
			c.next()
		}
	}
	for r := range request(requestSlots) {
		if c.expect(sleepers().linked(r) && (onePool || poolSleepers().linked(r)), badQueue) && r != 0 {
			c.checkRequest(r)
		}
		c.next()
	}
	for r := request(m.queue.unused); r != 0 && c.err == nil; r = request(r.at().result) {
		if unused++; r >= requestSlots || unused >= requestSlots || *r.caller() != 0 {
			c.total(false, badQueue)
			break
		}
		c.next()
	}
}

func (c *checker) checkRequest(r request) {
	self := r.at()
	if ahead := sleepers().prev(r); ahead != r {
		by := *r.caller()
		c.expect(by < taskSlots && !by.queued() && by.waiter().requests != 0, badQueue)
		c.expect(ahead == 0 || ahead.at().priority >= self.priority, badQueue)
		if hasHooks {
			c.expect(self.task == by || self.task == systemSlot, badQueue)
		}
		if onePool {
			c.expect(self.err == ErrTimeout && self.pool == 1, badQueue)
		}
	}
	if !onePool && poolSleepers().prev(r) != r {
		ahead := poolSleepers().prev(r)
		c.expect(!sleepers().alone(r) && self.err == ErrTimeout && ahead != 0, badQueue)
		c.expect(ahead == self.pool.sleepersHead() || ahead-1 < requestSlots-1 && ahead.at().pool == self.pool && ahead.at().priority >= self.priority, badQueue)
	}
}
