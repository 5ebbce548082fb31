//go:build !tinygo

// This file is the port to the standard Go compiler. A port gives the other files what depends
// on the machine.
// {hasLock} Here the lock is a mutex.
// {!hasLock} Here the lock does nothing: with kernel none, one goroutine must make all the calls.
// {hasSleep} A sleeper waits on a channel of its own, which has room for one signal.
// {twoCompilers} TinyGo does not compile this file. It lets the package run, and be tested, on a workstation.
// {hasSleep}
// {hasSleep} The other files rely on these rules:
// {hasSleep}   - A signal is sent under the lock, and sending it never waits.
// {hasSleep}   - A signal that comes before its sleep is kept, so no wake-up is lost. A sleep may also end early.

package mem

import "sync"

// Under the standard Go compiler there are no interrupts, and the linker does not align the arrays of buffers.
const (
	masksInterrupts = false
	linkerAligns    = false
	alignSlack      = 1 // each array is longer by this many times its alignment, so that its start can be rounded up
)

// A lockState is empty here. It is passed around only to show which functions may drop the lock.
type lockState struct{}

//mmgen:if hasLock
var mutex sync.Mutex

func lock() lockState {
	if hasLock {
		mutex.Lock()
	}
	return lockState{}
}

func unlock(lockState) {
	if hasLock {
		mutex.Unlock()
	}
}
