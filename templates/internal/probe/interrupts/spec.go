package main

// This file stands in for the one that is written from a spec.

const (
	hasGoroutines = true
	hasHeap       = true
	hasHeapStats  = true
	hasQueues     = true
	hasQuotas     = true
	hasSharing    = true
	hasStats      = true
	hasTaskPools  = true
	mayOverlap    = true
	moveShared    = false

	overlapToServe = false

	handlerStride = 1
)
