//mmgen:file hasHeap

package main

import (
	"sort"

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

// longestSearch asks for a block that fits only in the last of all the gaps, and then closes them.
func longestSearch() {
	mem.Reclaim()
	t := newTask()
	freeAlternate(t, takeBlocks(held[:0], t, blockSize, blockCount), 0)
	meter.Scene("longest search")
	takeBlocks(held[:0], t, 2*blockSize, 1)
	callReclaim()
}

// movingBlocks makes calls in the middle of a move. A block that slides over itself is
// the one move that cannot be dropped, and the spec says how large such a block can be.
// A larger one goes to another gap, which a quarter of the arena finds.
func movingBlocks() {
	for _, movingSize = range [...]int{256, 512, min(arenaSize/4, 32<<10), min(arenaSize/2, 64<<10)} {
		restart()
		movingBlock()
	}
}

var movingSize int

func movingBlock() {
	if _, block := unsettle(); block == 0 {
		return
	}
	meter.Scene("moving a block")
	steps := 0
	for callStep() {
		steps++
	}
	// The first step after which Pin has to finish the copy leaves it the most to do.
	torn := sort.Search(steps, func(step int) bool {
		t, block := unsettleFor(0)
		before := addressOf(t, block)
		for range step {
			mem.Step()
		}
		return addressOf(t, block) != before
	})
	for _, step := range [...]int{max(torn-1, 0), torn} {
		for _, interfere := range [...]func(mem.Task, mem.Buf){pinAndUnpin, use, shareAway, giveAway, takeBeside} {
			t, block := unsettleFor(step)
			meter.Scene("call on a block that is sliding")
			interfere(t, block)
		}
	}
}

func addressOf(t mem.Task, b mem.Buf) *byte {
	data, err := t.Pin(b)
	must(err)
	must(t.Unpin(b))
	return &data[0]
}

func use(t mem.Task, b mem.Buf) { must(callWith(t, b, func([]byte) {})) }

func shareAway(t mem.Task, b mem.Buf) {
	if hasSharing {
		_ = callShare(t, b, mem.System) // the spec may have too few shares
	}
}

// takeBeside has a pool grow, perhaps into the gap that the block is headed for.
func takeBeside(t mem.Task, _ mem.Buf) {
	for _, p := range pools {
		takeAndRelease(t, p.id)
	}
}

func giveAway(t mem.Task, b mem.Buf) {
	must(callGive(t, b, mem.System))
	must(callFree(mem.System, b))
}

// unsettle returns a block with a small gap below it, or zero if the spec allows none.
func unsettle() (mem.Task, mem.Buf) {
	mem.Reclaim()
	t := newTask()
	blocks := takeBlocks(held[:0], t, 8, 1)
	blocks = takeBlocks(blocks, t, max(movingSize, 1), 1)
	if len(blocks) < 2 {
		return t, 0
	}
	must(callFree(t, blocks[0]))
	return t, blocks[1]
}

// unsettleFor starts afresh, and takes so many steps towards moving that block.
func unsettleFor(steps int) (mem.Task, mem.Buf) {
	restart()
	t, block := unsettle()
	for range steps {
		mem.Step()
	}
	return t, block
}
