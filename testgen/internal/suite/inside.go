package suite

import "unsafe"

// This file holds the suite's unsafe code, and what its cases on a board know of the manager's insides.

func suiteBookkeeping(visit func(table []byte)) { eachTable(visit) }

//mmgen:if hasHeap
func suiteArenaBytes() []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(&arena)), unsafe.Sizeof(arena))
}

func suiteAddress(data []byte) uintptr { return uintptr(unsafe.Pointer(unsafe.SliceData(data))) }

// suiteOverrun returns data and so many bytes after it.
//
//mmgen:if hasGuards
func suiteOverrun(data []byte, more int) []byte {
	return unsafe.Slice(unsafe.SliceData(data), len(data)+more)
}

// A suitePointer is a buffer of any raw pool.
//
//mmgen:if hasRaw
type suitePointer unsafe.Pointer

//mmgen:if hasRaw
func suiteBytesAt(p suitePointer, size int) []byte { return unsafe.Slice((*byte)(p), size) }

//mmgen:if hasRaw
func suiteOffset(p suitePointer, by int) suitePointer {
	return suitePointer(unsafe.Add(unsafe.Pointer(p), by))
}

// suiteCallHookNext makes the manager call the leak hook, with no leak, as soon
// as it next lets go of its lock on a slow path. That is the way in for intruders.
//
//mmgen:if hasHeap
func suiteCallHookNext(on bool) {
	m.errands, m.sweep.leaked.task = true, 0
	if on {
		m.sweep.leaked.task = System
	}
}

type suiteHooks struct {
	//mmgen:if hasHeap
	leak func(Leak)
	//mmgen:if hasHeap
	lowMemory func(Task, int)
	//mmgen:if hasGuards
	fault func(Fault)
}

func suiteSaveHooks() (hooks suiteHooks) {
	if hasHeap {
		hooks.leak, hooks.lowMemory = leakHook, lowMemoryHook
	}
	if hasGuards {
		hooks.fault = faultHook
	}
	return hooks
}

func (hooks suiteHooks) restore() {
	if hasHeap {
		OnLeak(hooks.leak)
		OnLowMemory(hooks.lowMemory)
	}
	if hasGuards {
		OnFault(hooks.fault)
	}
}
