package driver

import (
	"cmp"
	"fmt"

	"github.com/mmgen/mmgen/internal/tuning/replay/op"
)

// A player makes each op's call on the manager, and keeps the score.
type player struct {
	m       Manager
	job     Job
	outcome Outcome
	at      Place
	last    int // the op to stop after
	started bool
	copied  int64 // bytes, to serve requests
	broken  error

	tasks     table[Task]
	taskPools table[Pool]
	buffers   table[buffer]
	live      []amount // for each Owner
	lengths   []int    // of each recorded queue
}

type buffer struct {
	handle Buf  // zero if the request was refused
	maker  Task // of a plain pointer
	pool   Pool
	owner  Owner
	size   uint32
	queued bool
}

type amount struct {
	buffers int
	bytes   int64
}

// A table is indexed by an op's numbers, which are dense.
type table[T any] []T

func (t *table[T]) at(i uint32) *T {
	if missing := int(i) + 1 - len(*t); missing > 0 {
		*t = append(*t, make([]T, missing)...)
	}
	return &(*t)[i]
}

func newPlayer(m Manager, job Job) *player {
	owners := job.NamedPools + int(otherOwners)
	return &player{
		m: m, job: job, last: job.Ops - 1, live: make([]amount, owners), lengths: make([]int, len(job.Depths)),
		outcome: Outcome{Owners: make([]Use, owners), Overflows: make([]int, len(job.Depths))},
	}
}

// play passes every op to apply, which is p.apply or calls it.
func (p *player) play(apply func(op.Op)) error {
	err := op.Each(p.job.Path, func(i int, o op.Op) bool {
		p.at.Op, p.at.Line = i, int(o.Line)
		if p.job.Pointers {
			o = o.AsPointer()
		}
		apply(o)
		if i == p.job.PeakOp {
			p.outcome.AtPeak, p.outcome.FreeAtPeak = p.waste(), p.m.FreeInRegions()
		}
		return i != p.last && p.broken == nil && (p.job.CopyBudget == 0 || p.outcome.First == nil && !p.outcome.OverBudget)
	})
	p.endRun()
	return cmp.Or(err, p.broken)
}

func (p *player) apply(o op.Op) {
	switch o.Kind {
	case op.Start:
		p.endRun()
		p.started, p.at.File = true, int(o.Arg)
		p.tasks, p.taskPools, p.buffers = table[Task]{p.m.Init()}, nil, nil
		clear(p.live)
		clear(p.lengths)
		if p.job.Ballast > 0 {
			b, answer := p.m.Alloc(p.task(0), p.job.Ballast)
			p.judge(o, cmp.Or(answer, p.m.Pin(p.task(0), b)), buffer{})
		}
	case op.NewTask:
		t, answer := p.m.NewTask(uint8(o.Arg))
		*p.tasks.at(o.Task) = t
		p.judge(o, answer, buffer{})
	case op.Exit:
		p.expect(o, p.m.Exit(p.task(o.Task)))
		if o.Task != 0 {
			*p.tasks.at(o.Task) = 0
		}
	case op.NewPool:
		pool, answer := p.m.NewPool(p.task(o.Task), int(o.Size), int(o.Arg))
		*p.taskPools.at(uint32(o.Pool)) = pool
		p.judge(o, answer, buffer{owner: p.other(OwnerTaskPools)})
	case op.Take:
		p.set(o.Buffer, p.take(o))
	case op.Resize:
		p.resize(o)
	case op.Send:
		p.send(o)
	case op.Receive:
		p.receive(o)
	case op.Collect:
		p.m.Collect()
	case op.Reclaim:
		p.m.Reclaim()
	default:
		p.use(o)
	}
}

func (p *player) use(o op.Op) {
	t, b := p.task(o.Task), p.buffers.at(o.Buffer).handle
	if b == 0 {
		return
	}
	switch {
	case o.Source == op.Pointer:
		p.usePointer(o)
	case o.Kind == op.Free, o.Kind == op.Drop:
		p.expect(o, p.m.Free(t, b))
	case o.Kind == op.Pin:
		p.expect(o, p.m.Pin(t, b))
	case o.Kind == op.Unpin:
		p.expect(o, p.m.Unpin(t, b))
	case o.Kind == op.Give:
		p.expect(o, p.m.Give(t, b, p.task(o.Arg)))
	case o.Kind == op.Share:
		p.judge(o, p.m.Share(t, b, p.task(o.Arg)), buffer{})
	}
	if o.Kind == op.Free || o.Kind == op.Leak {
		p.set(o.Buffer, buffer{})
	}
}

func (p *player) task(number uint32) Task { return *p.tasks.at(number) }

func (p *player) other(o Owner) Owner { return Owner(p.job.NamedPools) + o }

func (p *player) extents() []Extent { return p.m.Extents(Owner(p.job.NamedPools)) }

// route chooses where a request goes, as the program's own code would.
func (p *player) route(o op.Op) (buffer, Answer) {
	b := buffer{owner: p.other(OwnerBlocks), size: o.Size}
	switch o.Source {
	case op.Heap, op.Pointer:
		return b, Served
	case op.TaskPool:
		b.pool, b.owner = *p.taskPools.at(uint32(o.Pool)), p.other(OwnerTaskPools)
		if b.pool == 0 {
			return b, Misuse
		}
		return b, Served
	case op.NamedPool:
		b.pool = p.job.Pools[o.Pool]
	}
	if b.pool == 0 {
		b.pool, _ = p.m.Fit(max(int(o.Size), 1))
	}
	if b.pool != 0 {
		b.owner = Owner(b.pool - 1)
	} else if o.Source == op.NamedPool {
		return b, BadSize
	}
	return b, Served
}

