// Package soak makes a great many calls on one generated manager, with tasks
// coming and going, and checks that the heap is whole at the end.
//
// It is all tests. They generate testdata/soak.yaml and run testdata/driver_test.go in its package.
package soak
