//go:build tinygo

//mmgen:file onBoard && !hasHooks

package mem

import "runtime/interrupt"

// On a board the lock is the interrupt mask, and the linker aligns the regions.
const (
	masksInterrupts = true
	linkerAligns    = true
	alignSlack      = 0
)

type lockState = interrupt.State

func lock() lockState { return interrupt.Disable() }

func unlock(s lockState) { interrupt.Restore(s) }
