// Package drawnspecs holds the tests that every valid spec gives a working package.
// They draw specs from fixed seeds. "make specs" runs many more than "go test" does.
package drawnspecs
