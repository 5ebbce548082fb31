package main

import "github.com/mmgen/mmgen/templates/internal/mem"

// The arena holds both pools at their full count, with this much to spare.
const (
	arenaSize = smallCount*small + 4*large + spare
	spare     = 160
	blockSize = 136 // more than one piece of a copy
)

// take gets buffers for t, and returns the entry of the first.
func take(t who, size, count int) (first int) {
	first = built
	for range count {
		do(op{kind: opGet, task: t, buffer: built, size: size})
		built++
	}
	return first
}

func takeBlock(t who, size int) int {
	do(op{kind: opAlloc, task: t, buffer: built, size: size})
	built++
	return built - 1
}

func free(t who, buffer int) { do(op{kind: opFree, task: t, buffer: buffer}) }

// quiet has a buffer, a pinned buffer and a block, and room for more.
func quiet() {
	take(system, small, 1)
	do(op{kind: opPin, buffer: take(system, large, 1)})
	takeBlock(system, 24)
}

// shared is quiet, with the first buffer held by the worker as well.
func shared() {
	quiet()
	do(op{kind: opShare, to: worker})
}

// garbage has a full pool, and an ended task that left pinned and shared buffers in it.
func garbage() {
	take(system, small, 1)
	left := take(other, small, 2)
	take(worker, small, smallCount-3)
	do(op{kind: opShare, to: other})
	do(op{kind: opPin, task: other, buffer: left})
	takeBlock(other, 24)
	do(op{kind: opExit, task: other})
}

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

// stepsToSlide is how many Steps it takes to move the block of sliding.
var stepsToSlide int

// sliding returns a block that has lost its first bytes to its own copy.
func sliding() int {
	mem.Reclaim()
	hole := takeBlock(system, 8)
	block := takeBlock(system, 3*blockSize)
	free(system, hole)
	if stepsToSlide == 0 {
		for mem.HeapStats().Moves == 0 {
			if stepsToSlide++; !mem.Step() {
				fail("the block was not moved")
			}
		}
		mem.Init()
		reset()
		return sliding()
	}
	for range stepsToSlide - 3 {
		mem.Step()
	}
	return block
}

func raw() {
	do(op{kind: opGetRaw, buffer: 0})
	do(op{kind: opGetRaw, buffer: 1})
}

// sleepersRequest is what the sleeper will ask for.
var sleepersRequest op

func poolEmpty() {
	take(system, small, 2)
	take(other, small, smallCount-2)
	sleepersRequest = op{kind: opGet, task: sleeper, buffer: sleepersBuffer, size: small, wait: mem.Forever}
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
