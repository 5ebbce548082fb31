//mmgen:file hasQueues

// This layer passes buffers from one task to another through queues.
//
// A queue is a ring of messages, and a message is a buffer together with a length. While a buffer is in a
// queue, its holder is queueSlot. That is a slot of the task table whose task never ends, so the
// buffer outlives its sender, and no sweep takes it for garbage.
//
// These invariants hold whenever the lock is free:
//   - queueSlot holds exactly the buffers that are in the rings, and has none of them pinned.
//   - A buffer changes its holder in the section in which it enters or leaves a ring. So if a sender
//     or a receiver is killed, the buffer is either in the queue or that task's, and never both.

package mem

// A Queue is one of the spec's queues. The zero Queue is never valid.
type Queue uint32

const queueSlot = firstTask - 1

type message struct {
	length offset // the bytes at the start of the buffer that its sender has filled
	handle handleRef
}

// A queueSpec says which of the table's messages are a queue's ring.
type queueSpec struct{ start, depth uint32 }

type queueState struct {
	oldest uint32 // where the next message to be received is in the ring
	length uint32
}

type queueTable struct {
	states   [queueCount]queueState
	messages [messageSlots]message
}

func (q Queue) exists() bool { return q-1 < queueCount }

//go:nobounds
func (q Queue) at() *queueState { return &m.queues.states[q-1] }

//go:nobounds
func (q Queue) spec() *queueSpec { return &queueSpecs[q-1] }

func (q Queue) isEmpty() bool { return q.at().length == 0 }
func (q Queue) isFull() bool  { return q.at().length == q.spec().depth }

// wrap turns a count that may have passed the end of the ring once into an index.
func (q Queue) wrap(n uint32) uint32 {
	if n >= q.spec().depth {
		return n - q.spec().depth
	}
	return n
}

// message returns the entry of the ring that comes n after the oldest.
//
//go:nobounds
func (q Queue) message(n uint32) *message {
	return &m.queues.messages[q.spec().start+q.wrap(q.at().oldest+n)]
}

// put passes t's hold on h to q, which is not full.
// {hasSharing} The queues can have only one hold on a buffer, so it fails if another holder has sent h already.
func (q Queue) put(t taskIndex, h handle, length offset) errorCode {
	if hasSharing && h.isHeldBy(queueSlot) {
		return ErrLimit
	}
	*q.message(q.at().length) = message{length: min(length, h.size()), handle: handleRef(h)}
	q.at().length++
	q.onSend(t, h)
	h.passHold(t, queueSlot)
	return 0
}

// take passes the oldest message of q, which is not empty, to t.
func (q Queue) take(t taskIndex) (message, errorCode) {
	oldest := *q.message(0)
	h := handle(oldest.handle)
	if h.exceedsQuotaOf(t) {
		return message{}, ErrQuota
	}
	q.dropOldest()
	q.onReceive(t, h)
	h.passHold(queueSlot, t)
	return oldest, 0
}

func (q Queue) dropOldest() {
	q.at().oldest = q.wrap(q.at().oldest + 1)
	q.at().length--
}

// Drain frees the buffers that are in q, and returns how many messages that was. It stops after
// as many as q had at the start, so senders cannot keep it going.
// {hasWipe} It zeroes each buffer first. A receiver that comes in between gets that one as a message of no bytes.
// Linear in the messages. Not for interrupt handlers.
func (q Queue) Drain() (count int) {
	s := enter()
	if System.alive() && q.exists() {
		for left := q.at().length; left != 0 && !q.isEmpty(); left-- {
			h := handle(q.message(0).handle)
			if hasWipe {
				b := h.buf()
				s = q.wipeOldest(s, b)
				if !q.hasAsOldest(b) {
					s = pause(s)
					continue // A receiver has taken it.
				}
			}
			q.dropOldest()
			q.onDrain(h)
			h.letGo(queueSlot)
			q.serveOneSleeper()
			count++
			s = pause(s)
		}
	}
	leave(s)
	return count
}

// wipeOldest zeroes b while it stays in q, so that it is not lost if the task is killed meanwhile.
//
//mmgen:if hasWipe
func (q Queue) wipeOldest(s lockState, b Buf) lockState {
	h := handle(b)
	for from := offset(0); q.hasAsOldest(b) && !h.hasOtherHolders() && from < h.size(); {
		q.message(0).length = 0
		from = h.wipePiece(from)
		s = pause(s)
	}
	return s
}

//mmgen:if hasWipe
func (q Queue) hasAsOldest(b Buf) bool {
	return !q.isEmpty() && handle(q.message(0).handle).buf() == b
}

func (c *checker) checkQueues() {
	for q := Queue(1); q.exists() && !c.failed(); q++ {
		c.expect(q.at().oldest < q.spec().depth && q.at().length <= q.spec().depth, badQueue)
		for n := uint32(0); n < q.at().length && !c.failed(); n++ {
			h := handle(q.message(n).handle)
			c.expect(h.exists() && h.inUse() && q.message(n).length <= h.size(), badQueue)
			c.sums.messages += weight(uint32(h))
			c.next()
		}
		c.next()
	}
}
