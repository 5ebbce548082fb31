//go:build tinygo

// Footprint is linked and never run. It makes the calls that hardly a program does
// without, with arguments that the compiler cannot know, or else it is empty.
package main

import (
	"runtime/volatile"

	"github.com/mmgen/mmgen/templates/internal/mem"
)

var in, out volatile.Register32

func main() {
	if callsManager {
		call()
	}
}

//mmgen:if callsManager
func call() {
	mem.Init()
	t, err := mem.NewTask(uint8(in.Get()))
	check(err)
	out.Set(uint32(t))
	t = mem.Task(in.Get())
	keep(t.Get(mem.Pool(in.Get()), mem.Wait(in.Get())))
	if hasHeap {
		keep(t.Alloc(int(in.Get()), mem.Wait(in.Get())))
	}
	b := mem.Buf(in.Get())<<32 | mem.Buf(in.Get())
	data, err := t.Pin(b)
	check(err)
	if len(data) > 0 {
		volatile.StoreUint8(&data[0], 1)
	}
	check(t.Unpin(b))
	check(t.Free(b))
	check(t.Exit())
}

//mmgen:if callsManager
func keep(b mem.Buf, err error) {
	check(err)
	out.Set(uint32(b))
	out.Set(uint32(b >> 32))
}

func check(err error) {
	if err != nil {
		out.Set(1)
	}
}
