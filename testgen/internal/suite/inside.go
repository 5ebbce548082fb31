package suite

import "unsafe"

// This file holds the suite's unsafe code, and what its cases on a board know of the manager's insides.

func suiteBookkeeping(visit func(table []byte)) { eachTable(visit) }

//mmgen:if hasHeap
func suiteArenaBytes() []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(&arena)), unsafe.Sizeof(arena))
}

// suiteBlockOf returns where b's block or chunk lies in the arena. Unlike Pin, it changes nothing.
//
//mmgen:if hasHeap
func suiteBlockOf(b Buf) (start, end int) {
	record := handle(b).place().block().at()
	return int(record.start), int(record.end)
}

func suiteAddress(data []byte) uintptr { return uintptr(unsafe.Pointer(unsafe.SliceData(data))) }

//mmgen:if hasBlocks && hasPointers
func suitePlainBytes(p *byte, size int) []byte { return unsafe.Slice(p, size) }

//mmgen:if hasTypes
func suiteBytesOf[T any](p *T) []byte {
	if p == nil {
		return nil
	}
	return unsafe.Slice((*byte)(unsafe.Pointer(p)), unsafe.Sizeof(*p))
}

//mmgen:if hasGuards && hasRawTypes
func suitePoison(data []byte) { poison(data) }

// suiteOverrun returns data and so many bytes after it.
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

// suiteBetweenSections makes the manager call f whenever a call lets go of the lock
// only to take it again. That is the way in for intruders.
//
//mmgen:if hasTasks
func suiteBetweenSections(f func()) { onPause = f }

type suiteHooks struct {
	//mmgen:if hasTasks
	leak func(Leak)
	//mmgen:if hasLowMemory
	lowMemory func(Task, int)
	//mmgen:if hasGuards
	fault func(Fault)
}

func suiteSaveHooks() (hooks suiteHooks) {
	if hasTasks {
		hooks.leak = leakHook
	}
	if hasLowMemory {
		hooks.lowMemory = lowMemoryHook
	}
	if hasGuards {
		hooks.fault = faultHook
	}
	return hooks
}

func (hooks suiteHooks) restore() {
	if hasTasks {
		OnLeak(hooks.leak)
		suiteBetweenSections(nil)
	}
	if hasLowMemory {
		OnLowMemory(hooks.lowMemory)
	}
	if hasGuards {
		OnFault(hooks.fault)
	}
}

//mmgen:if hasBlocks && hasPointers
func suiteBefore(p *byte, n int) []byte {
	return unsafe.Slice((*byte)(unsafe.Add(unsafe.Pointer(p), -n)), n)
}
