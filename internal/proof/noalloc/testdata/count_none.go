//go:build gc.none

package main

// allocations has nothing to count. There is no allocator, so a program that needs one does not link.
func allocations() uint64 { return 0 }
