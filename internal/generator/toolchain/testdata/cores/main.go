// Shows that four cores run at once, and that a spin lock keeps them apart.
package main

import (
	"device/riscv"
	"runtime"
	"runtime/interrupt"
	"runtime/volatile"
	"sync"
	"sync/atomic"
)

const rounds = 20_000

var (
	arrived, harts, held atomic.Uint32
	count                volatile.Register32
)

func work() {
	// Goroutines are cooperative, so all get past this only if each has a core.
	for arrived.Add(1); arrived.Load() < uint32(runtime.NumCPU()); {
	}
	harts.Or(1 << riscv.MHARTID.Get())
	for range rounds {
		state := interrupt.Disable()
		for !held.CompareAndSwap(0, 1) {
		}
		count.Set(count.Get() + 1)
		held.Store(0)
		interrupt.Restore(state)
	}
}

func main() {
	var all sync.WaitGroup
	for range runtime.NumCPU() {
		all.Add(1)
		go func() {
			work()
			all.Done()
		}()
	}
	all.Wait()
	println("harts:", harts.Load(), "count:", count.Get())
}
