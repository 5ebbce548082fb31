//mmgen:file hasTasks

package suite

// The model says what the manager should hold, in the plainest way: lists of tasks, pools,
// buffers and holds, each searched from end to end. The lists are slices of arrays,
// because a board may have no Go heap.
//
// When garbage is collected is the manager's choice. The model learns it from
// the leak hook, and checks each report against its own list of holds.
type suiteModel struct {
	tasks [min(suiteTasks+2, 6)]suiteModelTask // the first is System
	pools [len(suitePools) + min(suiteTaskPools+1, 3)]suiteModelPool
	//mmgen:if hasQueues
	queues  [min(len(suiteQueues), 4)]suiteModelQueue
	buffers []suiteModelBuffer
	holds   []suiteModelHold
	stale   Buf // the last that was freed
	freed   int // by collection

	bufferRoom [min(suiteBuffers+1, 96)]suiteModelBuffer
	holdRoom   [min(suiteBuffers+suiteShares+2, 144)]suiteModelHold

	//mmgen:if hasHeapStats
	heap HeapStatistics // as last seen
	//mmgen:if hasHeap || hasStats
	refused, leaks, bytesLeaked int
}

type suiteModelTask struct {
	id              Task // stays when it ends, to be tried as a stale one
	alive, canceled bool
	//mmgen:if hasStats
	name string
	//mmgen:if hasQuotas
	quota int
}

type suiteModelPool struct {
	suitePool
	alive bool
	//mmgen:if hasTaskPools
	owner Task // zero for a pool of the spec
	//mmgen:if hasStats
	peak, refused int
}

type suiteModelBuffer struct {
	id   Buf
	pool *suiteModelPool
	size int
	seed uint32
	at   uintptr // where it was last seen, or zero if it may have moved since
	//mmgen:if hasHeap
	align int // from AllocAligned, or zero
	//mmgen:if hasHeap || hasSharing || hasStats
	shared bool
}

type suiteModelHold struct {
	buf  Buf
	task Task // zero for what ended tasks left, where nothing frees it
	pins int
	//mmgen:if hasQueues
	queue *suiteModelQueue
	//mmgen:if hasQueues
	number, length int // how many messages the queue had had before this one, and its bytes
}

func (d *suiteModel) reset() {
	*d = suiteModel{}
	d.buffers, d.holds = d.bufferRoom[:0], d.holdRoom[:0]
	d.tasks[0] = suiteModelTask{id: System, alive: true}
	for i := range suitePools {
		d.pools[i] = suiteModelPool{suitePool: suitePools[i], alive: true}
	}
	if hasQueues {
		for i := range d.queues {
			d.queues[i].suiteQueue = suiteQueues[len(suiteQueues)-1-i]
		}
	}
	if hasHeapStats {
		d.heap = HeapStats()
	}
}

// full reports whether the model could not follow one more buffer or share.
func (d *suiteModel) full() bool {
	return len(d.buffers) == len(d.bufferRoom) || len(d.holds) == len(d.holdRoom)
}

// task returns nil for a task that is not alive.
func (d *suiteModel) task(t Task) *suiteModelTask {
	for i := range d.tasks {
		if d.tasks[i].id == t && d.tasks[i].alive {
			return &d.tasks[i]
		}
	}
	return nil
}

func (d *suiteModel) tasksAlive() (n int) {
	for _, t := range d.tasks[1:] {
		if t.alive {
			n++
		}
	}
	return n
}

func (d *suiteModel) buffer(b Buf) *suiteModelBuffer {
	for i := range d.buffers {
		if d.buffers[i].id == b {
			return &d.buffers[i]
		}
	}
	return nil
}

func (d *suiteModel) hold(t Task, b Buf) *suiteModelHold {
	for i := range d.holds {
		if d.holds[i].task == t && d.holds[i].buf == b {
			return &d.holds[i]
		}
	}
	return nil
}

