//go:build tinygo

//mmgen:file hasHooks

package mem

import "io"

//mmgen:if hasStats
//export mm_pool_stats
func cPoolStats(p Pool) (stats PoolStats, _ error) {
	stats = p.Stats()
	if stats.Size == 0 {
		return stats, ErrStale
	}
	return stats, nil
}

//mmgen:if hasStats && hasQueues
//export mm_queue_stats
func cQueueStats(q Queue) (stats QueueStats, _ error) {
	stats = q.Stats()
	if stats.Depth == 0 {
		return stats, ErrStale
	}
	return stats, nil
}

//mmgen:if hasStats && hasRegions
//export mm_region_stats
func cRegionStats(n int) (stats RegionStatistics, _ error) {
	stats = RegionStats(n)
	if stats.Size == 0 {
		return stats, ErrSize
	}
	return stats, nil
}

//mmgen:if hasStats
//export mm_set_name
func cSetName(t Task, name string) error {
	if isNull(name) {
		return errNull
	}
	return t.SetName(name)
}

//mmgen:if hasStats
//export mm_task_name
func cTaskName(t Task) string {
	s := lock()
	name := t.name()
	unlock(s)
	return name
}

// cWalk is Walk for a function that needs a context, since C has no closures.
//
//mmgen:if hasStats
//export mm_walk
func cWalk(visit func(*Holding, *byte) bool, context *byte) error {
	if visit == nil {
		return errNull
	}
	for n := range uint32(walkLength) {
		s := lock()
		found := holdingAt(n)
		unlock(s)
		// This calls the program's own code.
		if found.Buf != 0 && !visit(&found, context) {
			break
		}
	}
	return nil
}

// A cHeapStatistics adds the figure that only C callers need.
//
//mmgen:if hasHeapStats
type cHeapStatistics struct {
	HeapStatistics
	largestMalloc int
}

//mmgen:if hasHeapStats
//export mm_heap_stats
func cHeapStats() (stats cHeapStatistics, _ error) {
	stats.HeapStatistics = HeapStats()
	stats.largestMalloc = hookTask().largestPlain(stats.Largest)
	return stats, nil
}

// A faultNumber is a FaultKind as a handler gets it.
type faultNumber int

// faultHandler is the function that the firmware has set.
//
//mmgen:if hasGuards
var faultHandler func(faultNumber, Pool, string, int, Buf, Task, int)

//mmgen:if hasGuards
func callFaultHandler(f Fault) {
	// This calls the program's own code.
	faultHandler(faultNumber(f.Kind), f.Pool, f.Name, len(f.Name), f.Buf, f.Owner, f.Offset)
}

//mmgen:if hasGuards
//export mm_on_fault
func cOnFault(handler func(faultNumber, Pool, string, int, Buf, Task, int)) {
	if handler == nil {
		faultHook = nil
	} else {
		faultHandler = handler
		faultHook = callFaultHandler
	}
}

//mmgen:if hasStats
//export mm_write_stats
func cWriteStats(write io.Writer) error {
	if write == nil {
		return errNull
	}
	return WriteStats(write)
}

//mmgen:if hasTrace
//export mm_write_trace
func cWriteTrace(write io.Writer) error {
	if write == nil {
		return errNull
	}
	return WriteTrace(write)
}
