//go:build tinygo

//mmgen:file hasHooks

package mem

// {hasStats} Each struct of statistics in mm.h has the fields of its Go struct in the same order, with a size_t for each int.

//mmgen:if hasStats
//export mm_pool_stats
func cPoolStats(p Pool, out *PoolStats) status {
	if out == nil {
		return statusNull
	}
	*out = p.Stats()
	if out.Size == 0 {
		return status(ErrStale)
	}
	return 0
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
func cHeapStats(out *cHeapStatistics) status {
	if out == nil {
		return statusNull
	}
	out.HeapStatistics = HeapStats()
	out.largestMalloc = hookTask().largestPlain(out.Largest)
	return 0
}

// These are the handlers that the firmware has set.
var (
	//mmgen:if hasTasks
	leakHandler func(Task, Buf, Pool, int)
	//mmgen:if hasGuards
	faultHandler func(kind int, p Pool, name *byte, nameLength int, b Buf, owner Task, offset int)
)

//mmgen:if hasTasks
//export mm_on_leak
func cOnLeak(f cFunction) {
	if f == nil {
		OnLeak(nil)
		return
	}
	leakHandler = callable[func(Task, Buf, Pool, int)](f)
	OnLeak(func(l Leak) { leakHandler(l.Task, l.Buf, l.Pool, l.Size) })
}

//mmgen:if hasTasks
//export mm_on_low_memory
func cOnLowMemory(f cFunction) { OnLowMemory(callable[func(Task, int)](f)) }

//mmgen:if hasGuards
//export mm_on_fault
func cOnFault(f cFunction) {
	if f == nil {
		OnFault(nil)
		return
	}
	faultHandler = callable[func(int, Pool, *byte, int, Buf, Task, int)](f)
	OnFault(func(f Fault) {
		faultHandler(int(f.Kind), f.Pool, textStart(f.Name), len(f.Name), f.Buf, f.Owner, f.Offset)
	})
}

//mmgen:if hasGuards && hasCompaction
//export mm_shuffle
func cShuffle(on bool) { Shuffle(on) }

//mmgen:if hasStats
//export mm_task_stats
func cTaskStats(t Task, out *TaskStats) status {
	if out == nil {
		return statusNull
	}
	stats, err := t.Stats()
	*out = stats
	return statusOf(err)
}

// A cWriter is an io.Writer that calls a C function. It is a single pointer, so it fits in the interface without allocating.
type cWriter struct{ write cFunction }

func (w cWriter) Write(text []byte) (int, error) {
	callable[func(*byte, int)](w.write)(start(text), len(text))
	return len(text), nil
}

//mmgen:if hasStats
//export mm_write_stats
func cWriteStats(write cFunction) status {
	if write == nil {
		return statusNull
	}
	return statusOf(WriteStats(cWriter{write}))
}

//mmgen:if hasTrace
//export mm_write_trace
func cWriteTrace(write cFunction) status {
	if write == nil {
		return statusNull
	}
	return statusOf(WriteTrace(cWriter{write}))
}