// claim returns t's hold on b, or the error for a call that needs one.
func (d *suiteModel) claim(t Task, b Buf) (*suiteModelHold, error) {
	switch {
	case d.task(t) == nil:
		return nil, ErrTask
	case d.buffer(b) == nil:
		return nil, ErrStale
	case d.hold(t, b) == nil:
		return nil, ErrNotHolder
	}
	return d.hold(t, b), nil
}

func (d *suiteModel) addHold(t Task, b Buf) {
	d.holds = d.holds[:len(d.holds)+1]
	d.holds[len(d.holds)-1] = suiteModelHold{buf: b, task: t}
}

// dropHold removes h, and its buffer with its last hold. It reports whether it did that.
func (d *suiteModel) dropHold(h *suiteModelHold) (freed bool) {
	b := h.buf
	*h = d.holds[len(d.holds)-1]
	d.holds = d.holds[:len(d.holds)-1]
	if hasSharing && d.holders(b) != 0 {
		return false
	}
	*d.buffer(b) = d.buffers[len(d.buffers)-1]
	d.buffers = d.buffers[:len(d.buffers)-1]
	d.stale = b
	return true
}

func (d *suiteModel) holders(b Buf) (n int) {
	for _, h := range d.holds {
		if h.buf == b {
			n++
		}
	}
	return n
}

func (d *suiteModel) pinned(b Buf) bool {
	for _, h := range d.holds {
		if h.buf == b && h.pins != 0 {
			return true
		}
	}
	return false
}

// inUse counts a pool's buffers.
// {hasHeap} For nil it counts the heap's blocks.
func (d *suiteModel) inUse(p *suiteModelPool) (n int) {
	for i := range d.buffers {
		if d.buffers[i].pool == p {
			n++
		}
	}
	return n
}

// garbage counts the holds of ended tasks that have not been reported yet.
func (d *suiteModel) garbage() (n int) {
	for _, h := range d.holds {
		if h.task != 0 && (!hasQueues || h.task != suiteQueued) && d.task(h.task) == nil {
			n++
		}
	}
	return n
}

// immovable reports whether the promises keep b where it is.
func (d *suiteModel) immovable(b *suiteModelBuffer) bool {
	return !hasCompaction || d.pinned(b.id) || b.shared && !moveShared || b.pool != nil && b.pool.fixed
}

// abandoned reports whether p is a task's pool that a collection should remove.
//
//mmgen:if hasTaskPools
func (d *suiteModel) abandoned(p *suiteModelPool) bool {
	return hasGarbageFree && p.owner != 0 && d.task(p.owner) == nil && d.inUse(p) == 0
}

// overQuota reports whether size more bytes would take the live task t past its quota.
//
//mmgen:if hasQuotas
func (d *suiteModel) overQuota(t Task, size int) bool {
	held := int64(size)
	for _, h := range d.holds {
		if h.task == t {
			held += int64(d.buffer(h.buf).size)
		}
	}
	quota := d.task(t).quota
	return quota != 0 && held > int64(quota)
}

func suiteModelOnLeak(leak Leak) {
	s, d := &suiteState, &suiteState.model
	h, b := d.hold(leak.Task, leak.Buf), d.buffer(leak.Buf)
	s.that("a leak is a hold of an ended task, reported once", h != nil && leak.Task != 0 && d.task(leak.Task) == nil)
	s.equal("size of the leak", leak.Size, b.size)
	s.that("the leak names its pool", hasHeap && b.pool == nil && leak.Pool == 0 || b.pool != nil && leak.Pool == b.pool.pool)
	if hasCompaction && h.pins != 0 && (b.pool == nil || !b.pool.fixed) && (!b.shared || moveShared) {
		b.at = 0
	}
	if hasStats && d.holders(b.id) == 1 {
		d.leaks++
		d.bytesLeaked += min(b.size, suiteMaxInt-d.bytesLeaked)
	}
	if hasSharing && d.holders(b.id) == 1 {
		b.shared = false
	}
	if hasGarbageFree || d.hold(0, b.id) != nil {
		if d.dropHold(h) {
			d.freed++
		}
	} else {
		h.task, h.pins = 0, 0
	}
}
