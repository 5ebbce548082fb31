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

// These are the handlers that the firmware has set.
var (
	//mmgen:if hasTasks
	leakHandler func(Task, Buf, Pool, uintptr)
	//mmgen:if hasTasks
	lowMemoryHandler func(Task, uintptr)
	//mmgen:if hasGuards
	faultHandler func(int, Pool, string, uintptr, Buf, Task, uintptr)
)

//mmgen:if hasTasks
func callLeakHandler(leak Leak) { leakHandler(leak.Task, leak.Buf, leak.Pool, uintptr(leak.Size)) }

//mmgen:if hasTasks
//export mm_on_leak
func cOnLeak(handler func(Task, Buf, Pool, uintptr)) {
	if handler == nil {
		leakHook = nil
	} else {
		leakHandler = handler
		leakHook = callLeakHandler
	}
}

//mmgen:if hasTasks
func callLowMemoryHandler(t Task, size int) { lowMemoryHandler(t, uintptr(size)) }

//mmgen:if hasTasks
//export mm_on_low_memory
func cOnLowMemory(handler func(Task, uintptr)) {
	if handler == nil {
		lowMemoryHook = nil
	} else {
		lowMemoryHandler = handler
		lowMemoryHook = callLowMemoryHandler
	}
}

//mmgen:if hasGuards
func callFaultHandler(f Fault) {
	faultHandler(int(f.Kind), f.Pool, f.Name, uintptr(len(f.Name)), f.Buf, f.Owner, uintptr(f.Offset))
}

//mmgen:if hasGuards
//export mm_on_fault
func cOnFault(handler func(int, Pool, string, uintptr, Buf, Task, uintptr)) {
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
