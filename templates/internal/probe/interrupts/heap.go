//mmgen:file hasHeap

package main

import "github.com/mmgen/mmgen/templates/internal/mem"

// The states that need a heap.

// scatteredRoom is what is free in scattered once everything has been packed.
const scatteredRoom = arenaSize - 2*small - 2*large - blockSize

// scattered has a buffer to pack, a chunk to slide and a block to slide over itself.
func scattered() {
	mem.Reclaim()
	hole := takeBlock(other, 8)
	takeBlock(system, blockSize)
	smalls := take(worker, small, 2)
	larges := take(system, large, 4)
	free(other, hole)
	free(worker, smalls)
	free(system, larges)
	free(system, larges+2)
}

// scatteredMessages is scattered, with its block and the buffer that is to be packed in the queue.
func scatteredMessages() {
	scattered()
	const block, lastLarge = 1, 7
	send(system, block)
	send(system, lastLarge)
}

// crowded has room for a chunk of large buffers only if the small ones are packed.
func crowded() {
	mem.Reclaim()
	smalls := take(system, small, 4)
	takeBlock(worker, 8)
	hole := takeBlock(worker, 2*large-2*small)
	do(op{kind: opPin, task: worker, buffer: takeBlock(worker, arenaSize-2*small-2*large-8)})
	free(worker, hole)
	free(system, smalls)
	free(system, smalls+2)
}

// sliding returns a block that has lost its first bytes to its own copy.
func sliding() int {
	if mayOverlap {
		return moving(3*blockSize, 0, &stepsToTear)
	}
	return moving(256, 0, &stepsToTear) // the largest that slides over itself all the same
}

// leaping returns a block that is half copied to another gap, since it is too large to slide.
func leaping() int { return moving(2*blockSize, 2, &stepsToLeap) }

// wedged returns an Alloc that is served only if another task's large block slides over itself.
func wedged() op {
	mem.Reclaim()
	hole := takeBlock(system, 8)
	takeBlock(other, 3*blockSize)
	free(system, hole)
	return request(opAlloc, arenaSize-3*blockSize)
}

var stepsToTear, stepsToLeap int

// moving returns a block above a small gap, some Steps short of those after which
// a Pin finds it elsewhere. The first call finds out how many those are.
func moving(size, short int, steps *int) int {
	for n := 1; *steps == 0; n++ {
		b := &buffers[unsettled(size, n)]
		data, err := mem.System.Pin(b.handle)
		must(err)
		if &data[0] != b.home {
			*steps = n
		} else if n > 1000 {
			fail("the block was not moved")
		}
		mem.Init()
		reset()
	}
	return unsettled(size, *steps-short)
}

func unsettled(size, steps int) int {
	mem.Reclaim()
	hole := takeBlock(system, 8)
	block := takeBlock(system, size)
	free(system, hole)
	for range steps {
		mem.Step()
	}
	return block
}

// heapAnchored returns a pinned block that cuts the heap in two, each part too small for the sleeper.
func heapAnchored() int {
	mem.Reclaim()
	hole := takeBlock(system, arenaSize/2)
	anchor := takeBlock(system, 24)
	do(op{kind: opPin, buffer: anchor})
	free(system, hole)
	sleepersRequest = op{kind: opAlloc, task: sleeper, buffer: sleepersBuffer, size: arenaSize * 3 / 4, wait: mem.Forever}
	return anchor
}

// blocker is the entry of the buffer that stands in the way of a refused request.
var blocker int

func blockerUnpinned() bool { return !pinned(blocker) }
func blockerGone() bool     { return !model.exists(blocker) }

// tooLong returns an Alloc that is refused while the blocker is pinned.
func tooLong() op {
	blocker = heapAnchored()
	return request(opAlloc, sleepersRequest.size)
}

// noChunk returns a Get that is refused while the blocker keeps the other pool's chunk.
func noChunk() op {
	mem.Reclaim()
	takeBlock(worker, arenaSize-2*large)
	blocker = take(system, small, 1)
	return request(opGet, large)
}

// again has a call refused once, so that the manager knows the answer.
func again(call op) op {
	if call.perform().err == nil {
		fail("the request was served")
	}
	return call
}
