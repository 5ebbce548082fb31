package trace

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/mmgen/mmgen/internal/tuning/replay/op"
	"github.com/mmgen/mmgen/spec"
)

// Queue is a recorded queue, and the use that was made of it. Its depth is the largest that any trace has for it.
type Queue struct {
	spec.Queue
	Sent int
	Peak int // most messages in it at once
}

// inQueue stands for the holder of every buffer that is in a queue. No op has its number.
var inQueue = &task{name: "a queue", number: math.MaxUint32}

// A queue is one of a run's queues, with the messages that it has now.
type queue struct {
	spec.Queue
	index    uint32   // in Load.Queues
	messages []uint32 // the numbers of their buffers, oldest first
}

// newQueue starts an empty queue. Queues of one name are one queue to the load, whichever run they are in.
func (b *book) newQueue(from spec.Queue) (*queue, error) {
	const most = 256
	l := b.load
	i := slices.IndexFunc(l.Queues, func(q Queue) bool { return q.Name == from.Name })
	if i < 0 {
		i, l.Queues = len(l.Queues), append(l.Queues, Queue{Queue: from})
	}
	if i >= most {
		return nil, fatal{fmt.Errorf("the traces name more than %d different queues", most)}
	}
	l.Queues[i].Depth = max(l.Queues[i].Depth, from.Depth)
	return &queue{Queue: from, index: uint32(i)}, nil
}

// send passes t's hold to q, which ends t's pins.
func (b *book) send(q *queue, buf *buffer, t *task) {
	b.passHold(buf, t, inQueue)
	q.messages = append(q.messages, buf.number)
	b.queueOf[buf.number] = q
	use := &b.load.Queues[q.index]
	use.Sent, use.Peak = use.Sent+1, max(use.Peak, len(q.messages))
	b.emitOn(buf, op.Send, t, q.index)
}

// receive passes the oldest message of q to t.
func (b *book) receive(q *queue, t *task) {
	buf := b.buffers.at(q.messages[0])
	q.messages = q.messages[1:]
	delete(b.queueOf, buf.number)
	b.passHold(buf, inQueue, t)
	b.emitOn(buf, op.Receive, t, q.index)
}

// dropOldest enters one step of Drain. The manager has no call for a single message, so System receives it and lets it go.
func (b *book) dropOldest(q *queue) {
	buf := b.buffers.at(q.messages[0])
	heldAnyway := b.holdOf(buf, system) != nil
	b.receive(q, system)
	if !heldAnyway {
		b.free(buf, system)
	}
}

// dropBefore drops the messages that are ahead of buf in its queue, and reports whether there were any.
func (b *book) dropBefore(buf *buffer) (dropped bool) {
	for q := b.queueOf[buf.number]; q.messages[0] != buf.number; dropped = true {
		b.dropOldest(q)
	}
	return dropped
}

var errLostReceive = errors.New("an earlier message was not seen to leave")

func (r *run) enterQueueEvent(e event) error {
	if e.arg == 0 || int64(e.arg) > int64(len(r.queues)) {
		return fmt.Errorf("a message passes through queue %d, which the recorded spec does not have", e.arg)
	}
	if e.letter == eventSend {
		return r.enterSend(r.queues[e.arg-1], e)
	}
	return r.enterDeparture(r.queues[e.arg-1], e)
}

func (r *run) enterSend(q *queue, e event) (err error) {
	buf, t := r.buffers.find(uint64(e.handle)), r.slots[e.task]
	if buf == nil || t == nil || r.holdOf(buf, t) == nil {
		return fmt.Errorf("the task in slot %d sends handle %d, which it does not hold", e.task, e.handle)
	}
	if r.queueOf[buf.number] != nil {
		return fmt.Errorf("handle %d is sent while it is in a queue", e.handle)
	}
	if len(q.messages) == q.Depth {
		r.dropOldest(q)
		err = fmt.Errorf("a message enters queue %s while it is full: %w", q.Name, errLostReceive)
	}
	r.send(q, buf, t)
	return err
}

// enterDeparture is for a message that is received or drained.
func (r *run) enterDeparture(q *queue, e event) (err error) {
	buf := r.buffers.find(uint64(e.handle))
	if buf == nil || r.queueOf[buf.number] != q {
		return fmt.Errorf("handle %d leaves queue %s, which it is not in", e.handle, q.Name)
	}
	overtakes := r.dropBefore(buf)
	if overtakes {
		err = fmt.Errorf("handle %d leaves queue %s out of turn: %w", e.handle, q.Name, errLostReceive)
	}
	if e.letter == eventDrain {
		r.dropOldest(q)
	} else {
		r.receive(q, r.taskIn(e.task, 0))
	}
	return err
}
