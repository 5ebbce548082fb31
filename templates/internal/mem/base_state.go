package mem

// manager holds the bookkeeping that is not a table of its own. The lock guards every field.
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
	//mmgen:if hasTotals
	checking uint32 // the number of the Check under way; see beginTotals
	//mmgen:if hasChunks
	stocks [poolSlots]stock
	//mmgen:if hasSleep
	waitList waitList
	//mmgen:if hasQueues
	queues queueTable
	//mmgen:if hasStats
	stats statistics
	//mmgen:if hasTaskPools
	taskPools taskPools
}

// epoch is where all generations start. Each Init changes it, so what an earlier Init gave out is stale.
var epoch uint32

// Init makes all memory free. It assumes nothing about what RAM holds, and must
// not run beside any other call. A second call starts afresh.
// {hasWipe} It zeroes every buffer.
func Init() {
	if inC {
		zeroTables()
	} else {
		eachTable(zero)
	}
	if hasWipe {
		zeroRegions()
	}
	initLayers()
}

// zero clears a table in place.
// {hasSections} It calls memset, which also keeps TinyGo from running Init while it compiles: nobody loads these sections.
// {!usesMemset} It tests each byte so that it is not compiled to memset, which is a tenth of the manager's size.
func zero(table []byte) {
	if usesMemset {
		clear(table)
	} else {
		for i := range table {
			if table[i] != 0 {
				table[i] = 0
			}
		}
	}
}
