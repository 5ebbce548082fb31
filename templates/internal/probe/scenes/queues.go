//mmgen:file hasQueues

package main

import (
	"runtime"

	"github.com/mmgen/mmgen/templates/internal/mem"
	"github.com/mmgen/mmgen/templates/internal/probe/meter"
)

// queue is the spec's first.
const queue mem.Queue = 1

// fullQueue fills the queue, takes a message out in each way, and drains the rest.
func fullQueue() {
	t := newTask()
	meter.Scene("full queue")
	fillQueue(t)
	if b, _, err := callTryReceive(t, queue); err == nil {
		must(callSend(t, queue, b, 1, mem.NoWait))
	}
	if b, _, err := callReceive(t, queue, mem.NoWait); err == nil {
		must(callRelease(t, b))
	}
	callDrain(queue)
	_, _, _ = callTryReceive(t, queue)
}

// fillQueue returns the buffer that did not fit, or zero if the buffers ran out first.
func fillQueue(t mem.Task) mem.Buf {
	for {
		b := anyBuffer(t)
		if b == 0 || callTrySend(t, queue, b, 1) != nil {
			return b
		}
	}
}

// asleepOnQueue has a handler's calls serve a task that waits to receive, and then one that waits to send.
//
//mmgen:if hasGoroutines
func asleepOnQueue() {
	t := newTask()
	b := anyBuffer(mem.System)
	if b == 0 {
		return
	}
	meter.Scene("asleep on a queue")
	go func() { _, _, _ = callReceive(t, queue, mem.Forever) }()
	runtime.Gosched()
	meter.End()
	must(callTrySend(mem.System, queue, b, 1))
	letRun()

	if b = fillQueue(t); b != 0 {
		go func() { _ = callSend(t, queue, b, 1, mem.Forever) }()
		runtime.Gosched()
		meter.End()
		_, _, _ = callTryReceive(mem.System, queue)
		letRun()
	}
}

func watchQueueCalls() {
	meter.Watch("Send", callSend)
	meter.Watch("TrySend", callTrySend)
	meter.Watch("Receive", callReceive)
	meter.Watch("TryReceive", callTryReceive)
	meter.Watch("Queue.Drain", callDrain)
}

//go:noinline
func callSend(t mem.Task, q mem.Queue, b mem.Buf, n int, w mem.Wait) error { return t.Send(q, b, n, w) }

//go:noinline
func callTrySend(t mem.Task, q mem.Queue, b mem.Buf, n int) error { return t.TrySend(q, b, n) }

//go:noinline
func callReceive(t mem.Task, q mem.Queue, w mem.Wait) (mem.Buf, []byte, error) {
	return t.Receive(q, w)
}

//go:noinline
func callTryReceive(t mem.Task, q mem.Queue) (mem.Buf, []byte, error) { return t.TryReceive(q) }

//go:noinline
func callDrain(q mem.Queue) int { return q.Drain() }
