//mmgen:file hasSleep

package mem

import "time"

// WaitFor returns the shortest Wait that lasts d. It is never Forever.
//
//mmgen:if hasGoroutines
func WaitFor(d time.Duration) Wait {
	d = min(max(d, 0), time.Duration(Forever-1)*time.Millisecond)
	return Wait((d + time.Millisecond - 1) / time.Millisecond)
}

// setDeadline must run without the lock.
// {hasHooks} It also finds out whose thread is making the call.
func (c *call) setDeadline() {
	if hasHooks {
		c.thread = c.task
	}
	if c.wait != NoWait {
		c.until = deadlineIn(c.wait)
		if hasHooks {
			c.thread = threadOf(c.task)
		}
	}
}

// owner returns the task whose Exit cancels c.
func (c *call) owner() Task {
	if hasHooks {
		return c.thread
	}
	return c.task
}

// joinAndSleep makes c a sleeper, and returns once it has an outcome or its time is up.
func (c *call) joinAndSleep(s lockState, r *request) (lockState, handle, errorCode) {
	var at position
	for {
		s = pause(s)
		priority := c.owner().slot().waiter().priority
		switch {
		case !c.owner().mayAsk():
			return s, 0, c.owner().errIfMayNotAsk()
		case r.cannotBePrepaid():
			return s, 0, ErrQuota
		case r.neverFits():
			return s, 0, ErrSize
		case hasStatic && !r.isForQueue() && r.pool.hasFreeBit():
			// A buffer has come back since the caller looked, and found no sleeper to go to.
			return s, r.pool.take(r.task), 0
		case hasGoroutines && m.waitList.unused == 0 && m.waitList.length < sleeperSlots-1:
			// A goroutine that has been woken is about to give its record back.
			leave(s)
			nap()
			late := c.late()
			s = enter()
			if late {
				return s, 0, ErrTimeout
			}
			continue
		case m.waitList.unused == 0:
			return s, 0, limitTasks.reached()
		}
		found := at.seek(r, priority)
		if found {
			self := newSleeper(r, c.owner().slot())
			self.afterNewSleeper()
			self.join(at, priority)
			return c.await(s, self, r)
		}
	}
}

// await waits for the outcome of c's own sleeper, and gives up the record.
// If c's owner ends meanwhile, the record may be recycled at any pause. So c tests its owner before each use.
// It then returns ErrTask even if it had been served, and what it was given is garbage.
func (c *call) await(s lockState, self sleeper, r *request) (lockState, handle, errorCode) {
	s = pause(s)
	s = c.reportLowMemory(s, self)
	for late := false; !late && c.stillWaits(self); {
		self.at().state = asleep
		leave(passOnWork(s)) // If work is due, this may signal self, and then the sleep ends at once.
		late = c.sleep(self)
		s = enter()
		c.getUp(self)
		if !late && c.stillWaits(self) {
			s = c.workAsServer(s, self)
		}
	}
	if !c.owner().alive() {
		return s, 0, ErrTask
	}
	h, err := handle(self.at().result), self.at().err
	self.passOutcomeTo(r)
	self.quit()
	self.recycle()
	return s, h, err
}

// reportLowMemory calls the function that OnLowMemory has set, for a call that is about to sleep.
func (c *call) reportLowMemory(s lockState, self sleeper) lockState {
	hook := lowMemoryHook
	if hook == nil || !c.stillWaits(self) || self.at().isForQueue() {
		return s
	}
	self.at().state = inHook
	size := int(self.at().bytes())
	leave(passOnWork(s))
	// This calls the program's own code.
	hook(c.task, size)
	return enter()
}

// getUp is for a call that has come out of sleep.
func (c *call) getUp(self sleeper) {
	switch {
	case c.owner().alive():
		self.at().state = awake
	case !callersDie:
		// The port was using the record, so Exit has left it for this call to recycle.
		self.quit()
		self.recycle()
	}
}

// noteLeakHook sets the state of a server before and after it collects, since that may run the leak hook.
//
//mmgen:if hasGarbageFree
func (c *call) noteLeakHook(self sleeper, state sleeperState) {
	if leakHook != nil && self != 0 && c.owner().alive() {
		self.at().state = state
	}
}

func (c *call) stillWaits(self sleeper) bool { return c.owner().alive() && self.waiting() }

// sleep returns once self is signalled, or earlier. It reports whether c's time is up. It runs without the lock.
func (c *call) sleep(self sleeper) (late bool) {
	if hasGoroutines && c.hasContext() {
		return sleepUnder(c.ctx, self)
	}
	return sleep(self, &c.until)
}

// late reports whether the time of a call that may wait is up. It must run without the lock.
func (c *call) late() bool {
	if hasGoroutines && c.hasContext() {
		return c.ctx.Err() != nil
	}
	return c.until.passed()
}

// wakeServer wakes the most urgent sleeper if there is work to do for the sleepers.
// It passes over those that are in a hook. If that sleeper is awake or has been woken already, nobody
// else is woken. The rest are no more urgent than it is, so they can wait for it.
//
//go:noinline
func wakeServer(s lockState) lockState {
	// At most sleeperSlots-1 passes, unless it is interrupted.
	for sl := firstSleeper(); sl != 0 && workForSleepers(); sl = sl.next() {
		if sl.at().state != inHook {
			sl.wake()
			break
		}
		s = pause(s)
		if !sl.waiting() {
			sl = 0 // It has left the wait list, so the walk starts again from the head.
		}
	}
	return s
}

// dismissSleepers ends the sleeping calls of a task that has ended.
func (t Task) dismissSleepers(s lockState) lockState {
	if !t.ended() {
		return s
	}
	for sl := t.latestSleeper(); t.ended() && t.slot().sleeps(); sl = sl.nextRecord() {
		if *sl.owner() == t.slot() {
			sl.dismiss()
		}
		s = pause(s)
	}
	return s
}

// dismiss takes sl out of the wait list, wakes it and recycles it.
// {!inC} But a goroutine that is in the port's sleep is sure to come back, and recycles the record then.
func (sl sleeper) dismiss() {
	sl.quit()
	sl.wake()
	sl.disown()
	if callersDie || sl.at().state != woken {
		sl.recycle()
	}
}

// cancelSleepers ends the sleeping calls of a task that has been canceled.
func (t Task) cancelSleepers(s lockState) lockState {
	sl := t.latestSleeper()
	for n := 1; n < sleeperSlots && t.alive() && t.slot().sleeps(); n++ {
		if *sl.owner() == t.slot() && sl.waiting() {
			sl.finish(0, ErrCanceled)
		}
		if *sl.owner() == t.slot() && t.slot().waiter().calls == 1 {
			break
		}
		sl = sl.nextRecord()
		s = pause(s)
	}
	return s
}

// latestSleeper is where a walk over the records finds t's call at once, unless t sleeps in several.
func (t Task) latestSleeper() sleeper { return sleeper(t.slot().waiter().latest) }

// nextRecord goes round the table of records.
func (sl sleeper) nextRecord() sleeper {
	if sl == sleeperSlots-1 {
		return 1
	}
	return sl + 1
}
