// Scenes is the firmware behind "mmgen measure". It makes every call of a manager, on
// the mixed workload and in states built to be that call's worst, while the board
// model counts. It is folded for a spec just as the manager is.
//
// It must run on any spec, so it takes a refusal as one more path to measure.
package main

import (
	"github.com/mmgen/mmgen/templates/internal/mem"
	"github.com/mmgen/mmgen/templates/internal/probe/meter"
)

func main() {
	watchCalls()
	watchRawCalls()
	meter.Scene("start")
	callInit()
	if playMixed {
		if hasRaw {
			play(mixedRaw)
		}
		if hasPools {
			play(mixedPools)
			play(mixedTake)
		}
		if hasPools && hasHeap {
			play(mixedGet)
		}
		if hasHeap {
			play(mixedHeap)
		}
	}
	if playWorst {
		playWorstCases()
	}
}

func playWorstCases() {
	if hasRaw {
		play(rawEdges)
	}
	if hasPools {
		bothWays(lastFreeSlot)
	}
	if hasPools && hasHeap {
		bothWays(newChunks)
		play(scatteredPools)
	}
	if hasHeap {
		bothWays(mergeBothSides)
		play(longestSearch)
		play(movingBlocks)
	}
	if hasTasks {
		play(endedTasks)
		play(misuse)
		play(randomCalls)
	}
	if hasTasks && hasSharing {
		bothWays(everyTaskHolds)
		play(noHoldLeft)
	}
	if hasTaskPools {
		play(taskPool)
	}
	if hasQueues {
		play(fullQueue)
	}
	if hasQueues && hasGoroutines {
		play(asleepOnQueue)
	}
	if hasPools && hasGoroutines {
		bothWays(asleepOnPool)
	}
	if hasHeap && hasGoroutines {
		bothWays(asleepOnHeap)
	}
	meter.Scene("start")
	must(callCheck())
}

// play runs a scene on a fresh manager, which it must leave sound.
func play(scene func()) {
	restart()
	scene()
	meter.Pause()
	must(mem.Check())
}

func restart() {
	meter.Pause()
	mem.Init()
}

func must(err error) {
	if err != nil {
		panic(err.Error())
	}
}
