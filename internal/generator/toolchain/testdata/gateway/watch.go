package main

import (
	"runtime"
	"time"

	"github.com/mmgen/mmgen/examples/pipeline/mem"
)

// This file is laid beside the gateway's own. It counts Go's allocations from
// the first frame to one that comes after a worker has been restarted.
func init() {
	go func() {
		before := allocationsAtFrame(1)
		after := allocationsAtFrame(170)
		println("allocations at the start:", before)
		println("allocations meanwhile:", after-before)
		println("restarts meanwhile:", product.restarts)
	}()
}

var memory runtime.MemStats

func allocationsAtFrame(n int) uint64 {
	for mem.QueueRx.Stats().Sent < n {
		time.Sleep(time.Millisecond)
	}
	runtime.ReadMemStats(&memory)
	return memory.Mallocs
}
