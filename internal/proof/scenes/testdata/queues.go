//mmgen:file hasQueues

package suite

import (
	"context"
	"slices"
	"strconv"
	"strings"
)

// These scenes are for a spec whose first queue has a depth of 2, with a second queue, waiting, stats, six tasks, and a dozen buffers.

const suiteRx Queue = 1

func (s *suite) queueScenes() {
	s.queue = &suiteQueues[0]
	inKernel := func(name string, scene func(*suiteKernel)) {
		s.runCase("queues", name, func(s *suite) { s.inKernel(scene) })
	}
	s.runCase("queues", "misuse", (*suite).queuesRefuseMisuse)
	s.runCase("queues", "keep_apart", (*suite).queuesKeepApart)
	s.runCase("queues", "check_notices_damage", (*suite).queueDamageIsNoticed)
	s.runCase("queues", "calls_in_mid_drain", (*suite).drainYieldsToCalls)
	s.runCase("queues", "sender_times_out", (*suite).senderTimesOut)
	s.runCase("queues", "random_schedules", (*suite).noMessageIsLost)
	inKernel("most_urgent_receiver_first", (*suiteKernel).mostUrgentReceivesFirst)
	inKernel("most_urgent_sender_first", (*suiteKernel).mostUrgentSendsFirst)
	inKernel("sleeping_sender_keeps_its_buffer", (*suiteKernel).sleepingSenderKeepsItsBuffer)
	if hasGoroutines {
		s.runCase("queues", "context", (*suite).contextEndsQueueWaits)
	}
	if hasQuotas {
		inKernel("receiver_keeps_to_its_quota", (*suiteKernel).receiverKeepsToItsQuota)
	}
	if hasSharing {
		inKernel("shared_buffer_is_queued_once", (*suiteKernel).sharedBufferIsQueuedOnce)
	}
	if hasTrace {
		s.runCase("queues", "trace", (*suite).traceHasQueueCalls)
	}
	if hasGuards {
		s.runCase("queues", "send_finds_an_overrun", (*suite).sendFindsOverrun)
	}
	if hasBlocks && hasCompaction {
		s.runCase("queues", "messages_move", (*suite).messagesMove)
		inKernel("send_serves_a_heap_sleeper", (*suiteKernel).sendServesHeapSleeper)
	}
}

func (s *suite) received(t Task, q Queue) Buf {
	b, _, err := t.TryReceive(q)
	s.ok("TryReceive", err)
	s.ok("Unpin", t.Unpin(b))
	s.intact(t, b)
	return b
}

// receiver makes a thread for a new task, which is to wait for a message.
func (c *suiteKernel) receiver(priority uint8) *suiteThread {
	return c.spawn(c.task(priority), priority, func(t Task) (Buf, error) {
		b, _, err := t.Receive(suiteRx, Forever)
		return b, err
	})
}

// sender makes a thread for a new task, which is to send a buffer of its own. It returns that too.
func (c *suiteKernel) sender(priority uint8) (*suiteThread, Buf) {
	t := c.task(priority)
	b := c.anyBuffer(t)
	return c.spawn(t, priority, func(t Task) (Buf, error) { return 0, t.Send(suiteRx, b, 1, Forever) }), b
}

func (s *suite) queuesRefuseMisuse() {
	b := s.anyBuffer(System)
	for _, q := range [...]Queue{0, Queue(len(suiteQueues) + 1), 1<<32 - 1} {
		s.returns("Send to no queue", System.Send(q, b, 1, Forever), ErrStale)
		s.returns("Receive from no queue", suiteTakeErr(System.Receive(q, Forever)), ErrStale)
		s.equal("what Drain of no queue frees", q.Drain(), 0)
		if hasStats {
			s.that("no queue has no statistics", q.Stats() == QueueStats{})
		}
	}
	s.ok("With", System.With(b, func([]byte) { s.returns("Send inside With", System.Send(suiteRx, b, 1, Forever), ErrPinned) }))
	s.ok("Send", System.Send(suiteRx, b, 1, Forever))
	s.refusesTask(queueSlot, b)
	s.free(System, s.received(System, suiteRx))
	s.whole()
}

