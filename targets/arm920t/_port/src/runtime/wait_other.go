//go:build s3c2800

// Waiting for interrupts. The file has this name to replace TinyGo's, which cannot.

package runtime

import (
	"device/s3c2800"
	"runtime/interrupt"
)

//export s3c2800_idle
func waitForInterrupt()

// idle stops the core until the next interrupt, unless a goroutine can run, and tells
// whether it did. Masking keeps a wake-up from falling between the look and the stop.
func idle() bool {
	state := interrupt.Disable()
	nothingToRun := !hasScheduler || schedulerRunQueue().Empty()
	if nothingToRun {
		waitForInterrupt()
	}
	interrupt.Restore(state)
	return nothingToRun
}

// waitForEvents is called when every goroutine is blocked and none has a timer.
func waitForEvents() {
	clockOnly := s3c2800.Interrupts.INTMSK.Get() == 1<<s3c2800.IRQTimer0
	if (bareCore || clockOnly) && schedulerRunQueue().Empty() {
		// This is no panic, since no goroutine is running. TinyGo 0.42 would look for one to recover in.
		println("fatal error: deadlock: every goroutine is asleep, and no interrupt can wake one")
		abort()
	}
	idle()
}
