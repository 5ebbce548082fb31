//mmgen:file hasTasks

package main

import (
	"github.com/mmgen/mmgen/templates/internal/mem"
	"github.com/mmgen/mmgen/templates/internal/probe/meter"
)

// endedTasks has every task end, one of them holding all that there is. Each call
// that can be the one to clear up then gets its turn.
func endedTasks() {
	const scene = "every task ended"
	if hasGarbageFree {
		abandonAll(scene)
		callCollect()
	}
	abandonAll(scene)
	newTask()
	abandonAll(scene)
	must(callRun(0, func(mem.Task) error { return nil }))
	abandonAll(scene)
	takeBlocks(held[:0], mem.System, max(arenaSize/2, 1), 1)
	if hasPools {
		abandonAll(scene)
		_, _ = callGet(mem.System, pools[len(pools)-1].id, mem.NoWait)
	}
}

func abandonAll(scene string) {
	restart()
	newTasks()
	takeBlocks(fillPools(tasks[0]), tasks[0], 8, blockCount)
	meter.Scene(scene)
	for _, t := range &tasks {
		must(callExit(t))
	}
}

// everyTaskHolds shares one buffer among as many tasks as the spec allows.
//
//mmgen:if hasSharing
func everyTaskHolds() {
	newTasks()
	b := anyBuffer(mem.System)
	if b == 0 {
		return
	}
	meter.Scene("every task a holder")
	holders := 0
	for holders < taskCount && callShare(mem.System, b, tasks[holders]) == nil {
		holders++
	}
	for _, t := range tasks[:holders] {
		pinAndUnpin(t, b)
		_, _ = callSize(t, b)
		must(callShare(t, b, tasks[holders-1]))
	}
	// A hold goes from the first holder to the last, which is the longest way.
	freeEitherWay(mem.System, b)
	for i := 0; i+1 < holders; i += 2 {
		must(callGive(tasks[i], b, mem.System))
		freeEitherWay(tasks[i+1], b)
		must(callGive(mem.System, b, tasks[i+1]))
	}
	for _, t := range tasks[:holders] {
		must(callExit(t))
	}
	if hasHeap {
		callReclaim()
	} else if hasGarbageFree {
		callCollect()
	}
}

// noHoldLeft uses up the spec's shares, and asks for one more while an ended task has some.
//
//mmgen:if hasSharing
func noHoldLeft() {
	newTasks()
	bufs := takeBlocks(fillPools(mem.System), mem.System, 8, blockCount)
	for _, t := range &tasks {
		for _, b := range bufs {
			if mem.System.Share(b, t) != nil {
				meter.Scene("no hold left")
				must(callExit(tasks[0]))
				_ = callShare(mem.System, b, tasks[taskCount-1])
				return
			}
		}
	}
}

// anyBuffer returns a pool's buffer, or else a block, or else zero.
func anyBuffer(t mem.Task) mem.Buf {
	for _, p := range pools {
		if b, err := callGet(t, p.id, mem.NoWait); err == nil {
			return b
		}
	}
	if !hasHeap {
		return 0
	}
	b, _ := callAlloc(t, 8, mem.NoWait)
	return b
}

// misuse makes each call with an ended task, a freed buffer and another's buffer.
func misuse() {
	ended := newTask()
	must(callExit(ended))
	t := newTask()
	freed := anyBuffer(t)
	_ = callFree(t, freed)
	others := anyBuffer(mem.System)
	meter.Scene("misuse")
	for _, t := range [...]mem.Task{ended, t} {
		for _, b := range [...]mem.Buf{0, freed, others} {
			_, pinErr := callPin(t, b)
			if pinErr == nil || callUnpin(t, b) == nil || callGive(t, b, mem.System) == nil || callFree(t, b) == nil {
				panic("a misuse was let through")
			}
		}
		_, _ = callTryGet(t, 0)
		_, _ = callGet(t, 0, mem.NoWait)
		takeBlocks(held[:0], t, -1, 1)
		if playResize {
			_ = callCancel(t)
		}
	}
}
