//mmgen:file hasSleep

// This layer lets a call sleep until there is memory for it.
//
// A call that sleeps is a sleeper. Its request is kept in the manager, so that other tasks can
// serve it, and so that Exit can cancel it. A buffer that is freed goes straight to the most
// urgent sleeper on its pool, which wakes with the buffer already its own.
//
// {hasHeap || hasGarbageFree} Some memory can reach a sleeper only after work that takes too long for an interrupt
// {hasHeap} handler, such as making a gap. So whoever causes such work only wakes the most urgent
// {!hasHeap && hasGarbageFree} handler, which is collecting garbage. So whoever causes such work only wakes the most urgent
// {hasHeap || hasGarbageFree} sleeper. That one is the server: it does the work for all of them, until it is served itself.
// {hasHeap || hasGarbageFree} If work is left when it returns or is killed, the next sleeper is woken to take over.
// {hasHeap} A newcomer that needs heap does the same work first, even with NoWait, so that it takes nothing ahead of them.
// {hasHeap} The comment above sleeperWatch, in the heap's file, shows why no wake-up is lost.
// {hasHeap || hasGarbageFree}
// These invariants hold whenever the lock is free:
//   - The wait list is in order of priority, and among equals in order of arrival.
//   - A sleeper gets its outcome, leaves the wait list and is woken in one section. So a wait never
//     ends with both a buffer and an error, and no kill can lose a buffer or its wake-up.
// {hasHooks}     But what a thread asks for in System's name stays System's, even if that thread is killed before it has the Buf.

package mem

// A sleeper is the number of a record in the wait list. Zero is no sleeper.
type sleeper uint32

type sleeperRecord struct {
	request
	//mmgen:if hasHeap
	ticket uint32    // tells this use of the record from the next
	result handleRef // in an unused record, the next unused one
	err    errorCode // ErrTimeout until there is an outcome
	//mmgen:if hasHooks
	thread taskIndex // whose thread made the call, which differs if the request is System's
	state  sleeperState
}

// A sleeperState says what the call that owns a record is doing. A call recycles its own record when it returns.
// {inC} If its task ends first, Exit does that, since a thread that is killed never comes back.
// {!inC} If its task ends first, the state decides who does that.
// {!inC}
// {!inC}	state    to make it look at its record   if its task ends, the record is recycled
// {!inC}	awake    nothing is needed               by Exit
// {!inC}	asleep   it is signalled, and so woken   by the call, once it has been woken
// {!inC}	woken    nothing is needed               by the call, in getUp, since the port is still using it
// {!inC}	inHook   it cannot be made to            by Exit
type sleeperState uint8

const (
	awake  sleeperState = iota // it is in the manager's code
	asleep                     // it is in sleep, and needs a signal
	woken                      // it has had its signal, and has not come out of sleep yet
	inHook                     // it is in a function of the program's, which may itself wait, or never return
)

// {onePool} The wait list is one ring of sleepers.
// {!onePool} Each sleeper is in two lists: that of all sleepers, and that of its pool.
// {hasHeap} Pool 0 stands for the heap.
type waitList struct {
	unused linkRef // the first unused record
	//mmgen:if hasGoroutines
	length linkRef // how many sleepers are in the lists
	all    [ringSlots]link
	//mmgen:if !onePool
	byPool   [sleeperSlots + poolSlots]link
	waiters  [taskSlots]waiter
	sleepers [sleeperSlots - 1]sleeperRecord
}

// A waiter is what this layer adds to a task.
type waiter struct {
	priority uint8
	calls    linkRef // how many records it has in use
	latest   linkRef // the last that it took, where a search for them starts
}

//go:nobounds
func (sl sleeper) at() *sleeperRecord { return &m.waitList.sleepers[sl-1] }

//go:nobounds
func (t taskIndex) waiter() *waiter { return &m.waitList.waiters[t] }

// allSleepers returns the list of all sleepers, whose head is entry 0.
func allSleepers() rings { return m.waitList.all[:] }

func firstSleeper() sleeper      { return allSleepers().next(0) }
func (sl sleeper) next() sleeper { return allSleepers().next(sl) }

// waiting reports whether sl is in the wait list, and so has no outcome yet.
func (sl sleeper) waiting() bool { return !allSleepers().alone(sl) }

// poolSleepers returns the pools' lists, whose heads come after the sleepers' entries.
//
//mmgen:if !onePool
func poolSleepers() rings { return m.waitList.byPool[:] }

//mmgen:if !onePool
func (p poolIndex) sleepersHead() sleeper { return sleeperSlots + sleeper(p) }

// isRecord reports whether an entry of a list is a sleeper, and not its head.
func (sl sleeper) isRecord() bool { return sl != 0 && sl < sleeperSlots }

func (p poolIndex) hasSleepers() bool {
	if onePool {
		return firstSleeper() != 0
	}
	return !poolSleepers().alone(p.sleepersHead())
}

