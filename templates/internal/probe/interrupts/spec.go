package main

// This file stands in for the one that is written from a spec.

const (
	hasGoroutines = true
	hasQuotas     = true
	moveShared    = false

	handlerStride = 1
)
