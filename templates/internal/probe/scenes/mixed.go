//mmgen:file hasTasks

package main

import (
	"github.com/mmgen/mmgen/templates/internal/mem"
	"github.com/mmgen/mmgen/templates/internal/probe/meter"
	"github.com/mmgen/mmgen/templates/internal/probe/workload"
)

var slots [workload.MixedSlots]mem.Buf

func mixedPools() {
	mixed("mixed, pools", leastCount, len(pools), func(t mem.Task, kind int) (mem.Buf, error) {
		return callTryGet(t, pools[kind].id)
	})
}

func mixedTake() {
	const scene = "mixed, pools, pinned"
	t := newTask()
	meter.Scene(scene)
	refused := workload.Mixed(min(workload.MixedSlots, bufferCount, leastCount), len(pools), func(slot, kind int) bool {
		var err error
		slots[slot], _, err = callTryTake(t, pools[kind].id)
		return err == nil
	}, func(slot int) { must(callRelease(t, slots[slot])) })
	meter.Figure(scene, refused)
}

// mixedGet starts with nothing in the pools, which have to grow.
func mixedGet() {
	emptyPools()
	mixed("mixed, growing pools", leastCount, len(pools), func(t mem.Task, kind int) (mem.Buf, error) {
		return callGet(t, pools[kind].id, mem.NoWait)
	})
}

func mixedHeap() {
	emptyPools()
	mixed("mixed, heap", min(blockCount, arenaSize/1024), len(workload.Sizes), func(t mem.Task, kind int) (mem.Buf, error) {
		return callAlloc(t, workload.Sizes[kind], mem.NoWait)
	})
}

func mixed(scene string, room, kinds int, get func(t mem.Task, kind int) (mem.Buf, error)) {
	t := newTask()
	meter.Scene(scene)
	refused := workload.Mixed(max(min(workload.MixedSlots, bufferCount, room), 1), kinds, func(slot, kind int) bool {
		b, err := get(t, kind)
		if err == nil {
			slots[slot] = b
			pinAndUnpin(t, b)
		}
		return err == nil
	}, func(slot int) { must(callFree(t, slots[slot])) })
	meter.Figure(scene, refused)
}
