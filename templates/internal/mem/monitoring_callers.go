//mmgen:file hasCallers

package mem

import (
	"runtime"
	"strings"
)

// Under plain Go, the guards keep the calls that led to each buffer, so that a Leak can say where it was taken.
// TinyGo cannot walk a stack, so there these tables are never used and take no memory.

// callers has return addresses, enough of them to reach beyond the manager's own.
type callers [16]uintptr

var (
	takenBy [handleCount]callers
	//mmgen:if hasSleep
	askedBy [sleeperSlots]callers // kept for when another call serves the sleeper
)

func (c *callers) record() {
	n := runtime.Callers(1, c[:])
	clear(c[n:])
}

// hasGotBuffer reports whether sl has just been served with a new buffer.
//
//mmgen:if hasSleep
func (sl sleeper) hasGotBuffer() bool {
	r := sl.at()
	return r.err == 0 && (!hasHeap || !r.isResize()) && (!hasTaskPools || r.count == 0)
}

// TakenAt returns the file and line of the call that took the buffer. Under TinyGo it returns zeros.
// It is a method, and not two fields, because looking them up allocates.
func (l Leak) TakenAt() (file string, line int) {
	if masksInterrupts {
		return "", 0
	}
	frames := runtime.CallersFrames(l.takenBy[:])
	own, more := frames.Next()
	// The first call is record, so its file is one of the manager's, whose names start alike.
	prefix := own.File[:strings.LastIndex(own.File, "/")+1] + "mm_"
	for more {
		var frame runtime.Frame
		frame, more = frames.Next()
		if !strings.HasPrefix(frame.File, prefix) || strings.HasSuffix(frame.File, "_test.go") {
			return frame.File, frame.Line
		}
	}
	return "", 0
}
