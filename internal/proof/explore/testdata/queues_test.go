//mmgen:file hasQueues

package mem

import (
	"slices"
	"testing"
)

// The queue has room for one message. In a scene that is full, it starts with low.

func sender(name string, x thing, w Wait) *program {
	return &program{name: name, uses: x, takes: true, run: func(t *thread) {
		mayTake(longCall)
		var err error
		if w == NoWait {
			err = t.task.TrySend(QueueRx, world.bufs[x], 1)
		} else {
			err = t.task.Send(QueueRx, world.bufs[x], 1, w)
		}
		t.answered(err, w)
		expect(err == nil || t.excused() || err == ErrFull && w == NoWait, "Send fails for no reason")
		if err == nil {
			world.sent[x] = true
			t.forget(x)
		}
	}}
}

func receiver(name string, w Wait) *program {
	return &program{name: name, takesMessage: true, run: func(t *thread) {
		mayTake(longCall)
		b, data, err := t.task.Receive(QueueRx, w)
		t.answered(err, w)
		expect(err == nil || t.excused() || err == ErrEmpty && w == NoWait, "Receive fails for no reason")
		if err == nil {
			x := noteReceived(b)
			world.holders[x][len(threads)] = t.task
			expect(len(data) == 1 && (!t.task.alive() || data[0] == world.seeds[x]), "the message has changed")
		}
	}}
}

// excused reports whether t's call has failed because its time ran out, or its task was stopped.
func (t *thread) excused() bool {
	return t.err == ErrTimeout || t.err == ErrCanceled || t.err == ErrTask && !t.task.alive()
}

func noteReceived(b Buf) thing {
	x := thing(max(slices.Index(world.bufs[:], b), 0))
	expect(x != nothing && !world.received[x], "a message is received twice, or was never sent")
	world.received[x] = true
	return x
}

var (
	sendOnly      = sender("Send", only, Forever)
	sendOnlyTimed = sender("Send_timed", only, timed)
	sendHigh      = sender("Send_another", high, Forever)
	trySendHigh   = sender("TrySend", high, NoWait)
	receive       = receiver("Receive", Forever)
	receiveTimed  = receiver("Receive_timed", timed)
	tryReceive    = receiver("Receive_NoWait", NoWait)
	drainer       = &program{name: "Drain", takesMessage: true, run: func(*thread) {
		mayTake(longCall)
		world.drained += QueueRx.Drain()
	}}
)

func (sc *scene) fillQueue() {
	ok(System.Send(QueueRx, world.bufs[low], 1, NoWait))
	world.holders[low][0], world.sent[low] = 0, true
}

// waitsForQueue reports whether t sleeps in one of the queue's rings.
func (t *thread) waitsForQueue() bool {
	for sl := sleeper(1); sl < sleeperSlots; sl++ {
		if sl.waiting() && sl.at().isForQueue() && *sl.owner() == t.task.slot() {
			return true
		}
	}
	return false
}

// judgeMessages is for the end of an order. No sleeper may lack what the queue has.
func (sc *scene) judgeMessages() {
	expect(QueueRx.isEmpty() || !QueueRx.receivers().next().isRecord(), "a receiver sleeps beside a message")
	expect(QueueRx.isFull() || !QueueRx.senders().next().isRecord(), "a sender sleeps beside room")
}

// emptyQueue checks that each message was received once, or is still there. A task that was killed may have taken one with it.
func (sc *scene) emptyQueue(killedTakers int) {
	for b, _, err := System.TryReceive(QueueRx); err == nil; b, _, err = System.TryReceive(QueueRx) {
		world.holders[noteReceived(b)][len(threads)] = System
	}
	missing := 0
	for x := range things {
		if world.sent[x] && !world.received[x] {
			missing++
		}
	}
	expect(missing <= world.drained+killedTakers, "a message is lost")
}

func (sc *scene) killedTakers() (n int) {
	for i, p := range sc.programs {
		if p.takesMessage && !threads[i].task.alive() {
			n++
		}
	}
	return n
}

func playFull(t *testing.T, programs ...*program) {
	playScene(t, &scene{programs: programs, full: true})
}

func TestQueuePassesEachMessageOnce(t *testing.T) {
	for _, r := range []*program{receive, receiveTimed, tryReceive, drainer} {
		play(t, sendOnly, r)
		play(t, sendOnly, sendHigh, r)
		play(t, sendOnly, r, receive)
		playFull(t, sendOnlyTimed, r)
		playFull(t, sendOnly, trySendHigh, r)
	}
	playFull(t, sendOnly, receive, receive)
}

func TestQueueWithASenderOrAReceiverStopped(t *testing.T) {
	for _, stop := range []*program{killer, canceler} {
		play(t, receive, sendOnly, stop)
		play(t, sendOnly, receive, stop)
		play(t, sendOnly, receiveTimed, stop)
		playFull(t, sendOnly, stop)
		playFull(t, receive, sendOnly, stop)
		playFull(t, sendOnly, receive, stop)
		playFull(t, drainer, sendOnly, stop)
		playFull(t, sendOnly, drainer, stop)
	}
	play(t, receive, receive, killer)
	playFull(t, sendHigh, sendOnly, killer)
	playFull(t, sendOnly, sendHigh, raiser)
}

//mmgen:if hasHeap
func TestQueueWhileItsBuffersMove(t *testing.T) {
	play(t, allocPack, sendHigh)
	play(t, allocPack, sender("Send_the_block_that_slides", slider, Forever))
	playFull(t, allocPack, receive)
	playFull(t, allocPack, drainer)
	playFull(t, allocPack, sendHigh, killer)
	playLarge(t, allocLarge, sender("Send_the_large_block", slider, Forever))
	playLarge(t, allocLarge, sender("TrySend_the_large_block", slider, NoWait))
}
