package suite

import "unsafe"

// This file holds the scenes' unsafe code, and their ways into the manager.

func suiteBookkeeping(visit func(table []byte)) { eachTable(visit) }

// suiteRegionBytes returns the memory of the heap's nth region.
//
//mmgen:if hasHeap
func suiteRegionBytes(n int) []byte {
	return arenaBytes(offset(suiteRegionStart(n)), offset(suiteRegions[n].size))
}

// suiteRegionStart returns the offset of the nth region. They lie end to end.
func suiteRegionStart(n int) (start int) {
	for _, r := range suiteRegions[:n] {
		start += r.size
	}
	return start
}

//mmgen:if hasHeap
func suiteEachRegion(visit func([]byte)) {
	for n := range suiteRegions {
		visit(suiteRegionBytes(n))
	}
}

//mmgen:if hasHeap && !hasRegions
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

//mmgen:if hasBlocks && hasPointers
func suitePlainBytes(p *byte, size int) []byte { return unsafe.Slice(p, size) }

// suiteBetweenSections makes the manager call f whenever a call lets go of the lock
// only to take it again. That is the way in for intruders.
//
//mmgen:if hasTasks
func suiteBetweenSections(f func()) { onPause = f }

//mmgen:if hasBlocks && hasPointers
func suiteBefore(p *byte, n int) []byte {
	return unsafe.Slice((*byte)(unsafe.Add(unsafe.Pointer(p), -n)), n)
}
