package mem

// manager is the bookkeeping, with the tables declared beside it. None of it
// lies in the arena, so neither an overrun nor a cache flush there can reach it.
//
// The lock guards every field. Every invariant holds whenever the lock is let go
// with no deed due, and no work in progress lives on a stack: a task may be
// preempted or killed between any two critical sections, and another carries on.
//
// Entry 0 of each table is no item, so that index 0 can mean none. What the quick
// paths use comes first, where one short instruction reaches it.
type manager struct {
	//mmgen:if fewTasks
	taskIDs                      [taskMask + 1]Task
	quickHandles, carefulHandles handleIndex // the unused handles, linked through place
	quickSlots                   handleIndex // handleSlots, or zero while the quick paths are off
	attention                    attention   // one for each request, move and Check, and for deeds
	touched                      bool        // something was let go since the last idle pass began
	errands                      bool        // leave has a hook to call
	deeds                        deedState
	stocks                       [poolSlots]stock
	heap                         heapState
	//mmgen:if hasCompaction
	move   move
	queue  queueState
	roster rosterState
	//mmgen:if hasSharing
	freeHold holdIndex // the unused holds, linked through their first child
	//mmgen:if hasTaskPools
	freePool poolIndex // the unused task pools
	serving  job       // the work for one request
	tidying  job       // the work of Step and Reclaim
	sweep    sweepState
	changes  uint32    // careful critical sections so far; tells Check that it was disturbed
	passes   uint32    // idle passes completed
	checks   attention // how many calls of Check are under way
	//mmgen:if hasStats
	totals totals

	//mmgen:if !fewTasks
	manyTaskIDs [taskMask + 1]Task
	tasks       [taskSlots]task
	//mmgen:if hasTaskPools
	taskPools [taskPoolSlots]taskPool
	//mmgen:if hasGuards
	guards guardState
	//mmgen:if hasTrace
	trace traceState
}

// epoch is where this Init starts every generation, so that what the last Init
// handed out is stale. It lies outside m, whose RAM may hold anything at reset.
var epoch uint32

// epochStep is odd and mixes every bit.
const epochStep = 0x9e3779b1

// Init builds the heap and the pools. A second call starts afresh. It assumes
// nothing about what RAM holds, and must not run beside any other call.
func Init() {
	eachTable(wipe)
	if hasGuards {
		initFaults()
	}
	if hasHeap {
		epoch += epochStep
		m.touched = true
		initRings()
		initTasks()
		initHandles()
		initHeap()
		initPools()
		initRequests()
	}
	if hasSharing {
		initHolds()
	}
	if hasTaskPools {
		initTaskPools()
	}
	if hasSleep {
		initSleep()
	}
	if hasRaw {
		initRaw()
	}
}

func wipe(table []byte) { clear(table) }
