//mmgen:file hasHeap

package mem

// Each call has at most two paths. The quick one runs while nothing needs
// attention: nobody waits and nothing moves, so it need tell nobody what it did.
// The careful one handles all else, refusals too, between enter and leave.
//
// Turning the quick paths off costs them nothing. Each must either find an unused
// handle or check a handle's range, so that list and that range are made empty.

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
func attend() {
	if m.attention == 0 {
		m.carefulHandles, m.quickHandles, m.quickSlots = m.quickHandles, 0, 0
	}
	m.attention++
}

func relax() {
	if m.attention--; m.attention == 0 {
		m.quickHandles, m.quickSlots = m.carefulHandles, handleSlots
	}
}

// enter begins a careful critical section, once no deed is due.
//
//go:noinline
func enter() lockState {
	s := lock()
	for m.deeds.due != 0 {
		if doDeed(); m.deeds.due == 0 {
			relax()
		}
		unlock(s)
		s = lock()
	}
	return s
}

// leave ends a careful critical section, and sees to the deeds that it left.
//
//go:noinline
func leave(s lockState) {
	if hasGuards {
		doAllDeeds() // so that a Fault is reported by the call that found it
	}
	if masksInterrupts {
		m.changes++
	}
	owing := m.deeds.due != 0
	if owing {
		attend()
	}
	if m.errands {
		runErrands(s)
	} else {
		unlock(s)
	}
	if owing {
		unlock(enter())
	}
}

// runErrands lets go of the lock, and then calls the hooks that a section had news for.
//
//go:noinline
func runErrands(s lockState) {
	m.errands = false
	leaked := m.sweep.leaked
	m.sweep.leaked.task = 0
	//mmgen:if hasGuards
	fault := takeFault()
	unlock(s)
	if hasGuards && fault.Kind != 0 {
		fault.report()
	}
	if leaked.task != 0 {
		leakHook(Leak{leaked.task, leaked.buf, leaked.pool, int(leaked.size)})
	}
}

// pause lets interrupts and other tasks in between two careful sections.
//
//go:noinline
func pause(s lockState) lockState {
	leave(s)
	return enter()
}

// touch notes that memory was let go or unpinned.
func touch() {
	m.touched = true
	if hasSleep {
		stir()
	}
}
