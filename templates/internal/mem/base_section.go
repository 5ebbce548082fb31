//mmgen:file hasTasks

package mem

// enter begins a critical section that may change the tables.
//
//mmgen:forward
func enter() lockState {
	if hasTotals && masksInterrupts {
		s := lock()
		m.checking = 0
		return s
	}
	return lock()
}

// leave ends a critical section that may have found a Fault, and reports that.
//
//mmgen:forward
func leave(s lockState) {
	if hasGuards {
		s = flushFault(s)
	}
	unlock(s)
}

// onPause is nil but in the tests, which use it to come between two sections.
//
//mmgen:if hasSuite
var onPause func()

// pause lets interrupts and other tasks in between two critical sections.
//
//go:noinline
func pause(s lockState) lockState {
	leave(s)
	if hasSuite && onPause != nil {
		onPause()
	}
	return enter()
}