// Every queue goes round its ring twice while the others are full.
func (s *suite) queuesKeepApart() {
	sent := make([][]Buf, len(suiteQueues))
	send := func(i int, b Buf) {
		s.ok("TrySend", System.TrySend(suiteQueues[i].queue, b, 1))
		sent[i] = append(sent[i], b)
	}
	for i, q := range suiteQueues {
		for range q.depth {
			send(i, s.anyBuffer(System))
		}
	}
	for i, q := range suiteQueues {
		for n := range 2*q.depth + 1 {
			s.that("the oldest message comes first", s.received(System, q.queue) == sent[i][n])
			send(i, sent[i][n])
			s.ok("Check", Check())
		}
	}
	if hasStats {
		var table strings.Builder
		s.ok("WriteStats", WriteStats(&table))
		s.that("the table has the first queue's row", strings.Contains(strings.Join(strings.Fields(table.String()), " "), " rx 2 2 2 7 0 0 "))
	}
}

// The first queue has one message, in entry 0.
func (s *suite) queueDamageIsNoticed() {
	other := s.anyBuffer(System)
	s.ok("Send", System.Send(suiteRx, s.anyBuffer(System), 1, NoWait))
	const handle = "m.queues.messages.handle"
	s.inflict([]suiteDamage{
		{"m.queues.states.oldest", "", suiteSet(messageSlots), "queue"},
		{"m.queues.states.oldest", "#0", suiteSet(2), "queue"},
		{"m.queues.states.oldest", "#0", suitePlus(1), "queue"},
		{"m.queues.states.length", "#0", suiteSet(0), "queue"},
		{"m.queues.states.length", "#0", suiteSet(3), "queue"},
		{"m.queues.states.length", "", suitePlus(1), "queue"},
		{"m.queues.messages.length", "#0", suiteSet(1 << 14), "queue"},
		{handle, "#0", suiteSet(0), "queue"},
		{handle, "#0", suiteSet(-1), "queue"},
		{handle, "#0", suiteSet(int(uint32(other))), "queue"},
		{"records.holding", "#" + suiteRecordOf(other), suiteSet(queueSlot), ""},
	})
	s.inKernel(func(c *suiteKernel) {
		c.sleeps(c.receiver(2))
		c.sleeps(c.receiver(1))
		c.inflict([]suiteDamage{
			{"m.waitList.sleepers.priority", "#1", suiteSet(3), "wait list"},
			{"m.waitList.sleepers.queue", "#0", suitePlus(1), "wait list"},
			{"m.waitList.sleepers.sends", "#0", nil, "wait list"},
			{"m.waitList.all.prev", "#" + strconv.Itoa(ringSlots-1), suitePlus(-1), "wait list"},
		})
	})
}

func suiteRecordOf(b Buf) string {
	if hasStatic {
		return strconv.Itoa(int(uint32(b)) - firstHandle)
	}
	return strconv.Itoa(int(uint32(b)))
}

// At each moment of a Drain, a handler receives a message or sends one. Each message goes to one of the two, and Drain stops.
func (s *suite) drainYieldsToCalls() {
	for _, sends := range [...]bool{false, true} {
		s.atEachMoment(func(interrupted func(call, other func()) bool) {
			sent, late := s.fillQueue(System), s.anyBuffer(System)
			//mmgen:if hasWipe
			lateBytes := s.pin(System, late)
			if hasWipe {
				s.ok("Unpin", System.Unpin(late))
			}
			messages, drained := len(sent), 0
			interrupted(func() { drained = suiteRx.Drain() }, func() {
				if sends && System.TrySend(suiteRx, late, 1) == nil {
					messages++
				} else if b, data, err := System.TryReceive(suiteRx); err == nil {
					s.that("a message that has bytes is whole", len(data) == 0 || data[0] == suitePatternByte(suiteSeed(b), 0))
					messages--
				}
			})
			s.between("what Drain frees", drained, 1, len(sent))
			s.equal("what two Drains free", drained+suiteRx.Drain(), messages)
			if hasWipe && messages > len(sent) {
				s.wiped("bytes left by Drain", lateBytes)
			}
		})
	}
}

func (s *suite) senderTimesOut() {
	s.fillQueue(System)
	b := s.anyBuffer(System)
	s.pin(System, b)
	s.returns("a wait that ran out", System.Send(suiteRx, b, 1, 1), ErrTimeout)
	s.allocatesNothing("waits for a queue", func() {
		s.returns("a wait that ran out", System.Send(suiteRx, b, 1, 1), ErrTimeout)
		s.returns("a wait that ran out", suiteTakeErr(System.Receive(suiteRx+1, 1)), ErrTimeout)
	})
	s.ok("Release of what was not sent", System.Release(b))
	s.equal("calls of the low-memory hook", s.seen.shortages, 0)
	if hasStats {
		s.that("the queue counts each wait and refusal", suiteRx.Stats() == QueueStats{Depth: 2, Length: 2, Peak: 2, Sent: 2, Refused: 7, Waits: 6})
		s.that("a receiver's wait is no refusal", (suiteRx+1).Stats() == QueueStats{Depth: suiteQueues[1].depth, Waits: 5})
	}
}

