//mmgen:file hasSleep

package mem

import "time"

// WaitFor returns the shortest Wait that lasts d. It is never Forever.
//
//mmgen:if hasGoroutines
func WaitFor(d time.Duration) Wait {
	return Wait((min(max(d, 0), time.Duration(Forever-1)*time.Millisecond) + time.Millisecond - 1) / time.Millisecond)
}

// A timeLimit is the Wait of a call. The clock starts when the call first lets go of the lock.
type timeLimit struct {
	until deadline
	wait  Wait
	//mmgen:if hasHeap
	steps uint32
}

// pause is like the function pause, and now and then looks at the clock.
//
//mmgen:if hasHeap
//go:noinline
func (l *timeLimit) pause(s lockState) (_ lockState, late bool) {
	if l.wait == NoWait || l.wait == Forever && l.steps != 0 {
		return pause(s), false
	}
	if l.steps++; l.steps%16 != 1 {
		return pause(s), false
	}
	leave(s)
	if l.steps == 1 {
		l.until = deadlineIn(l.wait)
	} else {
		late = l.until.passed()
	}
	return enter(), late
}

// sleepFor queues a request of t's, and sleeps until it has an outcome or the time is up.
func (t Task) sleepFor(s lockState, w want, p patience, limit *timeLimit) (lockState, handle, errorCode) {
	by := t
	if hasHeap {
		s, _ = limit.pause(s)
	} else {
		leave(s)
		limit.until = deadlineIn(limit.wait)
		s = enter()
	}
	if hasHooks {
		leave(s)
		by = caller(t)
		s = enter()
	}
	var at position
	for ; ; s = pause(s) {
		switch {
		case !t.alive() || hasHooks && !by.alive():
			return s, 0, ErrTask
		case hasStatic && w.pool.ready():
			return s, w.pool.take(t.slot()), 0
		case hasHeap && w.neverFits():
			return s, 0, ErrSize
		case hasGoroutines && m.queue.unused == 0 && m.queue.asleep < requestSlots-1:
			// Some request is about to be closed by a goroutine that has yet to run.
			leave(s)
			nap()
			s = enter()
		case m.queue.unused == 0:
			return s, 0, limitTasks.reached()
		case at.seek(w.pool, by.slot().waiter().priority):
			r := request(m.queue.unused)
			m.queue.unused = linkRef(r.at().result)
			*r.at() = requestRecord{want: w, err: ErrTimeout, task: t.slot()}
			if hasHooks {
				r.at().thread = by.slot()
			}
			by.slot().waiter().requests++
			r.enqueue(at, by.slot().waiter().priority)
			if hasStats || hasTrace {
				t.slot().watchWait(w.pool, w.bytes())
			}
			if hasHeap {
				if s = pause(s); by.alive() && r.waiting() {
					r.joinRound()
				}
			}
			return r.await(pause(s), t, by, w, p, limit)
		}
	}
}

// await waits for r's outcome, and closes r. Once by has ended, r may be somebody else's.
func (r request) await(s lockState, t, by Task, w want, p patience, limit *timeLimit) (lockState, handle, errorCode) {
	if hook := lowMemoryHook; hook != nil && by.alive() && r.waiting() {
		r.at().inHook = true
		asked := int(w.bytes())
		leave(wakeServer(s))
		hook(t, asked)
		if s = enter(); !by.alive() {
			return s, 0, ErrTask // and Exit closes r
		}
		r.at().inHook = false
	}
	for late := false; !late && by.alive() && r.waiting(); {
		leave(wakeServer(s))
		if hasGoroutines && p.ctx != nil {
			late = sleepUnder(p.ctx, r)
		} else {
			late = sleep(r, &limit.until)
		}
		s = enter()
		// An interrupt handler cannot do this work, so it is left to a sleeper.
		if hasHeap {
			s = r.serveRound(s, by, limit)
		} else if hasGarbageFree {
			s, _ = collect(s)
		}
	}
	h, err := handle(r.at().result), r.at().err
	if by.alive() || !callersDie {
		r.dequeue()
		r.close()
	}
	if !by.alive() {
		return s, 0, ErrTask
	}
	return s, h, err
}

// wakeServer wakes a sleeper if there is work to do for them. Whoever makes such
// work, or stops doing it, calls this.
//
//go:noinline
func wakeServer(s lockState) lockState {
	//mmgen:if hasHeap
	passed := 0
	for r := firstSleeper(); r != 0 && workForSleepers(); {
		if !r.at().inHook && (!hasHeap || r.worthWaking(&passed)) {
			signal(r)
			break
		}
		if s = pause(s); sleepers().alone(r) {
			r = 0
		}
		r = sleepers().next(r)
	}
	return s
}

func workForSleepers() bool {
	if hasHeap {
		return m.round.active
	}
	return hasGarbageFree && garbage()
}

// cancelRequests ends the sleeping calls of a task that has ended.
func (t Task) cancelRequests(s lockState) lockState {
	slot := t.slot()
	for r := request(1); r < requestSlots && t.ended() && slot.waiter().requests != 0; r++ {
		if s = pause(s); t.ended() && *r.caller() == slot {
			r.dequeue()
			signal(r)
			r.disown()
			if callersDie || r.at().inHook {
				r.close()
			}
			s = pause(s)
		}
	}
	return s
}

// SetPriority changes t's priority. If t sleeps, it goes behind those that are as
// urgent as it is now. System gets ErrLimit.
// Constant time, or linear in the tasks if t sleeps. Not for interrupt handlers.
func (t Task) SetPriority(priority uint8) error {
	s, slot := enter(), t.slot()
	err := t.unless(0)
	if err == 0 && t == System {
		err = ErrLimit
	}
	if err == 0 {
		slot.waiter().priority = priority
	}
	var at position
	for r := request(1); err == 0 && r < requestSlots && slot.waiter().requests != 0; {
		if s = pause(s); !t.alive() {
			break
		}
		priority = slot.waiter().priority // another call may have changed it again
		switch {
		case *r.caller() != slot || !r.waiting() || r.at().priority == priority:
			r++
		case at.seek(r.at().pool, priority):
			if r.requeue(at, priority); hasHeap {
				s = wakeServer(pause(s))
			}
		}
	}
	leave(s)
	return err.orNil()
}

// requeue puts r at a position, which may be just before r itself.
func (r request) requeue(at position, priority uint8) {
	if at.all == r {
		at.all = sleepers().next(r)
	}
	if !onePool && at.pool == r {
		at.pool = poolSleepers().next(r)
	}
	r.dequeue()
	r.enqueue(at, priority)
	if hasHeap {
		reconsider()
	}
}
