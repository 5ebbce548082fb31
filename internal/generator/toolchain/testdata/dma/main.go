// Plays a device that spoils every cache line of a buffer, as invalidating the lines may. That must be no fault.
// Then it writes the first byte beyond those lines, which must be one.
package main

import (
	"fmt"
	"unsafe"

	"example.com/mem"
)

const cacheLine = 32

func spoil(data []byte, line int) {
	owned := (len(data) + line - 1) / line * line
	all := unsafe.Slice(&data[0], owned+1)
	clear(all[:owned])
	if err := mem.Check(); err != nil {
		fmt.Println("too early:", err)
	}
	all[owned]++
}

func main() {
	mem.OnFault(func(f mem.Fault) { fmt.Println(f.Name, f.Kind, "at", f.Offset) })
	for _, p := range []mem.Pool{mem.PoolShort, mem.PoolOdd, mem.PoolWhole, mem.PoolWide, mem.PoolPlain} {
		mem.Init()
		b, data, _ := mem.System.Take(p, mem.NoWait)
		if p == mem.PoolPlain { // It is not aligned for a device, so every byte past its end is guarded.
			spoil(data, 1)
		} else {
			spoil(data, cacheLine)
		}
		mem.System.Release(b)
	}
	mem.Init()
	ring := mem.GetRing()
	spoil(ring[:], cacheLine)
	mem.FreeRing(ring)
}
