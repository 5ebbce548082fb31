//go:build tinygo

//mmgen:file hasHooks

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
