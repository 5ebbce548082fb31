//mmgen:file hasSleep

package mem

// SetPriority changes t's priority. If t sleeps, it goes behind the sleepers that are
// as urgent as it is now. System gets ErrLimit.
// Constant time, or linear in the tasks if t sleeps. Not for interrupt handlers.
func (t Task) SetPriority(priority uint8) error {
	s := enter()
	err := t.errIfEndedOrSystem()
	if err == 0 {
		t.slot().waiter().priority = priority
		for r := sleeper(1); r < sleeperSlots && t.alive() && t.slot().sleeps(); r++ {
			s = t.reorder(s, r)
			s = pause(s)
		}
	}
	leave(s)
	return err.orNil()
}

// reorder puts r in the place for t's priority, if it is a call of t's.
func (t Task) reorder(s lockState, r sleeper) lockState {
	var at position
	for t.alive() && *r.owner() == t.slot() && r.waiting() {
		priority := t.slot().waiter().priority // Another call may have changed it again.
		if r.at().priority == priority {
			break
		}
		found := at.seek(r.at().pool, priority)
		if found {
			r.requeue(at, priority)
		}
		s = pause(s)
	}
	return s
}

// requeue puts r at a position, which may be just before r itself.
func (r sleeper) requeue(at position, priority uint8) {
	if at.all == r {
		at.all = r.next()
	}
	if !onePool && at.pool == r {
		at.pool = poolSleepers().next(r)
	}
	r.dequeue()
	r.enqueue(at, priority)
}
