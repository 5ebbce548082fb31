//go:build tinygo

//mmgen:file hasHooks

package mem

import "unsafe"

// The helpers from here on are the unsafe code that only C callers need.

// statusOf turns nil or an errorCode into a status. TinyGo keeps so small a value in the second
// word of the interface, and reading it from there saves each call a type assertion.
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

// callable returns f as a func of type F, or nil if f is null. In TinyGo a func is a context
// and a code pointer. The context is passed as the last argument, where a C function ignores it.
func callable[F any](f cFunction) F {
	value := struct{ context, code cFunction }{code: f}
	return *(*F)(unsafe.Pointer(&value))
}
