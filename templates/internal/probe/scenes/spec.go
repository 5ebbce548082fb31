package main

import "github.com/mmgen/mmgen/templates/internal/mem"

// This file stands in for the one that mmgen writes from a spec.

const (
	hasTasks       = true
	hasHeap        = true
	hasChunks      = true
	hasSleep       = true
	hasPools       = true
	hasRaw         = true
	hasTaskPools   = true
	hasGarbageFree = true
	hasSharing     = true
	hasQueues      = true
	hasStats       = true
	hasQuotas      = true
	hasGoroutines  = true

	playMixed  = true
	playWorst  = true
	playResize = true
)

const (
	arenaSize    = 4096
	bufferCount  = 16 // most handles
	blockCount   = 8
	taskCount    = 4
	sleeperCount = 3

	leastCount    = 8 // of a managed pool
	leastRawCount = 8
	mostRawCount  = 8
)

var pools = []pool{{id: mem.Pool(1), size: 64, count: 8}}

var rawPools []rawPool
