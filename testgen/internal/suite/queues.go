//mmgen:file hasQueues

package suite

// A suiteQueue is what the spec says of a queue.
type suiteQueue struct {
	name  string // as a constant
	queue Queue
	depth int
}

func (s *suite) queueCases(group string) {
	s.runCase(group, "keeps_order_and_outlives_its_sender", (*suite).queueKeepsOrder)
	s.runCase(group, "drain", (*suite).drainFreesAll)
	if hasSleep {
		s.runCase(group, "receiver_waits", (*suite).receiverWaits)
	}
}

// fillQueue sends buffers until the queue under test is full, or no more are to be had. The nth is a message of n%2 bytes.
func (s *suite) fillQueue(t Task) []Buf {
	q := s.queue
	for n := 0; ; n++ {
		b := s.anyBuffer(t)
		if b == 0 {
			return s.held[:n]
		}
		s.pin(t, b)
		if n == q.depth {
			s.returns("TrySend to a full queue", t.TrySend(q.queue, b, 1), ErrFull)
			s.ok("Release of what was not sent", t.Release(b))
			return s.held[:n]
		}
		s.ok("Send", t.Send(q.queue, b, n%2, NoWait))
		s.refusesBuf(t, b, ErrNotHolder)
		s.held[n] = b
	}
}

func (s *suite) queueKeepsOrder() {
	t := s.task(0)
	sent := s.fillQueue(t)
	s.ok("Exit", t.Exit())
	suiteTakeBack()
	s.equal("leaks", s.seen.leaks, 0)
	for n, want := range sent {
		b, data, err := System.TryReceive(s.queue.queue)
		s.ok("TryReceive", err)
		s.that("the oldest message comes first", b == want)
		s.equal("bytes in the message", len(data), n%2)
		s.intact(System, b)
		s.ok("Release", System.Release(b))
	}
	s.returns("Receive from an empty queue", suiteTakeErr(System.Receive(s.queue.queue, NoWait)), ErrEmpty)
	s.whole()
}

func (s *suite) drainFreesAll() {
	sent := s.fillQueue(System)
	s.equal("what Drain frees", s.queue.queue.Drain(), len(sent))
	s.whole()
}

//mmgen:if hasSleep
func (s *suite) receiverWaits() {
	q := s.queue.queue
	s.returns("a wait that ran out", suiteTakeErr(System.Receive(q, 1)), ErrTimeout)
	w := s.start(s.task(0), func(t Task) (Buf, error) {
		b, _, err := t.Receive(q, Forever)
		return b, err
	})
	b := s.anyBuffer(System)
	s.ok("Send", System.Send(q, b, 1, Forever))
	s.that("the receiver gets what was sent", s.served(w) == b)
	s.ok("Release", w.task.Release(b))
	s.whole()
}
