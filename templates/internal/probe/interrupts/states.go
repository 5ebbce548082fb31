package main

import "github.com/mmgen/mmgen/templates/internal/mem"

// The arena holds both pools at their full count, with this much to spare.
const (
	arenaSize = smallCount*small + largeCount*large + spare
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
	if hasHeap {
		takeBlock(system, 24)
	}
}

// shared is quiet, with the first buffer held by the worker: as well, if there is sharing.
func shared() {
	quiet()
	if hasSharing {
		do(op{kind: opShare, to: worker})
	} else {
		do(op{kind: opGive, to: worker})
	}
}

// garbage has a full pool, and an ended task that left pinned and shared buffers in it.
func garbage() {
	take(system, small, 1)
	left := take(other, small, 2)
	take(worker, small, smallCount-3)
	if hasSharing {
		do(op{kind: opShare, to: other})
	}
	do(op{kind: opPin, task: other, buffer: left})
	if hasHeap {
		takeBlock(other, 24)
	}
	do(op{kind: opExit, task: other})
}

func raw() {
	do(op{kind: opGetRaw, buffer: 0})
	do(op{kind: opGetRaw, buffer: 1})
}

// sleepersRequest is what the sleeper will ask for.
var sleepersRequest op

// poolEmpty has no small buffer left, and one of System's pinned.
func poolEmpty() {
	do(op{kind: opPin, buffer: take(system, small, 2) + 1})
	take(other, small, smallCount-2)
	sleepersRequest = op{kind: opGet, task: sleeper, buffer: sleepersBuffer, size: small, wait: mem.Forever}
}
