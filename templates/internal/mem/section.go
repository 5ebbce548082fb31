//mmgen:file hasHeap

package mem

// Each call has at most two paths. The quick one runs while attention is calm:
// nobody waits and nothing moves, so it need tell nobody what it did. The
// careful one handles all else, refusals too, and ends in leave.

// calm is not zero, so that a call before Init takes the careful path.
const calm attention = 1

// quick reports whether the quick paths may run.
func quick() bool {
	return !hasGuards && m.attention == calm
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