func (c *suiteKernel) mostUrgentReceivesFirst() {
	var line [4]*suiteThread
	for i, priority := range [...]uint8{1, 200, 200, 2} {
		line[i] = c.sleeps(c.receiver(priority))
	}
	c.ok("SetPriority", line[0].task.SetPriority(3))
	c.ok("Check", Check())
	for _, next := range [...]int{1, 2, 0, 3} {
		b := c.anyBuffer(System)
		c.ok("TrySend", System.TrySend(suiteRx, b, 1))
		c.returns("a newcomer's TryReceive", suiteTakeErr(System.TryReceive(suiteRx)), ErrEmpty)
		c.that("the most urgent receiver gets the message", c.isServed(line[next]) == b)
		c.ok("Release", line[next].task.Release(b))
	}
}

func (c *suiteKernel) mostUrgentSendsFirst() {
	order := slices.Clone(c.fillQueue(System))
	var line [4]*suiteThread
	var bufs [4]Buf
	for i, priority := range [...]uint8{1, 200, 200, 2} {
		line[i], bufs[i] = c.sender(priority)
		c.sleeps(line[i])
	}
	c.ok("SetPriority", line[0].task.SetPriority(3))
	late := c.anyBuffer(System)
	for i, next := range [...]int{1, 2, 0} {
		c.that("the oldest message comes first", c.received(System, suiteRx) == order[i])
		c.returns("a newcomer's TrySend", System.TrySend(suiteRx, late, 1), ErrFull)
		c.isServed(line[next])
		order = append(order, bufs[next])
	}
	c.equal("what Drain frees", suiteRx.Drain(), 2)
	c.isServed(line[3])
	c.that("Drain has made room for the last", c.received(System, suiteRx) == bufs[3])
}

func (c *suiteKernel) sleepingSenderKeepsItsBuffer() {
	c.fillQueue(System)
	w, b := c.sender(0)
	c.sleeps(w)
	at := c.intact(w.task, b)
	c.returns("Free", w.task.Free(b), ErrPinned)
	c.returns("Give", w.task.Give(b, System), ErrPinned)
	c.returns("a second Send", w.task.TrySend(suiteRx+1, b, 1), ErrPinned)
	suiteTakeBack()
	c.that("the buffer stays put", c.intact(w.task, b) == at)
	c.ok("Cancel", w.task.Cancel())
	c.settle(0)
	c.returns("Send", w.err, ErrCanceled)
	c.free(w.task, b)
}

//mmgen:if hasGoroutines
func (s *suite) contextEndsQueueWaits() {
	s.inKernel(func(c *suiteKernel) {
		ctx, cancel := context.WithCancel(context.Background())
		defer cancel()
		t := c.task(0)
		receive := func(t Task) (Buf, error) {
			b, data, err := t.ReceiveContext(ctx, suiteRx+1)
			return b, suiteTakeErr(b, data, err)
		}
		b := c.anyBuffer(t)
		w := c.sleeps(c.spawn(t, 0, receive))
		c.ok("SendContext", t.SendContext(ctx, suiteRx+1, b, 1))
		c.that("the receiver gets what was sent", c.isServed(w) == b)

		c.fillQueue(System)
		both := [...]*suiteThread{
			c.sleeps(c.spawn(t, 0, receive)),
			c.sleeps(c.spawn(t, 0, func(t Task) (Buf, error) { return 0, t.SendContext(ctx, suiteRx, b, 1) })),
		}
		cancel()
		for _, w := range both {
			w.cancelled = true
			c.run(w)
			c.returns("a wait whose context has ended", w.err, context.Canceled)
		}
		c.returns("a later SendContext", t.SendContext(ctx, suiteRx+1, b, 1), context.Canceled)
		c.returns("a later ReceiveContext", suiteTakeErr(t.ReceiveContext(ctx, suiteRx)), context.Canceled)
		c.ok("Release of what was not sent", t.Release(b))
	})
}

