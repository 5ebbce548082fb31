package mem

// manager is the bookkeeping, with the tables declared beside it. None of it
// lies in the arena, so neither an overrun nor a cache flush there can reach it.
//
// The lock guards every field. No invariant is left broken when the lock is
// let go, and no work in progress lives on a stack: a task may be preempted or
// killed between any two critical sections, and another carries on.
//
// Entry 0 of each table is no item, so that index 0 can mean none. Scalars come
// first, where one short instruction reaches them.
type manager struct {
	//mmgen:if hasHeap
	attention attention // calm, plus one for each request, move and Check under way
	//mmgen:if hasHeap
	touched bool // something was let go since the last idle pass began
	//mmgen:if hasHeap
	errands bool // leave has something to do
	//mmgen:if hasHeap
	freeHandle handleIndex // the unused handles, linked through place
	//mmgen:if hasHeap
	stocks [poolSlots]stock
	//mmgen:if hasHeap
	heap heapState
	//mmgen:if hasCompaction
	move move
	//mmgen:if hasHeap
	queue queueState
	//mmgen:if hasHeap
	roster rosterState
	//mmgen:if hasSharing
	freeHold holdIndex // the unused holds, linked through their first child
	//mmgen:if hasTaskPools
	freePool poolIndex // the unused task pools
	//mmgen:if hasHeap
	serving job // the work for one request
	//mmgen:if hasHeap
	tidying job // the work of Step and Reclaim
	//mmgen:if hasHeap
	sweep sweepState
	//mmgen:if hasHeap
	changes uint32 // careful critical sections so far; tells Check that it was disturbed
	//mmgen:if hasHeap
	passes uint32 // idle passes completed
	//mmgen:if hasHeap
	checks attention // how many calls of Check are under way
	//mmgen:if hasStats
	totals totals
	//mmgen:if hasRaw
	raw rawLinks

	//mmgen:if hasHeap
	taskIDs [taskMask + 1]Task
	//mmgen:if hasHeap
	tasks [taskSlots]task
	//mmgen:if hasTaskPools
	taskPools [taskPoolSlots]taskPool
	//mmgen:if hasGuards && hasHeap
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
		m.attention = calm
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
