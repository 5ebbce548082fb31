//mmgen:file hasQueues

package mem

import "context"

// Send puts b in q as a message of its first n bytes. That ends t's pins of b and t's hold on it.
// If Send fails, b is still t's, with the pins that it had.
// {hasSleep} If q is full, it sleeps for as long as w allows, and b stays where it is meanwhile.
// {hasSleep} It then returns ErrTimeout, or ErrFull if w is NoWait.
// {!hasSleep} It returns ErrFull if q is full.
// It returns ErrSize if b does not have n bytes, and ErrPinned inside a With of b. Otherwise it fails as Pin does.
// {hasSharing} The other holders of a shared b keep it. While it is in a queue, a Send of theirs returns ErrLimit.
// Not for interrupt handlers.
func (t Task) Send(q Queue, b Buf, n int, w Wait) error {
	if hasSleep {
		c := call{task: t, wait: w}
		c.startClock()
		return c.send(q, b, n)
	}
	return t.TrySend(q, b, n)
}

// TrySend is Send with NoWait, for interrupt handlers.
// {!overlapToServe} Constant time. Safe in an interrupt handler.
// {overlapToServe} Constant time for System, and so safe in an interrupt handler. Any other task
// {overlapToServe} may first have to finish a move of b, which takes time by b's size.
func (t Task) TrySend(q Queue, b Buf, n int) error {
	s := enter()
	s = t.beforeGive(s, b, System) // A handler may receive b, so the queue needs it as System would.
	err := t.sendNow(q, b, n)
	if err == ErrFull {
		q.afterRefusedSend()
	}
	leave(s)
	return err.orNil()
}

// sendNow sends b in this section, or changes nothing.
func (t Task) sendNow(q Queue, b Buf, n int) errorCode {
	err := t.errIfCannotSend(q, b, n)
	if err == 0 {
		err = q.put(t.slot(), handle(b), offset(n))
	}
	if err == 0 {
		q.serveOneSleeper()
	}
	return err
}

func (t Task) errIfCannotSend(q Queue, b Buf, n int) errorCode {
	state, err := t.holdOn(b)
	switch {
	case t.errIfMayNotAsk() != 0:
		return t.errIfMayNotAsk()
	case !q.exists():
		return ErrStale
	case err != 0:
		return err
	case n < 0 || n > int(handle(b).size()):
		return ErrSize
	case state.has(withPin):
		return ErrPinned
	case hasSharing && handle(b).isHeldBy(queueSlot):
		return ErrLimit
	case q.isFull():
		return ErrFull
	}
	return 0
}

// Receive takes the oldest message from q. It returns the buffer, which t then holds and has
// pinned once, and as many of its bytes as were sent. Release gives it back.
// {hasSleep} If q is empty, it sleeps for as long as w allows. It then returns ErrTimeout, or ErrEmpty if w is NoWait.
// {!hasSleep} It returns ErrEmpty if q is empty.
// {hasQuotas} If the buffer would take t past its quota, it returns ErrQuota, and the message stays in q.
// Not for interrupt handlers.
func (t Task) Receive(q Queue, w Wait) (Buf, []byte, error) {
	if hasSleep {
		c := call{task: t, wait: w}
		c.startClock()
		return c.receive(q)
	}
	return t.TryReceive(q)
}

// TryReceive is Receive with NoWait, for interrupt handlers. It takes as long as Pin. Safe in an interrupt handler.
func (t Task) TryReceive(q Queue) (Buf, []byte, error) {
	s := enter()
	got, err := t.receiveNow(q)
	return t.deliver(s, got, err)
}

// receiveNow takes a message in this section, or changes nothing.
func (t Task) receiveNow(q Queue) (message, errorCode) {
	switch {
	case t.errIfMayNotAsk() != 0:
		return message{}, t.errIfMayNotAsk()
	case !q.exists():
		return message{}, ErrStale
	case q.isEmpty():
		return message{}, ErrEmpty
	}
	got, err := q.take(t.slot())
	q.serveOneSleeper()
	return got, err
}

// deliver ends a call that has got a message or an error. It lets go of the lock, and then pins the buffer.
func (t Task) deliver(s lockState, got message, refusal errorCode) (Buf, []byte, error) {
	if refusal != 0 {
		leave(s)
		return 0, nil, refusal
	}
	b := handle(got.handle).buf()
	leave(s)
	data, err := t.Pin(b)
	if err != nil {
		return 0, nil, err
	}
	return b, data[:min(len(data), int(got.length))], nil
}

// SendContext is to Send what GetContext is to Get. Not for interrupt handlers.
//
//mmgen:if hasGoroutines
func (t Task) SendContext(ctx context.Context, q Queue, b Buf, n int) error {
	if ctx.Err() != nil {
		return ctx.Err()
	}
	c := t.newCallUnder(ctx)
	return contextError(ctx, c.send(q, b, n))
}

// ReceiveContext is to Receive what GetContext is to Get. Not for interrupt handlers.
//
//mmgen:if hasGoroutines
func (t Task) ReceiveContext(ctx context.Context, q Queue) (Buf, []byte, error) {
	if ctx.Err() != nil {
		return 0, nil, ctx.Err()
	}
	c := t.newCallUnder(ctx)
	b, data, err := c.receive(q)
	return b, data, contextError(ctx, err)
}
