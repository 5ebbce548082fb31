package main

import (
	"unsafe"

	"github.com/mmgen/mmgen/templates/internal/mem"
	"github.com/mmgen/mmgen/templates/internal/probe/meter"
)

// Each public call gets a function of its own, which the meter counts from its first
// instruction through its return. If the call is not inlined there, only the call counts.

func watchCalls() {
	meter.Watch("Init", callInit)
	meter.Watch("Check", callCheck)
	if hasTasks {
		meter.Watch("NewTask", callNewTask)
		meter.Watch("Exit", callExit)
		meter.Watch("Get", callGet)
		meter.Watch("Free", callFree)
		meter.Watch("Pin", callPin)
		meter.Watch("Unpin", callUnpin)
		meter.Watch("Run", callRun)
		meter.Watch("TryGet", callTryGet)
		meter.Watch("Take", callTake)
		meter.Watch("TryTake", callTryTake)
		meter.Watch("Release", callRelease)
		meter.Watch("With", callWith)
		meter.Watch("Size", callSize)
		meter.Watch("Give", callGive)
		meter.Watch("Fit", callFit)
	}
	if hasSleep {
		meter.Watch("SetPriority", callSetPriority)
	}
	if hasHeap {
		meter.Watch("Alloc", callAlloc)
		meter.Watch("Reclaim", callReclaim)
		meter.Watch("Step", callStep)
	}
	if hasHeap && playResize {
		meter.Watch("Resize", callResize)
		meter.Watch("AllocAligned", callAllocAligned)
	}
	if hasTasks && playResize {
		meter.Watch("Cancel", callCancel)
	}
	if hasQueues {
		watchQueueCalls()
	}
	if hasTasks && hasSharing {
		meter.Watch("Share", callShare)
	}
	if hasTasks && hasGarbageFree {
		meter.Watch("Collect", callCollect)
	}
	if hasTasks && hasStats {
		meter.Watch("Pool.Stats", callStats)
		meter.Watch("Task.Stats", callTaskStats)
	}
	if hasHeap && hasStats {
		meter.Watch("HeapStats", callHeapStats)
	}
	if hasTasks && hasQuotas {
		meter.Watch("SetQuota", callSetQuota)
	}
	if hasTaskPools {
		meter.Watch("NewPool", callNewPool)
	}
}

// A rawPool's two functions are generated like those below.
type rawPool struct {
	getName, freeName string
	get               func() unsafe.Pointer
	free              func(unsafe.Pointer) error
}

func watchRawCalls() {
	for _, p := range rawPools {
		meter.Watch(p.getName, p.get)
		meter.Watch(p.freeName, p.free)
	}
}

//go:noinline
func callInit() { mem.Init() }

//go:noinline
func callCheck() error { return mem.Check() }

//go:noinline
func callNewTask(priority uint8) (mem.Task, error) { return mem.NewTask(priority) }

//go:noinline
func callExit(t mem.Task) error { return t.Exit() }

//go:noinline
func callCancel(t mem.Task) error { return t.Cancel() }

//go:noinline
func callRun(priority uint8, f func(mem.Task) error) error { return mem.Run(priority, f) }

//go:noinline
func callTryGet(t mem.Task, p mem.Pool) (mem.Buf, error) { return t.TryGet(p) }

//go:noinline
func callGet(t mem.Task, p mem.Pool, w mem.Wait) (mem.Buf, error) { return t.Get(p, w) }

//go:noinline
func callTake(t mem.Task, p mem.Pool, w mem.Wait) (mem.Buf, []byte, error) { return t.Take(p, w) }

//go:noinline
func callTryTake(t mem.Task, p mem.Pool) (mem.Buf, []byte, error) { return t.TryTake(p) }

//go:noinline
func callRelease(t mem.Task, b mem.Buf) error { return t.Release(b) }

//go:noinline
func callSetPriority(t mem.Task, priority uint8) error { return t.SetPriority(priority) }

//go:noinline
func callAlloc(t mem.Task, size int, w mem.Wait) (mem.Buf, error) { return t.Alloc(size, w) }

//go:noinline
func callResize(t mem.Task, b mem.Buf, size int, w mem.Wait) error { return t.Resize(b, size, w) }

//go:noinline
func callAllocAligned(t mem.Task, size, align int, w mem.Wait) (mem.Buf, error) {
	return t.AllocAligned(size, align, w)
}

//go:noinline
func callFree(t mem.Task, b mem.Buf) error { return t.Free(b) }

//go:noinline
func callPin(t mem.Task, b mem.Buf) ([]byte, error) { return t.Pin(b) }

//go:noinline
func callUnpin(t mem.Task, b mem.Buf) error { return t.Unpin(b) }

//go:noinline
func callWith(t mem.Task, b mem.Buf, f func([]byte)) error { return t.With(b, f) }

//go:noinline
func callSize(t mem.Task, b mem.Buf) (int, error) { return t.Size(b) }

//go:noinline
func callGive(t mem.Task, b mem.Buf, to mem.Task) error { return t.Give(b, to) }

//go:noinline
func callShare(t mem.Task, b mem.Buf, with mem.Task) error { return t.Share(b, with) }

//go:noinline
func callFit(size int) (mem.Pool, error) { return mem.Fit(size) }

//go:noinline
func callCollect() int { return mem.Collect() }

//go:noinline
func callReclaim() int { return mem.Reclaim() }

//go:noinline
func callStep() bool { return mem.Step() }

//go:noinline
func callStats(p mem.Pool) mem.PoolStats { return p.Stats() }

//go:noinline
func callHeapStats() mem.HeapStatistics { return mem.HeapStats() }

//go:noinline
func callSetQuota(t mem.Task, bytes int) error { return t.SetQuota(bytes) }

//go:noinline
func callNewPool(t mem.Task, size, count int, w mem.Wait) (mem.Pool, error) {
	return t.NewPool(size, count, w)
}

//go:noinline
func callTaskStats(t mem.Task) (mem.TaskStats, error) { return t.Stats() }
