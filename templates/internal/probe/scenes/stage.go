//mmgen:file hasTasks

package main

import "github.com/mmgen/mmgen/templates/internal/mem"

// What the scenes build their states with. These calls are counted too, if a scene is on.

type pool struct {
	id          mem.Pool
	size, count int
}

// Room for every handle and task of the spec.
var (
	held  [bufferCount]mem.Buf
	tasks [taskCount]mem.Task
)

// emptyPools gives the heap all that the pools start with, if there is a heap.
func emptyPools() {
	if hasHeap {
		mem.Reclaim()
	}
}

func newTask() mem.Task {
	t, err := callNewTask(0)
	must(err)
	return t
}

// newTasks makes every task that the spec allows, each more urgent than the last.
func newTasks() {
	for i := range tasks {
		var err error
		tasks[i], err = callNewTask(uint8(i * 255 / taskCount))
		must(err)
	}
}

// pinning has the scenes use Take, TryTake and Release in place of Get, TryGet and Free.
var pinning bool

// bothWays plays a scene without and with pinning.
func bothWays(scene func()) {
	play(scene)
	pinning = true
	play(scene)
	pinning = false
}

func tryEitherWay(t mem.Task, p mem.Pool) (mem.Buf, error) {
	if !pinning {
		return callTryGet(t, p)
	}
	b, _, err := callTryTake(t, p)
	if err == nil {
		must(callUnpin(t, b))
	}
	return b, err
}

func freeEitherWay(t mem.Task, b mem.Buf) {
	if !pinning {
		must(callFree(t, b))
		return
	}
	_, err := callPin(t, b)
	must(err)
	must(callRelease(t, b))
}

func takeAndRelease(t mem.Task, p mem.Pool) {
	if b, _, err := callTryTake(t, p); err == nil {
		must(callRelease(t, b))
	}
}

// takeBuffers adds up to most buffers to bufs, and stops at a refusal.
func takeBuffers(bufs []mem.Buf, t mem.Task, p mem.Pool, most int) []mem.Buf {
	for range most {
		b, err := tryEitherWay(t, p)
		if err != nil {
			break
		}
		bufs = append(bufs, b)
	}
	return bufs
}

// takeBlocks adds up to most blocks to bufs, and stops at a refusal.
func takeBlocks(bufs []mem.Buf, t mem.Task, size, most int) []mem.Buf {
	if !hasHeap {
		return bufs
	}
	for range most {
		b, err := callAlloc(t, size, mem.NoWait)
		if err != nil {
			break
		}
		bufs = append(bufs, b)
	}
	return bufs
}

// fillPools takes from each pool in turn, so that their chunks mingle, until none has more.
func fillPools(t mem.Task) []mem.Buf {
	bufs := held[:0]
	for before := -1; len(bufs) > before; {
		before = len(bufs)
		for _, p := range pools {
			bufs = takeBuffers(bufs, t, p.id, 8)
		}
	}
	return bufs
}

// freeAlternate frees every second buffer, from the one at first.
func freeAlternate(t mem.Task, bufs []mem.Buf, first int) {
	for i := first; i < len(bufs); i += 2 {
		freeEitherWay(t, bufs[i])
	}
}

func pinAndUnpin(t mem.Task, b mem.Buf) {
	_, err := callPin(t, b)
	must(err)
	must(callUnpin(t, b))
}
