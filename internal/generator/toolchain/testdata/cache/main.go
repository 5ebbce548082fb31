// Walks the MMU's table from the register that points to it, and then cleans and invalidates some ranges.
package main

import (
	"device"
	"device/s3c2800"
	"runtime/volatile"
	"unsafe"
)

const (
	megabyte = 1 << 20
	entries  = 4096
)

// printTable prints each entry that does not continue the one before it, by its index.
func printTable(table *[entries]volatile.Register32) {
	next := uint32(0)
	for i := range table {
		entry := table[i].Get()
		if entry != next {
			println(i, unsafe.Pointer(uintptr(entry)))
		}
		next = entry + megabyte
	}
}

func main() {
	if control := device.AsmFull("mrc p15, 0, {}, c1, c0, 0", nil); control&1 != 0 {
		printTable((*[entries]volatile.Register32)(unsafe.Pointer(device.AsmFull("mrc p15, 0, {}, c2, c0, 0", nil))))
	}
	println("timer 0's prescaler field:", s3c2800.Timer0.TMDAT.Get()>>16)

	data := (*[128]byte)(unsafe.Pointer(uintptr(0x08200000)))
	s3c2800.CleanCache(data[5:5])
	s3c2800.InvalidateCache(data[5:5])
	s3c2800.CleanCache(data[32:64])
	s3c2800.CleanCache(data[31:65])
	s3c2800.InvalidateCache(data[32:96])
	s3c2800.InvalidateCache(data[31:65])
	s3c2800.InvalidateCache(data[40:41])
}
