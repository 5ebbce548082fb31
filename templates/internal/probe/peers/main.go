//go:build s3c2800

// Peers is firmware that puts the workloads on newlib's malloc and on TinyGo's own allocator.
package main

import (
	"runtime/interrupt"
	"unsafe"

	"github.com/mmgen/mmgen/templates/internal/mem"
	"github.com/mmgen/mmgen/templates/internal/probe/meter"
	"github.com/mmgen/mmgen/templates/internal/probe/workload"
)

var slots [workload.MixedSlots]unsafe.Pointer

func main() {
	mem.Init() // the linker script insists on a manager
	meter.Watch("malloc", malloc)
	meter.Watch("free", free)
	meter.Watch("make", goAlloc)

	// Freeing is the garbage collector's work, and so is part of some later make.
	mixed("mixed, TinyGo", goAlloc, func(unsafe.Pointer) {})
	clear(slots[:])
	mixed("mixed, newlib", malloc, free)
	for _, p := range &slots {
		free(p)
	}

	// malloc needs what it has asked sbrk for, at the most.
	for w, name := range [...]string{workload.Churn: "churn", workload.Survivors: "survivors"} {
		newlibTrim(&reentrancy, 0)
		peak = used
		phased(workload.Phased(w))
		meter.Figure(name, peak)
	}
}

func mixed(scene string, get func(size int) unsafe.Pointer, put func(unsafe.Pointer)) {
	meter.Scene(scene)
	refused := workload.Mixed(workload.MixedSlots, len(workload.Sizes), func(slot, kind int) bool {
		slots[slot] = get(workload.Sizes[kind])
		return slots[slot] != nil
	}, func(slot int) {
		put(slots[slot])
		slots[slot] = nil
	})
	meter.Pause()
	meter.Figure(scene, refused)
}

func phased(w workload.Phased) {
	served := workload.Run(w, func(kind int) (unsafe.Pointer, bool) {
		p := malloc(workload.Sizes[kind])
		return p, p != nil
	}, func(p unsafe.Pointer, _ int) { free(p) })
	if !served {
		panic("malloc ran out")
	}
}

//go:noinline
func goAlloc(size int) unsafe.Pointer { return unsafe.Pointer(unsafe.SliceData(make([]byte, size))) }

// newlib has no lock of its own, so it gets the one that the quoted peers got.

//go:noinline
func malloc(size int) unsafe.Pointer {
	state := interrupt.Disable()
	p := newlibMalloc(&reentrancy, size)
	interrupt.Restore(state)
	return p
}

//go:noinline
func free(p unsafe.Pointer) {
	state := interrupt.Disable()
	newlibFree(&reentrancy, p)
	interrupt.Restore(state)
}

// TinyGo has taken the names malloc and free, so these are the functions behind them.
// They use their first argument for errno alone.

var reentrancy int32

//export _malloc_r
func newlibMalloc(reentrancy *int32, size int) unsafe.Pointer

//export _free_r
func newlibFree(reentrancy *int32, p unsafe.Pointer)

//export _malloc_trim_r
func newlibTrim(reentrancy *int32, pad int) int32

// newlib's heap is a bank that the program does not use, and the collector does not scan.
const (
	heapStart = 0x0a000000
	heapSize  = 2 << 20
)

var used, peak int

//export _sbrk_r
func sbrk(_ *int32, bytes int) uintptr {
	if used+bytes > heapSize {
		return ^uintptr(0)
	}
	used += bytes
	peak = max(peak, used)
	return heapStart + uintptr(used-bytes)
}
