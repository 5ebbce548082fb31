// Package noalloc tests that no call of a manager makes its caller allocate.
//
// The package in testdata/calls makes every exported call. A program has two copies of it, so that
// each call is made from several places, and the compiler cannot fit it to a single caller.
// Firmware without a collector links only if nothing in it allocates. Other programs count their allocations.
package noalloc
