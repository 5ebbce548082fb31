// Package soak makes a great many calls on one generated manager, with tasks
// coming and going, and checks that nothing is lost at the end.
//
// It is all tests. They generate each spec of testdata, and run testdata/driver_test.go in its package.
package soak