func (p *player) take(o op.Op) buffer {
	t := p.task(o.Task)
	b, answer := p.route(o)
	before := p.m.BytesMoved()
	switch {
	case answer != Served:
	case o.Source == op.Pointer:
		answer = p.takePointer(o, &b)
	case o.Kind == op.Resize && o.Source == op.Heap && p.buffers.at(o.Buffer).handle != 0:
		held := p.buffers.at(o.Buffer).handle
		if answer = p.m.Resize(t, held, max(int(o.Size), 1)); answer == Served {
			b.handle = held
		}
	case o.Align != 0:
		b.handle, answer = p.m.AllocAligned(t, max(int(o.Size), 1), 1<<o.Align)
	case b.pool == 0:
		b.handle, answer = p.m.Alloc(t, max(int(o.Size), 1))
	case o.Try:
		b.handle, answer = p.m.TryGet(t, b.pool)
	default:
		b.handle, answer = p.m.Get(t, b.pool)
	}
	p.copied += p.m.BytesMoved() - before
	p.outcome.OverBudget = p.job.CopyBudget > 0 && p.copied > p.job.CopyBudget
	use := &p.outcome.Owners[b.owner]
	use.Requests++
	if int(b.owner) < p.job.NamedPools {
		use.StatsPeak = max(use.StatsPeak, p.m.PoolStats(b.pool).InUse)
	}
	if answer != Served {
		use.Refused++
		p.outcome.Refused++
	}
	p.judge(o, answer, b)
	return b
}

// resize keeps a buffer whose pool suits the new size too, and a recorded Resize
// keeps its block. Any other needs the old and the new at once, for the copy.
func (p *player) resize(o op.Op) {
	old := *p.buffers.at(o.Buffer)
	if b, _ := p.route(o); old.handle != 0 && b.pool != 0 && b.pool == old.pool {
		p.outcome.Owners[b.owner].Requests++
		b.handle = old.handle
		p.set(o.Buffer, b)
		return
	}
	b := p.take(o)
	if b.handle == 0 {
		return
	}
	if old.handle != 0 && old.handle != b.handle && o.Source != op.Pointer {
		p.expect(o, p.m.Free(p.task(o.Task), old.handle))
	}
	p.set(o.Buffer, b)
}

func (p *player) set(number uint32, b buffer) {
	slot := p.buffers.at(number)
	if slot.handle != 0 {
		p.live[slot.owner].buffers--
		p.live[slot.owner].bytes -= int64(slot.size)
	}
	if *slot = b; b.handle == 0 {
		return
	}
	live, use := &p.live[b.owner], &p.outcome.Owners[b.owner]
	live.buffers++
	live.bytes += int64(b.size)
	use.PeakBuffers, use.PeakBytes = max(use.PeakBuffers, live.buffers), max(use.PeakBytes, live.bytes)
}

// judge notes the first refusal.
func (p *player) judge(o op.Op, answer Answer, b buffer) {
	if answer == Served || answer == Misuse {
		p.expect(o, answer)
		return
	}
	if p.outcome.First != nil {
		return
	}
	r := &Refusal{Place: p.at, Call: o, Answer: answer, Owner: b.owner, Pool: p.m.PoolStats(b.pool), Heap: p.m.HeapStats()}
	for _, e := range p.extents() {
		r.Spare += e.Size - e.Used
		if e.Stuck {
			r.Stuck += e.Size
		}
	}
	p.outcome.First = r
}

// expect is for calls that cannot fail, until a refusal has left a task or a holder missing.
func (p *player) expect(o op.Op, answer Answer) {
	if answer != Served && p.outcome.First == nil {
		p.broken = fmt.Errorf("the manager refused a correct call, from line %d: %+v", o.Line, o)
	}
}

func (p *player) endRun() {
	if !p.started {
		return
	}
	heap := p.m.HeapStats()
	p.outcome.PeakArena = max(p.outcome.PeakArena, heap.Size-heap.LowestFree)
	p.outcome.PeakBlocks = max(p.outcome.PeakBlocks, heap.PeakBlocks)
	p.outcome.Moves += heap.Moves
	p.outcome.BytesMoved += p.m.BytesMoved()
	p.broken = cmp.Or(p.broken, p.m.Check())
}

func (p *player) liveBytes() (bytes int64) {
	for _, a := range p.live {
		bytes += a.bytes
	}
	return bytes
}

func (p *player) waste() Waste {
	var room, used, size int64
	for _, b := range p.buffers {
		if p.stands(b) {
			room += int64(p.m.PointerRoom(b.handle))
		} else if b.handle != 0 && b.maker == 0 {
			room += int64(p.m.Room(b.handle))
		}
	}
	for _, e := range p.extents() {
		used += int64(e.Used)
		size += int64(e.Size)
	}
	live := p.liveBytes()
	return Waste{Live: live, Rounding: room - live, Garbage: used - room, Spare: size - used, Free: int64(p.m.HeapStats().Size) - size}
}
