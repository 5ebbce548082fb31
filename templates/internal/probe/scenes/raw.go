//mmgen:file hasRaw

package main

import (
	"unsafe"

	"github.com/mmgen/mmgen/templates/internal/probe/meter"
	"github.com/mmgen/mmgen/templates/internal/probe/workload"
)

var rawHeld [max(mostRawCount, workload.MixedSlots)]unsafe.Pointer

func mixedRaw() {
	const scene = "mixed, raw"
	meter.Scene(scene)
	refused := workload.Mixed(min(workload.MixedSlots, leastRawCount), len(rawPools), func(slot, kind int) bool {
		rawHeld[slot], rawKinds[slot] = rawPools[kind].get(), kind
		return rawHeld[slot] != nil
	}, func(slot int) { must(rawPools[rawKinds[slot]].free(rawHeld[slot])) })
	meter.Figure(scene, refused)
}

var rawKinds [workload.MixedSlots]int

// rawEdges empties each pool, and frees every buffer twice and by a wrong address.
func rawEdges() {
	meter.Scene("last free slot")
	for _, p := range rawPools {
		n := 0
		for b := p.get(); b != nil; b = p.get() {
			rawHeld[n] = b
			n++
		}
		for _, b := range rawHeld[:n] {
			must(p.free(b))
		}
		// Only now, since one byte past a buffer's start may be the next buffer.
		for _, b := range rawHeld[:n] {
			if p.free(b) == nil || p.free(unsafe.Add(b, 1)) == nil || p.free(nil) == nil {
				panic("a bad free of a raw buffer was let through")
			}
		}
	}
}
