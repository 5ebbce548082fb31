package main

import (
	"errors"

	"github.com/mmgen/mmgen/templates/internal/mem"
)

// The spec's one queue, its model, and the states that need it.

//mmgen:if hasQueues
const queue mem.Queue = 1

const queueDepth = 2

// A queueModel is what should be in the queue, and what should have become of a sleeper on it.
type queueModel struct {
	messages [queueDepth]int // entries of buffers, the oldest first
	length   int

	asleep  bool
	outcome error // of the sleeper, once it is no longer asleep
	got     int   // the entry that it has received
}

// lengthOf returns how many bytes of a buffer are sent. No buffer is smaller than that.
func lengthOf(buffer int) int { return 1 + buffer%8 }

func (q *queueModel) has(buffer int) bool {
	for _, b := range q.messages[:q.length] {
		if b == buffer {
			return true
		}
	}
	return false
}

func (q *queueModel) pop() (buffer int) {
	buffer = q.messages[0]
	copy(q.messages[:], q.messages[1:])
	q.length--
	return buffer
}

func (w *world) send(o op) {
	w.queue.messages[w.queue.length] = o.buffer
	w.queue.length++
	w.holds[o.buffer][o.task] = 0
}

func (w *world) receive(t who) (buffer int) {
	buffer = w.queue.pop()
	w.holds[buffer][t] = max(w.holds[buffer][t], held) + 1
	return buffer
}

// serveSleeper follows each change of the queue, since no other call may come in between.
func (w *world) serveSleeper() {
	q := &w.queue
	switch {
	case !q.asleep:
	case sleepersRequest.kind == opReceive && q.length > 0:
		q.got, q.asleep = w.receive(sleeper), false
	case sleepersRequest.kind == opSend && q.length < queueDepth:
		w.send(sleepersRequest)
		q.asleep = false
	}
}

// dismissSleeper ends the wait of a sleeper on the queue, if t is that sleeper.
func (w *world) dismissSleeper(t who, outcome error) {
	if t == sleeper && w.queue.asleep {
		w.queue.asleep, w.queue.outcome = false, outcome
	}
}

// orTimeout returns the error of a call that finds the queue full or empty.
func (o op) orTimeout(err error) error {
	if o.wait == brief {
		return mem.ErrTimeout
	}
	return err
}

// followSend is for a task that holds the buffer.
//
//mmgen:if hasQueues
func (w *world) followSend(o op, err error) bool {
	switch {
	case w.queue.has(o.buffer):
		return errors.Is(err, mem.ErrLimit)
	case w.queue.length == queueDepth:
		return errors.Is(err, o.orTimeout(mem.ErrFull))
	}
	w.send(o)
	w.serveSleeper()
	return err == nil
}

//mmgen:if hasQueues
func (w *world) followReceive(o op, r result) bool {
	if w.queue.length == 0 {
		return errors.Is(r.err, o.orTimeout(mem.ErrEmpty))
	}
	buffer := w.receive(o.task)
	w.serveSleeper()
	return r.isMessage(buffer)
}

func (r result) isMessage(buffer int) bool {
	return r.err == nil && r.handle == buffers[buffer].handle && r.count == lengthOf(buffer)
}

// drain drops up to so many messages, and returns how many that was.
func (w *world) drain(most int) (count int) {
	for ; count < most && w.queue.length > 0; count++ {
		w.queue.pop()
		w.serveSleeper()
	}
	return count
}

// followsWithinDrain is follows for a handler that came after the first message of a Drain of the full queue.
func followsWithinDrain(call op, r result) bool {
	w := model
	ok := call.kind == opDrain && w.drain(1) == 1 && w.followHandler() && 1+w.drain(queueDepth-1) == r.count &&
		w.followLeftover()
	if ok {
		model = w
	}
	return ok
}

// entryOf returns the entry of a buffer that has been received.
func entryOf(handle mem.Buf) int {
	for i := range buffers {
		if buffers[i].handle == handle {
			return i
		}
	}
	fail("a buffer was received that nobody sent")
	return 0
}

// A leftover is what a trial has left in the queue.
type leftover struct {
	sleeperWoke bool                   // before the queue was emptied
	results     [queueDepth + 2]result // of receiving its messages, a sleeping sender's, and then none
	count       int
}

// emptyQueue has System receive until there is nothing more.
func emptyQueue() {
	left := &trial.left
	*left = leftover{}
	if hasGoroutines && sleepsOnQueue() {
		letSleeperRun()
		left.sleeperWoke = nap.done
	}
	for more := true; more && left.count < len(left.results); left.count++ {
		left.results[left.count] = op{kind: opTryReceive}.perform()
		more = left.results[left.count].err == nil
	}
}

// followLeftover reports whether emptyQueue, if it has run, has found what w has.
func (w *world) followLeftover() bool {
	left := &trial.left
	ok := !sleepsOnQueue() || w.queue.asleep != left.sleeperWoke
	for _, r := range left.results[:left.count] {
		ok = ok && w.follow(op{kind: opTryReceive}, r)
	}
	return ok
}

func sleepsOnQueue() bool { return trial.scenario.sleeps && sleepersRequest.kind.usesQueue() }

func send(t who, buffer int) { do(op{kind: opTrySend, task: t, buffer: buffer}) }

// queued is quiet, with so many messages in the queue. It returns one more buffer, which is the worker's.
func queued(messages int) int {
	quiet()
	for range messages {
		send(other, take(other, small, 1))
	}
	return take(worker, large, 1)
}

// receiverAsleep is queued with no message, and a sleeper that is to wait for one.
func receiverAsleep() int {
	sleepersRequest = op{kind: opReceive, task: sleeper, wait: mem.Forever}
	return queued(0)
}

// senderAsleep is queued with a full queue, and a sleeper that is to wait for room in it.
func senderAsleep() {
	queued(queueDepth)
	sleepersRequest = op{kind: opSend, task: sleeper, buffer: take(sleeper, small, 1), wait: mem.Forever}
}

// onQueue returns a call of the worker's. For one that receives, buffer is of no account.
func onQueue(kind opKind, buffer int) op { return op{kind: kind, task: worker, buffer: buffer} }
