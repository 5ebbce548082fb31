//mmgen:file hasHeap

package mem

// lowMemoryHook lies outside m, where a garbage collector can see it.
var lowMemoryHook func(t Task, size int)

// OnLowMemory sets a function to call when reclaiming could not serve a Get,
// Alloc or NewPool of size bytes, before that call sleeps or fails. It runs in
// the task that asked, without the lock, and may free memory; a call that was
// going to sleep is then served, for it has its place in the queue already.
// Nil removes it. Set it before tasks start.
func OnLowMemory(f func(t Task, size int)) { lowMemoryHook = f }

// await queues a request, and works and sleeps until it has an outcome.
func (t Task) await(p Pool, want wish, w Wait) (Buf, error) {
	by := t
	if hasHooks {
		by = caller(t)
	}
	s := enter()
	for hasGoroutines && m.queue.unused == 0 && m.queue.asleep < requestSlots-1 {
		// Some request is about to be closed by a goroutine that has yet to run.
		leave(s)
		nap()
		s = enter()
	}
	r, err := t.open(by, p, want, w)
	if err != 0 {
		leave(s)
		return 0, err
	}
	asked := r.at().asked()
	// If by has ended, r may be somebody else's by now.
	for s = pause(s); by.alive() && r.at().state == requestFresh; s = pause(s) {
		serve()
	}
	if hasSleep && r.asleep(by) && lowMemoryHook != nil {
		r.at().away = true
		rouse()
		leave(s)
		lowMemoryHook(t, int(asked))
		if s = enter(); !by.alive() {
			leave(s)
			return 0, ErrTask // and Exit has closed r
		}
		r.at().away = false
	}
	if hasSleep && r.asleep(by) {
		s = r.doze(s, by, w)
	}
	b, err := r.conclude(by, asked)
	if hasSleep {
		rouse()
	}
	leave(s)
	if err == ErrNoMemory && lowMemoryHook != nil {
		lowMemoryHook(t, int(asked))
	}
	return b, err.orNil()
}

// conclude reads the outcome of r, and closes it.
func (r requestIndex) conclude(by Task, asked offset) (Buf, errorCode) {
	if !by.alive() {
		if !callersDie {
			r.close()
		}
		return 0, ErrTask
	}
	self := r.at()
	if (hasStats || hasTrace) && (self.err.scarce() || self.err == ErrTimeout) {
		self.task.refused(self.source(), asked)
	}
	b, err := self.result, self.err
	r.close()
	return b, err
}

// source returns the pool that w wants a buffer from, or zero.
func (w *wish) source() poolIndex {
	if w.kind == wishBuffer {
		return w.pool
	}
	return 0
}

// refused counts a request, to a pool or else to the heap, that got nothing.
//
//mmgen:if hasStats || hasTrace
func (t taskIndex) refused(p poolIndex, size offset) {
	if hasStats {
		m.totals.refused++
		p.at().refused++
	}
	if hasTrace {
		recordRefusal(eventRefuse, t, p, size)
	}
}

//mmgen:if hasSleep
func (r requestIndex) asleep(by Task) bool { return by.alive() && r.at().state == requestAsleep }

// doze sleeps until r is done. It is woken as well when something has changed,
// since an interrupt handler cannot reclaim, and then tries every sleeper once.
//
//mmgen:if hasSleep
func (r requestIndex) doze(s lockState, by Task, w Wait) lockState {
	leave(s)
	until := deadlineIn(w)
	for s = enter(); r.asleep(by); {
		rouse()
		leave(s)
		expired := sleep(r, &until)
		s = enter()
		for round := m.queue.rounds; r.asleep(by) && unsettled() && m.queue.rounds == round; s = pause(s) {
			serve()
		}
		if expired && r.asleep(by) {
			r.end(ErrTimeout)
			m.queue.changed = true // its job may have made room for another
			rouse()
			s = pause(s)
		}
	}
	return s
}
