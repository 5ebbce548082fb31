//go:build s3c2800

package meter

import (
	"runtime/volatile"
	"unsafe"
)

func write(register, value uintptr) {
	volatile.StoreUint32((*uint32)(unsafe.Pointer(register)), uint32(value))
}
