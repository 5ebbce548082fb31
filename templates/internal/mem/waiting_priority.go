//mmgen:file hasSleep

package mem

// SetPriority changes t's priority. If t sleeps and the priority is a new one, it goes behind the sleepers that are
// as urgent as it is now. System gets ErrLimit.
// Constant time, or linear in the tasks if t sleeps. Not for interrupt handlers.
func (t Task) SetPriority(priority uint8) error {
	s := enter()
	err := t.errIfEndedOrSystem()
	if err == 0 {
		t.slot().waiter().priority = priority
		for sl := sleeper(1); sl < sleeperSlots && t.alive() && t.slot().sleeps(); sl++ {
			s = t.reorder(s, sl)
			s = pause(s)
		}
	}
	leave(s)
	return err.orNil()
}

// reorder puts sl in the place for t's priority, if it is a call of t's.
func (t Task) reorder(s lockState, sl sleeper) lockState {
	var at position
	for t.alive() && *sl.owner() == t.slot() && sl.waiting() {
		priority := t.slot().waiter().priority // Another call may have changed it again.
		if sl.at().priority == priority {
			break
		}
		found := at.seek(&sl.at().request, priority)
		if found {
			sl.rejoin(at, priority)
		}
		s = pause(s)
	}
	return s
}

// rejoin puts sl at a position, which may be just before sl itself.
func (sl sleeper) rejoin(at position, priority uint8) {
	if at.all == sl {
		at.all = sl.next()
	}
	if !onePool && at.inPool == sl {
		at.inPool = poolSleepers().next(sl)
	}
	sl.quit()
	sl.join(at, priority)
}
