//go:build tinygo

//mmgen:file hasHooks

// {!inC} This file is the port to a C kernel, for when TinyGo compiles the package. The lock is the firmware's own.
// {!inC && hasSleep} So are the clock, and the way to sleep and to wake.
// {!inC}
// {!inC} The other files rely on these rules:
// {!inC}   - While the lock is held, no other thread and no interrupt handler calls the manager.
// {!inC && hasSleep}   - A wake that comes before its sleep is kept, so no wake-up is lost. A sleep may also end early.

package mem

// In a C library the lock is the firmware's, and its linker aligns the regions.
const (
	masksInterrupts = true
	linkerAligns    = true
	alignSlack      = 0
)

// A lockState is whatever the firmware's mm_hook_lock needs its mm_hook_unlock to be given.
type lockState uint32

//export mm_hook_lock
func lock() lockState

//export mm_hook_unlock
func unlock(s lockState)
