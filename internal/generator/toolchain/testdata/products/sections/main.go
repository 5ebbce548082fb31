// Uses memory that nothing loads or clears, and says where it lies.
package main

import (
	"runtime/volatile"
	"unsafe"

	"example.com/mem"
)

const sram2, sram2Size = 0x20008000, 32 << 10

// TinyGo runs what it can of an init function while compiling. The guards' patterns would be lost then.
func init() { mem.Init() }

func use() {
	b, data, err := mem.System.TryTake(mem.PoolFrame)
	raw := mem.GetDma()
	copy(data, "hello")
	copy(raw[:], data[:5])
	println(err == nil, uintptr(unsafe.Pointer(&data[0]))-sram2 < sram2Size, uintptr(unsafe.Pointer(raw))-sram2 < sram2Size,
		string(raw[:5]), mem.System.Release(b) == nil, mem.FreeDma(raw) == nil, mem.Check() == nil)
}

func main() {
	use()
	for i := range uintptr(sram2Size) { // as at power-on
		volatile.StoreUint8((*uint8)(unsafe.Pointer(sram2+i)), uint8(i*7+1))
	}
	mem.Init()
	use()
}
