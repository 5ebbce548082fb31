//go:build !tinygo

package mem

import "sync"

// Under the standard Go compiler there are no interrupts, and no linker script.
const (
	masksInterrupts = false
	linkerAligns    = false
	alignSlack      = 1 // how many alignments a region has to spare
)

type lockState struct{}

// {hasLock} The lock is a mutex.
// {!hasLock} There is no lock: with kernel none, one goroutine makes all the calls.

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
