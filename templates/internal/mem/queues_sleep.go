//mmgen:file hasQueues && hasSleep

package mem

// A call that waits for a queue is a sleeper too. But it is not in the wait list, since it needs no
// memory. Each queue has two rings of its own instead, for senders and for receivers, in order of priority.
//
// Whoever changes a queue serves one of its sleepers in the same section, if it can. So does whoever
// joins one of those rings, or recycles a sleeper of theirs. Usually no second sleeper
// can be served. If one can, the first serves it when its own call ends, and so on down the ring.

func (q Queue) senders() sleeper   { return sleeperSlots + 2*sleeper(q-1) }
func (q Queue) receivers() sleeper { return q.senders() + 1 }

// queueHead returns the head of the ring that a request for a queue sleeps in.
func (r *request) queueHead() sleeper {
	if r.sends {
		return r.queue.senders()
	}
	return r.queue.receivers()
}

// serveFirstSleeper gives an outcome to the most urgent sleeper of q that can have one.
//
//go:noinline
func (q Queue) serveFirstSleeper() {
	sender, receiver := q.senders().next(), q.receivers().next()
	switch {
	case receiver.isRecord() && !q.isEmpty():
		got, err := q.take(receiver.at().task)
		receiver.at().message = got
		receiver.finish(0, err)
	case sender.isRecord() && !q.isFull():
		r := sender.at()
		sender.finish(0, q.put(r.task, handle(r.message.handle), r.message.length))
	}
}

func (c *call) send(q Queue, b Buf, n int) error {
	s := enter()
	s = c.task.beforePin(s, b)
	err := c.task.sendNow(q, b, n)
	if err == ErrFull && c.maySleep() {
		s, err = c.sleepToSend(s, q, b, offset(n))
		s = passOnWork(s)
	}
	if err == ErrFull || err == ErrTimeout {
		q.afterRefusedSend()
	}
	leave(s)
	return err.orNil()
}

// sleepToSend keeps b pinned as With would. So b is still whole and in place whenever a receiver makes room for it.
func (c *call) sleepToSend(s lockState, q Queue, b Buf, length offset) (lockState, errorCode) {
	t, h := c.task, handle(b)
	h.addPin(h.holdingOf(t.slot()), withPin)
	r := request{task: t.slot(), queue: q, sends: true, message: message{length: length, handle: handleRef(h)}}
	s, _, err := c.joinAndSleep(s, &r)
	if err != 0 {
		t.removePin(b, withPin)
	}
	return s, err
}

func (c *call) receive(q Queue) (Buf, []byte, error) {
	s := enter()
	got, err := c.task.receiveNow(q)
	if err == ErrEmpty && c.maySleep() {
		r := request{task: c.task.slot(), queue: q}
		s, _, err = c.joinAndSleep(s, &r)
		got = r.message
		s = passOnWork(s)
	}
	return c.task.deliver(s, got, c.task.errOrTaskEnded(err))
}