// The message passes over two receivers that have no room for it.
//
//mmgen:if hasQuotas
func (c *suiteKernel) receiverKeepsToItsQuota() {
	line := [...]*suiteThread{c.sleeps(c.receiver(3)), c.sleeps(c.receiver(2)), c.sleeps(c.receiver(1))}
	b := c.anyBuffer(System)
	size, _ := System.Size(b)
	for i, w := range line {
		c.ok("SetQuota", w.task.SetQuota(size-1+i/2))
	}
	c.ok("TrySend", System.TrySend(suiteRx, b, 1))
	c.that("the last gets the message", c.isServed(line[2]) == b)
	c.returns("the first Receive", line[0].err, ErrQuota)
	c.returns("the second Receive", line[1].err, ErrQuota)
	c.returns("a request past the quota", suiteErr(line[2].task.Get(1, NoWait)), ErrQuota)
}

// Two holders sleep to send one buffer, and a third has another to send.
//
//mmgen:if hasSharing
func (c *suiteKernel) sharedBufferIsQueuedOnce() {
	c.fillQueue(System)
	first, b := c.sender(3)
	other := c.task(2)
	c.ok("Share", first.task.Share(b, other))
	second := c.spawn(other, 2, func(t Task) (Buf, error) { return 0, t.Send(suiteRx, b, 1, Forever) })
	third, _ := c.sender(1)
	for _, w := range [...]*suiteThread{first, second, third} {
		c.sleeps(w)
	}
	c.equal("what Drain frees", suiteRx.Drain(), 2)
	c.isServed(first)
	c.isServed(third)
	c.returns("the second Send of one buffer", second.err, ErrLimit)
	c.equal("what Drain frees", suiteRx.Drain(), 2)
	c.free(other, b)
}

//mmgen:if hasTrace
func (s *suite) traceHasQueueCalls() {
	r, t := &suiteTrace{suite: s}, s.task(0)
	b := s.anyBuffer(t)
	s.ok("WriteTrace", WriteTrace(r))
	s.ok("Send", t.Send(2, b, 1, NoWait))
	r.expect("Q@,#,2", uint32(b))
	s.ok("Receive", suiteTakeErr(System.Receive(2, NoWait)))
	r.expect("E1,#,2 P1,#", uint32(b), uint32(b))
	s.ok("Send", System.Send(1, b, 1, NoWait))
	r.expect("Q1,#,1", uint32(b))
	suiteRx.Drain()
	r.expect("D0,#,1", uint32(b))
}

//mmgen:if hasGuards
func (s *suite) sendFindsOverrun() {
	t := s.task(0)
	b := s.anyBuffer(t)
	data := s.pin(t, b)
	suiteOverrun(data, 1)[len(data)] ^= 1
	s.ok("Send", t.Send(suiteRx, b, 1, NoWait))
	s.equal("faults that Send finds", s.seen.faults, 1)
	s.that("the sender is blamed", s.seen.fault.Owner == t)
	s.restart()
}

// A message slides as System's block would: a large one never by less than its length, unless anything may.
//
//mmgen:if hasBlocks && hasCompaction
func (s *suite) messagesMove() {
	for _, size := range [...]int{256, 264} {
		bufs, at := s.row(-16, size, -16)
		t := s.handOn(bufs[1], false)
		s.pin(t, bufs[1])
		s.ok("Send", t.Send(suiteRx, bufs[1], 1, NoWait))
		_, err := System.Alloc(32-suiteCanary, NoWait)
		s.servedBySlide(err, s.intact(System, s.received(System, suiteRx)) != at[1], suiteMaySlide(true, size))
	}
}

// Send ends the pin that kept a sleeper waiting. So does a Receive that takes a large block out of a handler's reach.
//
//mmgen:if hasBlocks && hasCompaction
func (c *suiteKernel) sendServesHeapSleeper() {
	bufs, _ := c.row(-64, 64, -64, 32, -128, 512, -128)
	c.pin(System, bufs[1])
	c.pin(System, bufs[3])
	c.ok("Send", System.Send(suiteRx+1, bufs[5], 1, NoWait))
	large := c.sleeps(c.asks(0, 256-suiteCanary))
	c.ok("Receive", suiteTakeErr(large.task.Receive(suiteRx+1, NoWait)))
	c.ok("Unpin", large.task.Unpin(bufs[5]))
	c.isServed(large)

	small := c.sleeps(c.asks(0, 128-suiteCanary))
	c.ok("Send", System.Send(suiteRx, bufs[1], 1, NoWait))
	c.isServed(small)
}
