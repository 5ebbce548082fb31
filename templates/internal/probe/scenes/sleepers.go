//mmgen:file hasTasks && hasGoroutines

package main

import (
	"runtime"

	"github.com/mmgen/mmgen/templates/internal/mem"
	"github.com/mmgen/mmgen/templates/internal/probe/meter"
)

// Each sleeper is more urgent than all before it, so it has the whole queue to pass.
// A call that sleeps is counted until another goroutine runs, and what the sleepers
// do once woken is counted as a call of its own. Both include TinyGo's scheduler.

const asleepScene = "every task asleep"

var asleep int

func asleepOnPool() {
	p := &pools[0]
	emptyPools()
	newTasks()
	bufs := takeBuffers(held[:0], mem.System, p.id, p.count)
	putToSleep(func(t mem.Task) (mem.Buf, error) {
		if pinning {
			b, _, err := callTake(t, p.id, mem.Forever)
			return b, err
		}
		return callGet(t, p.id, mem.Forever)
	})
	disturb(bufs)
}

// asleepOnHeap fills the heap with blocks, and has every task wait for one.
//
//mmgen:if hasHeap
func asleepOnHeap() {
	emptyPools()
	newTasks()
	const size = max(arenaSize/min(blockCount, 5), 8) + 8
	blocks := takeBlocks(held[:0], mem.System, size, blockCount)
	putToSleep(func(t mem.Task) (mem.Buf, error) { return callAlloc(t, size, mem.Forever) })
	disturb(blocks)
}

func putToSleep(request func(mem.Task) (mem.Buf, error)) {
	for i, t := range tasks[:sleeperCount] {
		// Only the last few have a long queue to pass, and counting is slow.
		if i >= sleeperCount-4 {
			meter.Scene(asleepScene)
		}
		asleep++
		go func() {
			_, _ = request(t) // it ends with memory or, in the end, with ErrTask
			asleep--
		}()
		runtime.Gosched()
		meter.End()
	}
}

// disturb does everything that the sleepers have to be told of, and then ends them.
func disturb(bufs []mem.Buf) {
	left := sleeperCount
	if left > 1 {
		// The last to lie down has the last request, which Exit has to look for.
		left--
		must(callExit(tasks[left]))
		letRun()
	}
	for _, priority := range [...]uint8{255, 0} {
		must(callSetPriority(tasks[0], priority))
		letRun()
	}
	for _, b := range bufs[:min(len(bufs), 2)] {
		pinAndUnpin(mem.System, b)
		letRun()
		// The last hold of a shared buffer has the longest way to a sleeper.
		if hasSharing && callShare(mem.System, b, tasks[0]) == nil {
			must(callFree(tasks[0], b))
		}
		freeEitherWay(mem.System, b)
		for _, p := range pools {
			if b, err := tryEitherWay(mem.System, p.id); err == nil {
				freeEitherWay(mem.System, b)
			}
		}
		letRun()
	}
	for i := left - 1; i >= 0; i-- {
		if i < left-4 {
			meter.Pause()
		}
		if playResize && i%2 == 0 {
			must(callCancel(tasks[i]))
		}
		must(callExit(tasks[i]))
		if i >= left-4 {
			letRun()
		}
	}
	for asleep > 0 {
		runtime.Gosched()
	}
}

func letRun() {
	meter.Begin("sleepers, once woken")
	runtime.Gosched()
	meter.End()
}
