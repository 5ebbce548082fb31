//mmgen:file hasTasks

package main

import (
	"github.com/mmgen/mmgen/templates/internal/mem"
	"github.com/mmgen/mmgen/templates/internal/probe/meter"
)

// lastFreeSlot takes all that the pools have, and then frees into full chunks.
func lastFreeSlot() {
	t := newTask()
	meter.Scene("last free slot")
	bufs := fillPools(t)
	observe()
	for _, b := range bufs {
		pinAndUnpin(t, b)
	}
	freeAlternate(t, bufs, 0)
	freeAlternate(t, bufs, 1)
}

// newChunks grows the pools from nothing, into the gaps between heap blocks.
// The gaps start at odd multiples of 8, so an aligned chunk has to leave a pad.
func newChunks() {
	emptyPools()
	t := newTask()
	blocks := takeBlocks(held[:0], t, max(arenaSize/blockCount&^15-8, 8), blockCount)
	freeAlternate(t, blocks, 1)
	meter.Scene("new chunk")
	fillPools(t)
}

// scatteredPools leaves every chunk half full, and has that put right in each of three ways.
func scatteredPools() {
	scatter()
	meter.Scene("Reclaim of half-full chunks")
	callReclaim()

	restart()
	scatter()
	meter.Scene("half-full chunks")
	for callStep() {
	}
	observe()

	restart()
	t := scatter()
	meter.Scene("half-full chunks")
	takeBlocks(held[:0], t, max(arenaSize/4, 1), 1)
	for _, p := range pools {
		for err := error(nil); err == nil; {
			_, err = callGet(t, p.id, mem.NoWait)
		}
	}
}

func scatter() mem.Task {
	emptyPools()
	t := newTask()
	freeAlternate(t, fillPools(t), 0)
	return t
}

// taskPool makes a pool of half the arena, which outlives its task.
//
//mmgen:if hasTaskPools
func taskPool() {
	t := newTask()
	meter.Scene("task pool")
	const count = min(bufferCount, 256)
	p, err := callNewPool(t, max(arenaSize/2/count, 1), count, mem.NoWait)
	if err == nil {
		freeAlternate(t, takeBuffers(held[:0], t, p, count), 0)
	}
	callReclaim()
	must(callExit(t))
	callReclaim()
}

// observe makes the calls that only look.
func observe() {
	for _, p := range pools {
		_, err := callFit(p.size)
		must(err)
		if hasStats {
			callStats(p.id)
		}
	}
	if _, err := callFit(1<<30 + 1); err == nil {
		panic("a pool fits more than any can")
	}
	if hasStats {
		_, _ = callTaskStats(mem.System)
	}
	if hasStats && hasHeap {
		callHeapStats()
	}
}
