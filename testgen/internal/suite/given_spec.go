package suite

import "testing"

// The spec's features, which testgen folds away. They are variables here, so
// that no branch looks dead to a linter.
var (
	hasHeap, hasStatic, hasHeapStats, hasLowMemory      bool
	hasTasks, hasPools, hasRaw, hasTaskPools, hasBlocks bool
	hasCompaction, hasGarbageFree, hasSharing           bool
	hasStats, hasGuards, hasQuotas, hasWipe, hasTrace   bool
	hasTypes, hasRawTypes                               bool
	hasSleep, hasGoroutines, hasSelfTest                bool
	hasQueues, hasRegions, onBoard, hasBuffers          bool
	moveShared, mayOverlap, overlapToServe              bool
)

// The spec's figures, as testgen's tables.go writes and explains them.
const (
	suiteArena     = 1 << 16
	suiteTasks     = 16
	suiteBuffers   = 256
	suiteBlocks    = 64
	suiteShares    = 64
	suiteTaskPools = 2
	suiteCanary    = 0
	suiteReserved  = 1 << 10
	suiteInitial   = 1 << 12
	suiteLargest   = 1 << 15
	suiteRoom      = 1 << 15
	suitePadding   = 24
	suiteRawCount  = 16
	suiteByteStep  = 1
	suiteSteps     = 1 << 14
)

var (
	suitePools    [2]suitePool
	suiteRawPools [2]suiteRawPool
	suiteQueues   [2]suiteQueue
	suiteRegions  [2]suiteRegion
)

// suiteBenchmarkRawPools is written for each spec, so that it calls the pools' own functions.
var suiteBenchmarkRawPools func(*testing.B)
