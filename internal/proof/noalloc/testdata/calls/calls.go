// Package calls makes every exported call of the manager, and panics at a wrong result.
package calls

import (
	"errors"
	"runtime"

	"example.com/mem/mem"
)

// layerScenes has an entry for each file that the build tags have let in.
var layerScenes struct{ heap, waits, heapWaits, lowMemory, captures func(mem.Task) }

// All plays each scene with a new manager.
func All() {
	play(buffers)
	play(otherPools)
	play(passing)
	play(queues)
	play(closures)
	play(reports)
	play(statistics)
	play(layerScenes.heap)
	play(layerScenes.waits)
	play(layerScenes.heapWaits)
	play(layerScenes.lowMemory)
	play(layerScenes.captures)
}

func play(scene func(mem.Task)) {
	if scene != nil {
		mem.Init()
		scene(newTask())
	}
}

func must(err error) {
	if err != nil {
		panic(err.Error())
	}
}

func expect(ok bool, what string) {
	if !ok {
		panic(what)
	}
}

func refused(err, want error) { expect(errors.Is(err, want), want.Error()) }

func newTask() mem.Task {
	t, err := mem.NewTask(1)
	must(err)
	return t
}

func get(t mem.Task) mem.Buf {
	b, err := t.Get(mem.PoolFrame, mem.NoWait)
	must(err)
	return b
}

func buffers(t mem.Task) {
	pool, err := mem.Fit(64)
	must(err)
	b, _, err := t.Take(pool, mem.NoWait)
	must(err)
	must(t.Release(b))
	b, _, err = t.TryTake(pool)
	must(err)
	must(t.Unpin(b))
	data, err := t.Pin(b)
	must(err)
	size, err := t.Size(b)
	must(err)
	expect(size == len(data), "Size")
	_, err = t.TryGet(pool)
	must(err)
	_, err = t.Get(pool, mem.NoWait)
	refused(err, mem.ErrNoMemory)
	refused(t.Free(b), mem.ErrPinned)
	must(mem.Check())
}

func otherPools(t mem.Task) {
	b, taken, err := t.TakeReading(mem.NoWait)
	must(err)
	pinned, err := t.PinReading(b)
	must(err)
	expect(pinned == taken, "PinReading")
	must(mem.FreeDma(mem.GetDma()))

	slices := t.Slices(mem.PoolFrame, mem.NoWait)
	slices.Put(slices.Get()[:3])
	expect(mem.PoolFrame.Stats().InUse == 0, "Put")
}

func passing(t mem.Task) {
	b, other := get(t), newTask()
	must(t.Share(b, other))
	must(t.Give(b, mem.System))
	must(other.SetQuota(1))
	_, err := other.TryGet(mem.PoolFrame)
	refused(err, mem.ErrQuota)
	must(other.Cancel())
	must(other.Exit())
	for err = nil; err == nil; {
		_, err = mem.NewTask(1)
	}
	expect(mem.LastLimit() == "tasks", "LastLimit")
}

func queues(t mem.Task) {
	must(t.Send(mem.QueueRx, get(t), 3, mem.NoWait))
	b, _, err := t.TryReceive(mem.QueueRx)
	must(err)
	must(t.TrySend(mem.QueueRx, b, 5))
	b, data, err := t.Receive(mem.QueueRx, mem.NoWait)
	must(err)
	expect(len(data) == 5, "Receive")
	must(t.TrySend(mem.QueueRx, b, 0))
	expect(mem.QueueRx.Drain() == 1 && mem.QueueRx.Stats().Sent == 3, "Drain")
}

// seen counts the calls of the closures that capture nothing.
var seen int

func closures(t mem.Task) {
	seen = 0
	must(mem.Run(1, func(mem.Task) error { seen++; return nil }))
	must(t.With(get(t), func([]byte) { seen++ }))
	mem.Walk(func(mem.Holding) bool { seen++; return true })
	expect(seen == 3, "a closure was not called")
}

// reports sets hooks that capture nothing. The manager keeps a hook, so its variables could not be on a stack.
func reports(t mem.Task) {
	seen = 0
	mem.OnFault(func(f mem.Fault) {
		expect(f.Kind.String() == "write after free", "String")
		seen++
	})
	mem.OnLeak(func(l mem.Leak) {
		if runtime.Compiler == "tinygo" { // Under plain Go it allocates, as its comment says.
			l.TakenAt()
		}
		expect(l.Name == "leaker", "SetName")
		seen++
	})
	must(t.SetName("leaker"))
	get(t)
	b, data, err := t.Take(mem.PoolFrame, mem.NoWait)
	must(err)
	must(t.Release(b))
	data[0] = 1
	refused(mem.Check(), mem.ErrCorrupt)
	must(t.Exit())
	mem.Collect()
	expect(seen == 2, "a hook was not called")
	mem.OnFault(nil)
	mem.OnLeak(nil)
}

// A counter is a global variable here, because a local one that is used as an io.Writer is allocated.
type counter struct{ bytes int }

var written counter

func (c *counter) Write(p []byte) (int, error) {
	c.bytes += len(p)
	return len(p), nil
}

func statistics(t mem.Task) {
	get(t)
	stats, err := t.Stats()
	must(err)
	expect(stats.Buffers == 1, "Stats")
	mem.ResetPeaks()
	written.bytes = 0
	must(mem.WriteStats(&written))
	expect(written.bytes > 0, "WriteStats")
	written.bytes = 0
	must(mem.WriteTrace(&written))
	expect(written.bytes > 0, "WriteTrace")
}
