//go:build gc.none

package runtime

import (
	"internal/reflectlite"
	"unsafe"
)

// interfaceEqual is == on interfaces. TinyGo's own goes through reflection, which
// allocates, so that no program without a collector could compare two errors.
//
// A value that fits in a pointer is stored in its place.
func interfaceEqual(x, y interface{}) bool {
	a, b := *(*_interface)(unsafe.Pointer(&x)), *(*_interface)(unsafe.Pointer(&y))
	if a.typecode != b.typecode || a.typecode == nil {
		return a.typecode == b.typecode
	}
	switch (*reflectlite.RawType)(a.typecode).Kind() {
	case reflectlite.String:
		return *(*string)(a.value) == *(*string)(b.value)
	case reflectlite.Int64, reflectlite.Uint64:
		return *(*uint64)(a.value) == *(*uint64)(b.value)
	case reflectlite.Bool, reflectlite.Int, reflectlite.Int8, reflectlite.Int16, reflectlite.Int32,
		reflectlite.Uint, reflectlite.Uint8, reflectlite.Uint16, reflectlite.Uint32, reflectlite.Uintptr,
		reflectlite.Pointer, reflectlite.UnsafePointer, reflectlite.Chan:
		return a.value == b.value
	case reflectlite.Struct:
		if a.value == nil && b.value == nil { // as for a sentinel without fields
			return true
		}
	}
	runtimePanic("without a garbage collector, interfaces that hold this type cannot be compared")
	return false
}
