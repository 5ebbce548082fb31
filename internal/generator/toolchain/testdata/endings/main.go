// Ends in the way that the first key typed chooses.
package main

import (
	"device"
	"device/s3c2800"
	"runtime/volatile"
	"unsafe"
)

var index volatile.Register32

func main() {
	for !s3c2800.UART0.Received() {
	}
	switch s3c2800.UART0.URXH.Get() {
	case 'r':
		println("returning")
	case 'p':
		panic("on purpose")
	case 'i':
		index.Set(3)
		println("abc"[index.Get()])
	case 'd':
		<-make(chan int)
	case 'f':
		volatile.StoreUint32((*uint32)(unsafe.Pointer(uintptr(0x100))), 1)
	case 'v':
		device.Asm(".word 0xe16f0f10") // clz r0, r0
	case 'l':
		for {
			index.Get()
		}
	}
}
