//mmgen:file hasTasks

package mem

// pause ends a section and begins the next. Interrupts and other tasks may run in between,
// so the caller must check again whatever it read before.
//
//go:noinline
func pause(s lockState) lockState {
	s = beforePause(s)
	unlock(s)
	return enter()
}