// mostUrgent returns the first sleeper of a pool that has one.
func (p poolIndex) mostUrgent() sleeper {
	if onePool {
		return firstSleeper()
	}
	return poolSleepers().next(p.sleepersHead())
}

// owner returns the slot of the task whose Exit cancels sl. It is zero if none does.
func (sl sleeper) owner() *taskIndex {
	if hasHooks {
		return &sl.at().thread
	}
	return &sl.at().task
}

func initWaitList() {
	for sl := range sleeper(ringSlots) {
		allSleepers().reset(sl)
	}
	if !onePool {
		for sl := range sleeper(sleeperSlots + poolSlots) {
			poolSleepers().reset(sl)
		}
	}
	for sl := sleeper(sleeperSlots - 1); sl != 0; sl-- {
		sl.recycle()
	}
	taskIndex(systemSlot).waiter().priority = 255
	initSleep()
}

// A position is a place in the wait list, named by the entry that comes after it.
type position struct {
	all sleeper // in the list of all sleepers
	//mmgen:if !onePool
	inPool sleeper // in the list of one pool's
}

// seek takes a position one step towards the place for a priority, and reports whether it was
// there already. It starts from the back, where a newcomer among equals belongs.
// The wait list may change between two steps.
func (at *position) seek(r *request, priority uint8) (found bool) {
	at.enterRingOf(r)
	found = stepAhead(allSleepers(), queueHeadOr(0, r), &at.all, priority)
	if onePool || r.isForQueue() {
		return found
	}
	p := r.pool
	if !at.inPool.isRecord() || at.inPool.at().pool != p {
		at.inPool = p.sleepersHead() // This is the first step, or the record has gone to another pool.
	}
	foundInPool := stepAhead(poolSleepers(), p.sleepersHead(), &at.inPool, priority)
	return found && foundInPool
}

// stepAhead takes one step of a seek along a ring. It goes towards the head, where the most urgent sleepers are.
func stepAhead(list rings, head sleeper, at *sleeper, priority uint8) (found bool) {
	if *at != head && (list.alone(*at) || at.at().priority >= priority) {
		*at = head // The sleeper that was here has left, so the search starts again.
	}
	ahead := list.prev(*at)
	if ahead == head || ahead.at().priority >= priority {
		return true
	}
	*at = ahead
	return false
}

// newSleeper takes an unused record for a request, and gives it to the task whose Exit cancels it.
func newSleeper(r *request, owner taskIndex) sleeper {
	sl := sleeper(m.waitList.unused)
	m.waitList.unused = linkRef(sl.at().result)
	sl.at().set(*r)
	sl.at().err = ErrTimeout
	sl.at().state = awake
	*sl.owner() = owner
	owner.waiter().calls++
	owner.waiter().latest = linkRef(sl)
	return sl
}

// join puts sl, which is in no list, at a position.
func (sl sleeper) join(at position, priority uint8) {
	sl.at().priority = priority
	allSleepers().insert(sl, at.all)
	if !onePool && !sl.at().isForQueue() {
		poolSleepers().insert(sl, at.inPool)
	}
	if hasGoroutines {
		m.waitList.length++
	}
	sl.afterJoin()
}

// wakeOvertaken wakes the sleeper that may just have lost the first place, which is sl or the one behind it.
// A kernel may suspend the server. So all but the first sleep only for a while at a time, and this one must begin to.
//
//mmgen:if hasHooks
func (sl sleeper) wakeOvertaken() {
	if sl != firstSleeper() {
		sl.wake()
	} else if sl.next() != 0 {
		sl.next().wake()
	}
}

// quit takes sl out of the wait list, if it is there.
//
//go:noinline
func (sl sleeper) quit() {
	if !sl.waiting() {
		return
	}
	sl.beforeQuit()
	allSleepers().remove(sl)
	if !onePool {
		poolSleepers().remove(sl)
	}
	if hasGoroutines {
		m.waitList.length--
	}
}

// disown parts sl from its owner.
func (sl sleeper) disown() {
	owner := sl.owner()
	if *owner != 0 {
		owner.waiter().calls--
		*owner = 0
	}
}

// recycle makes sl, which is in no list, an unused record.
func (sl sleeper) recycle() {
	sl.beforeRecycle()
	sl.disown()
	sl.at().result = handleRef(m.waitList.unused)
	m.waitList.unused = linkRef(sl)
}

// finish gives sl its outcome, takes it out of the wait list and wakes it.
func (sl sleeper) finish(result handle, err errorCode) {
	sl.at().result = handleRef(result)
	sl.at().err = err
	sl.quit()
	sl.wake()
}

// wake makes sure that sl looks at its record again.
func (sl sleeper) wake() {
	if sl.at().state == asleep {
		sl.at().state = woken
		signal(sl)
	}
}

// handOver gives a buffer that is being freed to the most urgent sleeper on its pool.
//
//go:noinline
func (h handle) handOver() {
	p := h.pool()
	sl := p.mostUrgent()
	h.grantTo(sl.at().task, p)
	sl.finish(h, 0)
}
