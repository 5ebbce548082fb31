//mmgen:file hasHeap

package main

import (
	"github.com/mmgen/mmgen/templates/internal/mem"
	"github.com/mmgen/mmgen/templates/internal/probe/meter"
)

// blockSize lets the spec's blocks fill half of the arena.
const blockSize = max(arenaSize/2/blockCount, 8)

// mergeBothSides frees blocks that have a gap on either side.
func mergeBothSides() {
	mem.Reclaim()
	t := newTask()
	blocks := takeBlocks(held[:0], t, blockSize, blockCount)
	meter.Scene("merge on both sides")
	freeAlternate(t, blocks, 0)
	observe()
	freeAlternate(t, blocks, 1)
}

// longestSearch asks for a block that fits only in the last of all the gaps.
func longestSearch() {
	mem.Reclaim()
	t := newTask()
	freeAlternate(t, takeBlocks(held[:0], t, blockSize, blockCount), 0)
	meter.Scene("longest search")
	takeBlocks(held[:0], t, 2*blockSize, 1)
}

// largeBlock slides a block over itself, which is the one move that cannot be dropped.
// The block has 64 KiB, or half the arena if that is less.
func largeBlock() {
	const scene = "moving a large block"
	unsettle()
	meter.Scene(scene)
	steps := 0
	for callStep() {
		steps++
	}
	for quarter := 1; quarter < 4; quarter++ {
		for _, interfere := range [...]func(mem.Task, mem.Buf){pinAndUnpin, giveAway} {
			restart()
			t, block := unsettle()
			for range steps * quarter / 4 {
				callStep()
			}
			meter.Scene("call on a block that is sliding")
			if block != 0 {
				interfere(t, block)
			}
		}
	}
}

func giveAway(t mem.Task, b mem.Buf) {
	must(callGive(t, b, mem.System))
	must(callFree(mem.System, b))
}

// unsettle returns a large block with a small gap below it, or zero if the spec allows none.
func unsettle() (mem.Task, mem.Buf) {
	mem.Reclaim()
	t := newTask()
	blocks := takeBlocks(held[:0], t, 8, 1)
	blocks = takeBlocks(blocks, t, min(arenaSize/2, 64<<10), 1)
	if len(blocks) < 2 {
		return t, 0
	}
	must(callFree(t, blocks[0]))
	return t, blocks[1]
}
