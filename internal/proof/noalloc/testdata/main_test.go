package main

import "testing"

// AllocsPerRun leaves out the first run, in which Init makes its channels and timers.
func TestNothingIsAllocated(t *testing.T) {
	if n := testing.AllocsPerRun(5, makeAllCalls); n != 0 {
		t.Errorf("each run allocates %v times", n)
	}
}
