//mmgen:file hasHeap

package mem

// Each call has at most two paths. The quick one runs while nothing needs
// attention: nobody waits and nothing moves, so it need tell nobody what it did.
// The careful one handles all else, refusals too, and ends in leave.
//
// A quick path must look at the list of unused handles anyway. So that list is
// moved aside while something needs attention, and one test serves for both.

// quick reports whether the quick paths may run, and t is alive.
func (t Task) quick() bool { return *t.slot().id() == t && m.quickHandles != 0 }

// unusedHandles returns the head of the list, wherever it is now.
func unusedHandles() *handleIndex {
	if m.attention == 0 {
		return &m.quickHandles
	}
	return &m.carefulHandles
}

// attend turns the quick paths off until the matching relax.
//
//go:noinline
func attend() {
	m.carefulHandles, m.quickHandles = *unusedHandles(), 0
	m.attention++
}

func relax() {
	if m.attention--; m.attention == 0 {
		m.quickHandles = m.carefulHandles
	}
}

// leave ends a careful critical section.
func leave(s lockState) {
	if masksInterrupts {
		m.changes++
	}
	if m.errands {
		runErrands(s)
		return
	}
	unlock(s)
}

// runErrands lets go of the lock, then does what a section left to be done
// without it: at most one wake-up, and one call of each hook.
//
//go:noinline
func runErrands(s lockState) {
	m.errands = false
	leaked := m.sweep.leaked
	m.sweep.leaked.task = 0
	//mmgen:if hasGoroutines
	due := m.queue.due
	if hasGoroutines {
		m.queue.due = 0
	}
	//mmgen:if hasGuards
	fault := takeFault()
	unlock(s)
	if hasGoroutines && due != 0 {
		signal(due)
	}
	if hasGuards && fault.Kind != 0 {
		fault.report()
	}
	if leaked.task != 0 {
		leakHook(Leak{leaked.task, leaked.buf, leaked.pool, int(leaked.size)})
	}
}

// pause lets interrupts and other tasks in between two careful sections.
func pause(s lockState) lockState {
	leave(s)
	return lock()
}

// touch notes that memory was let go or unpinned, which may help a sleeper.
func touch() {
	m.touched = true
	if hasSleep && !m.queue.changed {
		m.queue.changed = true
		rouse()
	}
}
