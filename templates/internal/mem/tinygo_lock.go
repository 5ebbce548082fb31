//go:build tinygo && !scheduler.threads

//mmgen:file onBoard && !hasHooks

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

type lockState = interrupt.State

// spinLock keeps out other cores. With one, TinyGo compiles it away.
//
//mmgen:if !hasSections
var spinLock atomic.Uint32

func lock() lockState {
	s := interrupt.Disable()
	//mmgen:if !hasSections
	for runtime.NumCPU() > 1 && !spinLock.CompareAndSwap(0, 1) {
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
		// Restore is a compiler barrier only on Cortex-M, which alone has this method. A call always is.
		if _, cortexM := any(interrupt.Interrupt{}).(interface{ Disable() }); cortexM {
			interrupt.Restore(s)
		} else {
			callRestore(s)
		}
	}
}

//go:noinline
func callRestore(s lockState) { interrupt.Restore(s) }
