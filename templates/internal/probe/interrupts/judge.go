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
	if !follows(call, r, true) && !follows(call, r, false) {
		fail("the results fit neither order of the call and the handler")
	}
	settlePins(call, r)
	judgeRefusals(call, r)
	must(mem.Check())
	if hasGoroutines && trial.scenario.sleeps {
		judgeSleeper(call)
	}
	mem.Reclaim()
	verifyAndRelease()
	judgeEmpty()
}

// follows moves the model on, if the results are those of this order.
func follows(call op, r result, callFirst bool) bool {
	w := model
	ok := !callFirst || w.follow(call, r)
	for i, o := range &trial.handler {
		ok = ok && w.follow(o, trial.results[i])
	}
	if ok = ok && (callFirst || w.follow(call, r)) && w.sameHolders(call.buffer); ok {
		model = w
	}
	return ok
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
	for i := range buffers {
		if !pinned(i) {
			buffers[i].at = nil
		}
	}
	if first := trial.handler[0]; first.kind == opPin && trial.handler[1].kind == opNone {
		record(first, trial.results[0])
	}
	record(call, r)
}

func pinned(buffer int) bool {
	for _, h := range &model.holds[buffer] {
		if h > held {
			return true
		}
	}
	return false
}

// judgeRefusals lets a request fail only for a reason. Every call is served when
// nothing interrupts it, so the handler must have taken or anchored something.
func judgeRefusals(call op, r result) {
	hindered := false
	for i, o := range &trial.handler {
		done := trial.results[i].err == nil
		if o.kind == opTryGet && !done && trial.results[i].open && !trial.scenario.sleeps && !trial.scenario.waits {
			fail("TryGet was refused by a pool with a free slot")
		}
		hindered = done && (o.kind == opTryGet || o.kind == opPin || o.kind == opShare && !moveShared ||
			o.kind == opNone && hindered)
	}
	if errors.Is(r.err, mem.ErrNoMemory) && !hindered {
		fail("a request was refused that could have been served")
	}
	if call.kind == opCollect && r.count == 0 {
		fail("Collect freed nothing")
	}
}

// verifyAndRelease reads every buffer as each of its holders, and lets go of it.
func verifyAndRelease() {
	var inUse [len(pools)]int
	for i := range buffers {
		if b := &buffers[i]; model.holds[i] != [taskCount]hold{} && (b.size == small || b.size == large) {
			inUse[b.size/large]++
		}
	}
	for i, p := range &pools {
		if p.Stats().InUse != inUse[i] {
			fail("a pool's count of buffers in use is not the model's")
		}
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
	for range h {
		must(t.Unpin(b.handle))
	}
	must(t.Free(b.handle))
}

// judgeEmpty sees that nothing was lost: once all have let go, the heap is whole.
func judgeEmpty() {
	for t := worker; t < taskCount; t++ {
		if model.alive[t] {
			must(taskIDs[t].Exit())
		}
	}
	mem.Reclaim()
	if heap := mem.HeapStats(); heap.Largest != heap.Size {
		fail("the heap is not whole in the end")
	}
	for range rawCount {
		if mem.GetDma() == nil {
			fail("a raw buffer was lost")
		}
	}
}
