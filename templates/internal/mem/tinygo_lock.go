//go:build tinygo && !scheduler.threads

//mmgen:file onBoard && !hasHooks

// This file is the port to TinyGo. A port gives the other files what depends on the machine.
//
// The lock masks interrupts, so a section is never interrupted, and a handler never waits for the code that it interrupted.
// {!hasSections} On a chip with several cores, it also takes a spin lock.
// {hasGoroutines} A sleeper is a goroutine that is paused until a signal or an alarm resumes it.
//
// The other files rely on these rules:
//   - Unlocking restores the mask that locking found, so a call may be made with interrupts masked.
//   - Nothing here allocates.
// {hasGoroutines}   - A signal is sent under the lock, perhaps by an interrupt handler, and sending it never waits.
// {hasGoroutines}   - A signal that comes before its sleep is kept, so no wake-up is lost. A sleep may also end early.

package mem

import (
	"runtime"
	"runtime/interrupt"
	"sync/atomic"
)

// On a board the lock is the interrupt mask, and the linker aligns the regions.
const (
	masksInterrupts = true
	linkerAligns    = true
	alignSlack      = 0
)

// A lockState is the interrupt mask as it was before the lock was taken.
type lockState = interrupt.State

// spinLock keeps out the other cores. On a chip with one core, TinyGo compiles it away.
//
//mmgen:if !hasSections
var spinLock atomic.Uint32

func lock() lockState {
	s := interrupt.Disable()
	//mmgen:if !hasSections
	for taken := runtime.NumCPU() == 1; !taken; {
		taken = spinLock.CompareAndSwap(0, 1)
	}
	return s
}

func unlock(s lockState) {
	if hasSections {
		interrupt.Restore(s)
	} else {
		if runtime.NumCPU() > 1 {
			spinLock.Store(0)
		}
		// The compiler must not delay a store until after the unlock. On Cortex-M, Restore prevents that itself.
		// Elsewhere it takes a real call. Only Cortex-M has the method that is asked for here.
		_, cortexM := any(interrupt.Interrupt{}).(interface{ Disable() })
		if cortexM {
			interrupt.Restore(s)
		} else {
			callRestore(s)
		}
	}
}

//go:noinline
func callRestore(s lockState) { interrupt.Restore(s) }
