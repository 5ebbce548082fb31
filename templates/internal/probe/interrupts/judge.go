package main

import (
	"errors"

	"github.com/mmgen/mmgen/templates/internal/mem"
)

// judge holds what a trial returned and what it left against the model.
func judge(call op, r result) {
	if !trial.ran {
		trial.handler, trial.results = handler{}, [len(handler{})]result{}
	}
	must(mem.Check())
	// If the call races the handler for the queue, only what is left there tells which was first.
	racesForQueue := call.kind.usesQueue() || sleepsOnQueue()
	if racesForQueue {
		emptyQueue()
	}
	if !follows(call, r, true) && !follows(call, r, false) && !followsWithinDrain(call, r) {
		fail("the results fit no order of the call and the handler")
	}
	settlePins(call, r)
	judgeRefusals(call, r)
	if hasGoroutines && trial.scenario.sleeps {
		judgeSleeper(call)
	}
	if hasHeap && trial.scenario.servable != nil && r.err != nil {
		judgeRemembered(call)
	}
	tidy()
	if hasQueues && !racesForQueue {
		emptyQueue()
		if !model.followLeftover() {
			fail("the queue does not have the messages that were sent")
		}
	}
	verifyAndRelease()
	judgeEmpty()
}

func tidy() {
	if hasHeap {
		mem.Reclaim()
	} else {
		mem.Collect()
	}
}

// follows moves the model on, if the results are those of this order.
func follows(call op, r result, callFirst bool) bool {
	w := model
	ok := (!callFirst || w.follow(call, r)) && w.followHandler() && (callFirst || w.follow(call, r)) &&
		w.followLeftover() && w.sameHolders(call.buffer)
	if ok {
		model = w
	}
	return ok
}

func (w *world) followHandler() bool {
	for i, o := range &trial.handler {
		if !w.follow(o, trial.results[i]) {
			return false
		}
	}
	return true
}

// sameHolders asks the manager who holds a buffer, since two orders can give the same results.
func (w *world) sameHolders(buffer int) bool {
	if buffers[buffer].handle == 0 {
		return true
	}
	for t, h := range &w.holds[buffer] {
		if _, err := taskIDs[t].Size(buffers[buffer].handle); w.alive[t] && (err == nil) != (h != 0) {
			return false
		}
	}
	return true
}

// settlePins notes where the buffers that are still pinned have to stay.
func settlePins(call op, r result) {
	forgetUnpinned()
	first := trial.handler[0]
	if (first.kind == opPin || first.kind.receives()) && trial.handler[1].kind == opNone {
		record(first, trial.results[0])
	}
	record(call, r)
	forgetUnpinned() // A handler's TrySend ends even a pin that the call has just added.
}

func forgetUnpinned() {
	for i := range buffers {
		if !pinned(i) {
			buffers[i].at = nil
		}
	}
}

func pinned(buffer int) bool {
	for _, h := range &model.holds[buffer] {
		if h > held {
			return true
		}
	}
	return false
}

// judgeRefusals lets a request fail only for a reason. Unless the scenario is one of
// a refusal, the handler must have taken or anchored something.
func judgeRefusals(call op, r result) {
	hindered := false
	for i, o := range &trial.handler {
		done := trial.results[i].err == nil
		if !done && trial.results[i].open && !trial.scenario.sleeps && !trial.scenario.waits {
			fail("TryGet was refused by a pool with a free slot")
		}
		if o.kind != opNone && !o.kind.sends() {
			hindered = done && (o.kind.tries() || o.kind.receives() || o.kind == opPin || o.kind == opShare && !moveShared)
		}
	}
	if errors.Is(r.err, mem.ErrNoMemory) && !hindered && trial.scenario.servable == nil {
		fail("a request was refused that could have been served")
	}
	if call.kind == opCollect && r.count == 0 {
		fail("Collect freed nothing")
	}
}

// judgeRemembered asks again for what was refused. A failure that the manager remembers
// must not outlast what the handler let go, at whatever instruction it did so.
//
//mmgen:if hasHeap
func judgeRemembered(call op) {
	r := call.perform()
	if r.err != nil && trial.scenario.servable() && !model.exists(handlersBuffer) {
		fail("a request is still refused, though the handler made room for it")
	}
	if !model.follow(call, r) {
		fail("asking again went against the model")
	}
	record(call, r)
}

// verifyAndRelease reads every buffer as each of its holders, and lets go of it.
func verifyAndRelease() {
	if hasStats && (pools[0].Stats().InUse != model.inUse(small, 0) || pools[1].Stats().InUse != model.inUse(large, 0)) {
		fail("a pool's count of buffers in use is not the model's")
	}
	for i := range buffers {
		for t, h := range &model.holds[i] {
			if h != 0 {
				buffers[i].release(taskIDs[t], h)
			}
		}
	}
	for _, at := range &model.raw {
		if at != nil {
			rawBuffers[0] = at
			must(op{kind: opFreeRaw}.perform().err)
		}
	}
}

// release fails unless t has exactly the pins that the model says.
func (b *buffer) release(t mem.Task, h hold) {
	data, err := t.Pin(b.handle)
	must(err)
	b.stay(&data[0])
	b.verify(&data[0])
	trial.moved = trial.moved || b.at != b.home
	for range h {
		must(t.Unpin(b.handle))
	}
	must(t.Free(b.handle))
}

// judgeEmpty sees that nothing was lost: once all have let go, all memory can be had.
func judgeEmpty() {
	for t := worker; t < taskCount; t++ {
		if model.alive[t] {
			must(taskIDs[t].Exit())
		}
	}
	tidy()
	if hasHeap {
		if _, err := mem.System.Alloc(arenaSize, mem.NoWait); err != nil {
			fail("the heap is not whole in the end")
		}
	} else {
		for i := range smallCount + largeCount {
			if _, err := mem.System.TryGet(pools[i/smallCount]); err != nil {
				fail("a pool's buffer was lost")
			}
		}
	}
	for range rawCount {
		if mem.GetDma() == nil {
			fail("a raw buffer was lost")
		}
	}
}
