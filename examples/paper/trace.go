//go:build trace

package main

import (
	"os"
	"sync"

	"github.com/mmgen/mmgen/examples/paper/reclaiming"
)

// With the tag "trace", and features.trace in reclaiming/mmgen.yaml, the
// experiment writes its trace to the console as it goes.
func init() {
	var draining sync.Mutex
	afterRequest = func() {
		draining.Lock()
		defer draining.Unlock()
		exitOn(reclaiming.WriteTrace(os.Stdout))
	}
}
