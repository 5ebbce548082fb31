package mem

// manager is the bookkeeping. It lies apart from the buffers, where no overrun
// reaches it. The lock guards every field, and every invariant holds whenever the
// lock is let go, so a task may be preempted or killed between critical sections.
//
//mmgen:if hasTasks
type manager struct {
	tasks taskTable
	//mmgen:if hasStatic
	static staticPools
	//mmgen:if hasHeap
	heap heapState
	//mmgen:if hasCompaction
	move move
	//mmgen:if hasHeap && hasSleep
	round round
	//mmgen:if hasTotals
	checking uint32 // the number of the Check under way; any other call clears it
	//mmgen:if hasChunks
	stocks [poolSlots]stock
	//mmgen:if hasSleep
	queue queue
	//mmgen:if hasStats
	stats statistics
	//mmgen:if hasTaskPools
	taskPools taskPools
}

// epoch is where generations start, so that what an earlier Init gave out is stale.
//
//mmgen:if hasTasks
var epoch uint32

// Init makes all memory free. It assumes nothing about what RAM holds, and must
// not run beside any other call. A second call starts afresh.
func Init() {
	eachTable(zero)
	if hasGuards {
		initFaults()
	}
	if hasRaw {
		initRaw()
	}
	if hasTasks {
		epoch += 0x9e3779b1 // odd, and mixes every bit
		initTasks()
	}
	if hasStatic {
		initStatic()
	}
	if hasSleep {
		initQueue()
	}
	if hasSharing {
		initHolds()
	}
	if hasHeap {
		initHeap()
	}
}

// {hasSections} zero calls memset, which also keeps TinyGo from running Init while it compiles: nobody loads these sections.
// {!hasHeap && !hasSections} zero tests each byte so that it is not compiled to memset, which is as large as a tenth of the manager.
func zero(table []byte) {
	if hasHeap || hasSections {
		clear(table)
	} else {
		for i := range table {
			if table[i] != 0 {
				table[i] = 0
			}
		}
	}
}
