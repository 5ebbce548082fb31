// This program is built and never run. It lets the address of a caller of every public function leave it.
// So the compiler keeps each one, and can assume nothing about its arguments or about the order of the calls.
package main

import (
	"runtime/volatile"
	"time"
	"unsafe"
)

var outside uint32

// keep takes a function, an interface or a slice.
func keep[T any](value T) {
	for _, word := range (*[2]uint32)(unsafe.Pointer(&value)) {
		volatile.StoreUint32(&outside, word)
	}
}

// hook is a context.Context and an io.Writer of which the compiler can foresee nothing. Without
// such a type in the program, TinyGo would drop all that follows a call through those interfaces.
type hook struct{ err error }

func keepHooks() { keep[any]((*hook)(nil)) }

//go:noinline
func (h *hook) Err() error { return h.err }

//go:noinline
func (h *hook) Write([]byte) (int, error) { return int(volatile.LoadUint32(&outside)), h.err }

func (*hook) Deadline() (time.Time, bool) { return time.Time{}, false }
func (*hook) Done() <-chan struct{}       { return nil }
func (*hook) Value(any) any               { return nil }
