// Critical sections that tempt the optimiser to move an access out. The test adds
// a generated lock, and reads their code.
package main

import "runtime/volatile"

type shared struct{ a, b uint32 }

var (
	one, other shared
	input      volatile.Register32
)

// The load is needed on one path only, so it would like to sink there.
//
//go:noinline
func sinkLoad(s *shared, n uint32) uint32 {
	state := lock()
	a := s.a
	unlock(state)
	if n > 3 {
		return (a + n ^ n>>3) - (a ^ 77) ^ (n + 5) + a<<2 // LLVM cannot multiply on Xtensa
	}
	return 0
}

// The load does not seem to change, so it would like to leave the loop.
//
//go:noinline
func hoistLoad(s *shared) {
	for done := false; !done; {
		state := lock()
		done = s.a != 0
		unlock(state)
	}
}

// The first store seems dead, and the load seems known.
//
//go:noinline
func mergeStores(s *shared, n uint32) uint32 {
	state := lock()
	s.b = n
	unlock(state)
	state = lock()
	old := s.b
	s.b = 0
	unlock(state)
	return old
}

func main() {
	one.a, other.a = 1, 2
	for _, s := range [...]*shared{&one, &other} {
		hoistLoad(s)
		println(sinkLoad(s, input.Get()), mergeStores(s, input.Get()))
	}
}
