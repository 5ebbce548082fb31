//mmgen:file hasTasks

package mem

// enter begins a critical section that may change the tables.
//
//mmgen:forward
func enter() lockState {
	if hasHeap && !hasGuards {
		s := begin()
		if m.heap.unfiled != 0 {
			s = fileGaps(s)
		}
		return s
	}
	return begin()
}

//mmgen:forward
func begin() lockState {
	if hasHeap || hasTotals && masksInterrupts {
		s := lock()
		if hasHeap {
			m.heap.quick = 0
		}
		if masksInterrupts {
			m.checking = 0
		}
		return s
	}
	return lock()
}

// leave ends the last critical section of a call that began with enter.
//
//mmgen:forward
func leave(s lockState) {
	if hasHeap && !hasGuards && System.alive() {
		openQuickPaths()
	}
	if hasGuards {
		s = flushFault(s)
	}
	unlock(s)
}

// enterQuickly and leaveQuickly are for a call's common case, which is one short section.
// {hasHeap} It runs only while m.heap.quick allows, and so need tell nobody what it did.
//
//mmgen:forward
func enterQuickly() lockState {
	if hasHeap {
		return lock()
	}
	return enter()
}

//mmgen:forward
func leaveQuickly(s lockState) {
	if hasHeap {
		unlock(s)
	} else {
		leave(s)
	}
}

// onPause is nil but in the tests, which use it to come between two sections.
//
//mmgen:if hasSuite
var onPause func()

// pause lets interrupts and other tasks in between two critical sections.
//
//go:noinline
func pause(s lockState) lockState {
	if hasGuards {
		s = flushFault(s)
	}
	unlock(s)
	if hasSuite && onPause != nil {
		onPause()
	}
	return enter()
}
