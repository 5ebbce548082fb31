//go:build tinygo

//mmgen:file hasHooks

package mem

import "unsafe"

// This file holds the unsafe code that only C callers need.

// statusOf takes nil or an errorCode. TinyGo keeps a value that small in the
// interface's second word, and reading it there saves every call a type assertion.
func statusOf(err error) status {
	type words struct{ kind, value unsafe.Pointer }
	return status(uintptr((*words)(unsafe.Pointer(&err)).value))
}

func start(data []byte) *byte { return unsafe.SliceData(data) }

func textStart(text string) *byte { return unsafe.StringData(text) }

func bytesFrom(p *byte, size int) []byte { return unsafe.Slice(p, size) }

// storeText copies as much of text as fits into size bytes, with a NUL after it.
func storeText(to *byte, size uintptr, text string) {
	if to != nil && size != 0 {
		n := int(min(uintptr(len(text)), size-1))
		room := bytesFrom(to, n+1)
		room[copy(room, text[:n])] = 0
	}
}

// A cFunction is a pointer to a C function.
type cFunction unsafe.Pointer

// callable returns f as a func of type F, and nil for a null f. TinyGo's func is
// a context and a code pointer. It passes the context last, where C ignores it.
func callable[F any](f cFunction) F {
	value := struct{ context, code cFunction }{code: f}
	return *(*F)(unsafe.Pointer(&value))
}
