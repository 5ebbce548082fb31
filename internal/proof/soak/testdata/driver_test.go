package mem

import (
	"bytes"
	"flag"
	"math/rand/v2"
	"testing"
)

var wanted = flag.Int("calls", 0, "how many calls to make")

// A generation may have 32 bits, and no soak could count through them. So each
// starts this far below its wrap, as do the counters that are compared across one.
const beforeWrap = 1<<32 - 64

type worker struct {
	task Task
	pool Pool // its own, or zero
	held []holdOf
}

type holdOf struct {
	buf    Buf
	pinned []byte
}

type driver struct {
	*testing.T
	random  *rand.Rand
	workers [12]worker
	pattern []byte
	// Freed and ended lately. They must stay refused across the wrap.
	staleBufs  [64]Buf
	staleTasks [64]Task

	calls, lives, served, refused, leaks int
	wrappedBufs                          map[uint32]bool // entries of the handle table
	wrappedTasks                         int
}

func TestSoak(t *testing.T) {
	epoch = beforeWrap
	epoch -= 0x9e3779b1 // what Init adds
	Init()
	skip := beforeWrap - m.tasks.ended
	m.tasks.ended, m.tasks.swept, m.tasks.taken = m.tasks.ended+skip, m.tasks.swept+skip, m.tasks.taken+skip
	if hasHeap {
		m.heap.changes = beforeWrap // The serial of a move has 8 bits, and wraps by itself.
	}

	d := driver{T: t, random: rand.New(rand.NewPCG(2800, 0)), pattern: make([]byte, 4096), wrappedBufs: map[uint32]bool{}}
	OnLeak(func(Leak) { d.leaks++ })
	for i := range d.pattern {
		d.pattern[i] = byte(d.random.Uint32())
	}
	for turn := 0; d.calls < *wanted; turn++ {
		d.act(&d.workers[d.random.IntN(len(d.workers))], turn/2000)
		if turn%1000 == 0 {
			d.expect(Check(), nil)
		}
	}
	for i := range d.workers {
		if w := &d.workers[i]; w.task != 0 {
			d.end(w)
		}
	}
	Collect()
	for p := Pool(1); p <= 4; p++ {
		if stats := p.Stats(); stats.InUse != 0 {
			t.Fatalf("pool %d has lost buffers: %+v", p, stats)
		}
	}
	if hasHeap {
		Reclaim()
		heap := HeapStats()
		if heap.Largest != heap.Size || heap.Blocks != 0 || heap.Tasks != 0 || heap.Moves == 0 {
			t.Fatalf("the heap is not whole, or nothing moved: %+v", heap)
		}
		if m.heap.changes >= beforeWrap || heap.Moves < 256 {
			t.Fatalf("a counter has not wrapped: %d changes, %d moves", m.heap.changes, heap.Moves)
		}
		t.Logf("%d moves", heap.Moves)
	}
	d.expect(Check(), nil)
	t.Logf("%d calls by %d tasks: %d requests served, %d refused, %d leaks collected; the generations of %d records wrapped",
		d.calls, d.lives, d.served, d.refused, d.leaks, len(d.wrappedBufs))
	if len(d.wrappedBufs) == 0 || d.wrappedTasks == 0 || d.leaks == 0 || d.refused == 0 {
		t.Fatal("the run was too tame")
	}
}

// expect counts a call, and checks its outcome.
func (d *driver) expect(got, want error) {
	if d.calls++; got != want {
		d.Helper()
		d.Fatalf("call %d: got %v, want %v", d.calls, got, want)
	}
}

func (d *driver) act(w *worker, phase int) {
	if w.task == 0 {
		d.start(w)
		return
	}
	switch dice := d.random.IntN(200); {
	case dice == 0:
		d.end(w)
	case hasHeap && dice == 1 && w.pool == 0:
		w.pool, _ = w.task.NewPool(8+d.random.IntN(90), 1+d.random.IntN(20), NoWait)
		d.calls++
	case dice < 6:
		d.expect(w.task.Free(d.staleBufs[d.random.IntN(len(d.staleBufs))]), ErrStale)
		d.expect(d.staleTasks[d.random.IntN(len(d.staleTasks))].Exit(), ErrTask)
	case hasHeap && dice < 16:
		for range d.random.IntN(8) {
			Step()
			d.calls++
		}
	case dice < 110 || len(w.held) == 0:
		d.request(w, phase)
	default:
		d.use(w, d.random.IntN(len(w.held)))
	}
}

func (d *driver) start(w *worker) {
	t, err := NewTask(uint8(d.lives))
	d.expect(err, nil)
	*w = worker{task: t, held: w.held[:0]}
	if d.lives++; t < beforeWrap {
		d.wrappedTasks++
	}
}

// end leaves what w holds as garbage, pins and all.
func (d *driver) end(w *worker) {
	d.expect(w.task.Exit(), nil)
	d.staleTasks[d.lives%len(d.staleTasks)], w.task = w.task, 0
}

// request mostly asks the pool that is in demand in this phase.
func (d *driver) request(w *worker, phase int) {
	var b Buf
	var err error
	switch dice := d.random.IntN(10); {
	case hasHeap && dice == 0:
		b, err = w.task.Alloc(1+d.random.IntN(1500), NoWait)
	case dice == 1 && w.pool != 0:
		b, err = w.task.Get(w.pool, NoWait)
	case dice < 4:
		b, err = w.task.TryGet(Pool(1 + d.random.IntN(4)))
	default:
		b, err = w.task.Get(Pool(1+phase%3), NoWait)
	}
	if err == ErrNoMemory || err == ErrLimit {
		d.calls++
		d.refused++
		return
	}
	d.expect(err, nil)
	if d.served++; generation(b>>32) < ^generation(63) {
		d.wrappedBufs[uint32(b)] = true
	}
	data, err := w.task.Pin(b)
	d.expect(err, nil)
	copy(data, d.patternOf(b))
	d.expect(w.task.Unpin(b), nil)
	w.held = append(w.held, holdOf{buf: b})
}

func (d *driver) patternOf(b Buf) []byte { return d.pattern[(b*13+b>>32)%2048:] }

func (d *driver) use(w *worker, i int) {
	h := &w.held[i]
	b, keep := h.buf, h.pinned == nil && d.random.IntN(40) == 0
	if h.pinned == nil {
		var err error
		h.pinned, err = w.task.Pin(b)
		d.expect(err, nil)
	}
	if !bytes.HasPrefix(d.patternOf(b), h.pinned) {
		d.Fatalf("call %d: the bytes of %#x have changed", d.calls, b)
	}
	if keep {
		return
	}
	h.pinned = nil

	other, dice := &d.workers[d.random.IntN(len(d.workers))], d.random.IntN(30)
	free := w.task.Release
	if dice < 15 {
		d.expect(w.task.Unpin(b), nil)
		free = w.task.Free
	}
	switch {
	case dice > 1 || other.task == 0 || other.holds(b):
		d.expect(free(b), nil)
		d.calls++
		if _, err := w.task.Size(b); err == ErrStale {
			d.staleBufs[d.served%len(d.staleBufs)] = b
		}
	case dice == 0:
		d.expect(w.task.Share(b, other.task), nil)
		other.held = append(other.held, holdOf{buf: b})
		return
	default:
		d.expect(w.task.Give(b, other.task), nil)
		other.held = append(other.held, holdOf{buf: b})
	}
	w.held[i] = w.held[len(w.held)-1]
	w.held = w.held[:len(w.held)-1]
}

func (w *worker) holds(b Buf) bool {
	for _, h := range w.held {
		if h.buf == b {
			return true
		}
	}
	return false
}
