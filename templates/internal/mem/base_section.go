//mmgen:file hasTasks

package mem

// onPause is nil except in the tests, which use it to run other calls between two sections.
//
//mmgen:if hasSuite
var onPause func()

// pause ends a section and begins the next. Interrupts and other tasks may run in between,
// so the caller must check again whatever it read before.
//
//go:noinline
func pause(s lockState) lockState {
	s = beforePause(s)
	unlock(s)
	if hasSuite && onPause != nil {
		onPause()
	}
	return enter()
}
