//go:build !gc.none

package main

import "runtime"

var memory runtime.MemStats

func allocations() uint64 {
	runtime.ReadMemStats(&memory)
	return memory.Mallocs
}
