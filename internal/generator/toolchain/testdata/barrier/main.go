// Critical sections that tempt the optimiser to move an access out. The test reads their code.
package main

import (
	"runtime/interrupt"
	"runtime/volatile"
)

type shared struct{ a, b uint32 }

var (
	one, other shared
	input      volatile.Register32
)

// The load is needed on one path only, so it would like to sink there.
//
//go:noinline
func sinkLoad(s *shared, n uint32) uint32 {
	state := interrupt.Disable()
	a := s.a
	interrupt.Restore(state)
	if n > 3 {
		return (a*n ^ n>>3) * (a + 77) * (n + 5)
	}
	return 0
}

// The load does not seem to change, so it would like to leave the loop.
//
//go:noinline
func hoistLoad(s *shared) {
	for done := false; !done; {
		state := interrupt.Disable()
		done = s.a != 0
		interrupt.Restore(state)
	}
}

// The first store seems dead, and the load seems known.
//
//go:noinline
func mergeStores(s *shared, n uint32) uint32 {
	state := interrupt.Disable()
	s.b = n
	interrupt.Restore(state)
	state = interrupt.Disable()
	old := s.b
	s.b = 0
	interrupt.Restore(state)
	return old
}

func main() {
	one.a, other.a = 1, 2
	for _, s := range [...]*shared{&one, &other} {
		hoistLoad(s)
		println(sinkLoad(s, input.Get()), mergeStores(s, input.Get()))
	}
}
