package trace

import (
	"fmt"
	"math"
	"math/bits"
	"strconv"

	"github.com/mmgen/mmgen/internal/tuning/replay/op"
)

// The letters of version 1's events.
const (
	eventNewTask   = 'T'
	eventExit      = 'X'
	eventGet       = 'G'
	eventTryGet    = 'Y'
	eventAlloc     = 'A'
	eventAlign     = 'I'
	eventResize    = 'Z'
	eventFree      = 'F'
	eventPin       = 'P'
	eventUnpin     = 'U'
	eventShare     = 'S'
	eventGive      = 'V'
	eventPoolCount = 'K'
	eventNewPool   = 'N'
	eventSend      = 'Q'
	eventReceive   = 'E'
	eventDrain     = 'D'
	eventRefusal   = 'R'
	eventWait      = 'W'
	eventCollect   = 'C'
	eventReclaim   = 'L'
)

const systemSlot = 1

// A run enters the events of one manager, from one Init on, in a book.
type run struct {
	*book
	named     []uint16          // for each pool, from 1, its index in Load.Pools
	queues    []*queue          // in the order of the recorded spec
	poolSizes map[uint32]uint32 // of the pools made by NewPool
	poolCount uint32            // for the NewPool event that follows
	align     event             // for the Alloc event that follows
	slots     map[uint32]*task
	started   int // tasks so far
}

func newRun(b *book) *run {
	return &run{book: b, poolSizes: map[uint32]uint32{}, slots: map[uint32]*task{systemSlot: system}}
}

// enter returns an error for an event that contradicts earlier ones, which is
// what follows a loss. It still makes the most of the event.
func (r *run) enter(e event) error {
	switch e.letter {
	case eventRefusal:
		r.load.Oddities.Failed++
	case eventWait:
		r.load.Oddities.Waits++
	case eventCollect:
		r.emit(op.Op{Kind: op.Collect})
	case eventReclaim:
		r.emit(op.Op{Kind: op.Reclaim})
	case eventPoolCount:
		r.poolCount = e.arg
	case eventAlign:
		if bits.OnesCount32(e.arg) != 1 || e.arg > math.MaxInt32 {
			return fmt.Errorf("a block is aligned to %d, which no manager accepts", e.arg)
		}
		r.align = e
	case eventResize:
		return r.enterResize(e)
	case eventNewTask, eventExit:
		return r.enterLife(e)
	case eventNewPool:
		return r.enterPool(e)
	case eventGet, eventTryGet, eventAlloc:
		return r.enterRequest(e)
	case eventFree, eventPin, eventUnpin, eventShare, eventGive:
		return r.enterUse(e)
	case eventSend, eventReceive, eventDrain:
		return r.enterQueueEvent(e)
	default:
		return malformed(string(e.letter))
	}
	return nil
}

// taskIn returns the task in a slot, starting one if its start was not seen.
// Slots are used again, so tasks are named in the order of their starts.
func (r *run) taskIn(slot uint32, priority uint8) *task {
	if r.slots[slot] == nil {
		r.started++
		r.slots[slot] = r.task("task "+strconv.Itoa(r.started), priority)
	}
	return r.slots[slot]
}

func (r *run) enterLife(e event) error {
	t := r.slots[e.task]
	if t == system {
		return malformed(string(e.letter) + "1")
	}
	if t != nil {
		r.exit(t)
		delete(r.slots, e.task)
	}
	if e.letter == eventNewTask {
		r.taskIn(e.task, uint8(e.arg))
		if t != nil {
			return fmt.Errorf("a task starts in slot %d, whose last task has not ended", e.task)
		}
	}
	return nil
}

func (r *run) enterPool(e event) error {
	count := r.poolCount
	r.poolCount = 0
	if count == 0 || count > math.MaxInt32 || e.arg == 0 || e.arg > math.MaxInt32 || e.handle > math.MaxUint16 {
		return fmt.Errorf("pool %d is made without a usable size and count", e.handle)
	}
	r.poolSizes[e.handle] = e.arg
	r.emit(op.Op{Kind: op.NewPool, Task: r.taskIn(e.task, 0).number, Pool: uint16(e.handle), Size: e.arg, Arg: count})
	return nil
}

func (r *run) enterRequest(e event) (err error) {
	request := op.Op{Try: e.letter == eventTryGet}
	switch {
	case e.letter == eventAlloc:
		request.Source = op.Heap
		if r.align.arg != 0 && r.align.handle == e.handle {
			request.Align = uint8(bits.TrailingZeros32(r.align.arg))
		}
		r.align = event{}
		if request.Size, err = requestSize(uint64(e.arg)); err != nil {
			return err
		}
	case e.arg >= 1 && int(e.arg) <= len(r.named):
		request.Source, request.Pool = op.NamedPool, r.named[e.arg-1]
		request.Size = uint32(r.load.Pools[request.Pool].Size)
	case r.poolSizes[e.arg] != 0:
		request.Source, request.Pool, request.Size = op.TaskPool, uint16(e.arg), r.poolSizes[e.arg]
	default:
		return fmt.Errorf("a buffer comes from pool %d, which the trace has not made", e.arg)
	}
	if r.take(r.taskIn(e.task, 0), uint64(e.handle), request) {
		return fmt.Errorf("handle %d is given out while it is in use", e.handle)
	}
	return nil
}

func (r *run) enterResize(e event) error {
	key, t := uint64(e.handle), r.slots[e.task]
	if buf := r.buffers.find(key); buf == nil || buf.source != op.Heap || r.firstHolder(buf) != t {
		return fmt.Errorf("the task in slot %d resizes handle %d, which is no block of its own", e.task, e.handle)
	}
	size, err := requestSize(uint64(e.arg))
	if err == nil {
		r.resize(t, key, key, size)
	}
	return err
}

func (r *run) enterUse(e event) error {
	buf, t := r.buffers.find(uint64(e.handle)), r.slots[e.task]
	if buf == nil || t == nil || r.holdOf(buf, t) == nil {
		return fmt.Errorf("the task in slot %d uses handle %d, which it does not hold", e.task, e.handle)
	}
	switch e.letter {
	case eventFree:
		r.free(buf, t)
	case eventPin:
		r.pin(buf, t)
	case eventUnpin:
		r.unpin(buf, t)
	case eventShare:
		r.share(buf, t, r.taskIn(e.arg, 0))
	case eventGive:
		r.give(buf, t, r.taskIn(e.arg, 0))
	}
	return nil
}
