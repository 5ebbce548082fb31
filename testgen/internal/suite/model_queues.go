//mmgen:file hasQueues

package suite

// suiteQueued stands for the task of a hold that is a message in a queue.
const suiteQueued Task = 1<<32 - 1

type suiteModelQueue struct {
	suiteQueue
	length, peak, sent, refused int
}

// mayAsk returns the error for a call of t's that needs a queue. The queue is nil if it is a forged one.
func (d *suiteModel) mayAsk(t Task, q *suiteModelQueue) error {
	switch {
	case d.task(t) == nil:
		return ErrTask
	case d.task(t).canceled:
		return ErrCanceled
	case q == nil:
		return ErrStale
	}
	return nil
}

func (q *suiteModelQueue) id() Queue {
	if q == nil {
		return Queue(len(suiteQueues) + 1)
	}
	return q.queue
}

// oldest returns the hold that is the first message of a queue, which must have one.
func (d *suiteModel) oldest(q *suiteModelQueue) *suiteModelHold {
	for i := 0; ; i++ {
		if h := &d.holds[i]; h.task == suiteQueued && h.queue == q && h.number == q.sent-q.length {
			return h
		}
	}
}

func (s *suite) modelSend(c suiteCall) {
	d, q := &s.model, c.queue
	h, want := d.claim(c.task, c.buf)
	switch {
	case d.mayAsk(c.task, q) != nil:
		want = d.mayAsk(c.task, q)
	case want != nil:
	case c.size < 0 || c.size > d.buffer(c.buf).size:
		want = ErrSize
	case d.hold(suiteQueued, c.buf) != nil:
		want = ErrLimit
	case q.length == q.depth:
		want = ErrFull
		q.refused++
	}
	if c.name == "Send" {
		s.returns("Send", c.task.Send(q.id(), c.buf, c.size, NoWait), want)
	} else {
		s.returns("TrySend", c.task.TrySend(q.id(), c.buf, c.size), want)
	}
	if want == nil {
		*h = suiteModelHold{buf: c.buf, task: suiteQueued, queue: q, number: q.sent, length: c.size}
		q.sent++
		q.length++
		q.peak = max(q.peak, q.length)
	}
}

func (c suiteCall) receive() (Buf, []byte, error) {
	if c.name == "Receive" {
		return c.task.Receive(c.queue.id(), NoWait)
	}
	return c.task.TryReceive(c.queue.id())
}

func (s *suite) modelReceive(c suiteCall) {
	d, q, t := &s.model, c.queue, c.task
	want := d.mayAsk(t, q)
	switch {
	case want != nil:
	case q.length == 0:
		want = ErrEmpty
	case hasQuotas && d.hold(t, d.oldest(q).buf) == nil && d.overQuota(t, d.buffer(d.oldest(q).buf).size):
		want = ErrQuota
	}
	b, data, err := c.receive()
	s.returns(c.name, suiteTakeErr(b, data, err), want)
	if want != nil {
		return
	}
	message := d.oldest(q)
	q.length--
	s.that("the oldest message comes first", b == message.buf)
	s.equal("bytes in the message", len(data), message.length)
	if d.hold(t, b) != nil {
		d.dropHold(message)
	} else {
		*message = suiteModelHold{buf: b, task: t}
	}
	d.hold(t, b).pins++
	s.modelPin(t, b)
	s.that("the message is the start of its buffer", len(data) == 0 || suiteAddress(data) == d.buffer(b).at)
	s.modelUnpin(t, b)
	if q.sent%4 != 0 {
		s.modelUnpin(t, b)
	}
}

func (s *suite) modelDrain(q *suiteModelQueue) {
	messages := 0
	for ; q != nil && q.length > 0; q.length-- {
		s.model.dropHold(s.model.oldest(q))
		messages++
	}
	s.beforeCall()
	s.equal("what Drain frees", q.id().Drain(), messages)
}

// pickQueue mostly picks a queue that exists.
func (d *suiteModel) pickQueue(choice uint8) *suiteModelQueue {
	if choice >= 248 {
		return nil
	}
	return &d.queues[int(choice)%len(d.queues)]
}

// pickLength mostly picks a length that b has.
func (d *suiteModel) pickLength(b Buf, choice uint8) int {
	size := 1
	if d.buffer(b) != nil {
		size = d.buffer(b).size
	}
	return [...]int{size, size, size, size / 2, 1, 0, size + 1, -1}[choice%8]
}
