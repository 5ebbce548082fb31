package main

import (
	"errors"

	"github.com/mmgen/mmgen/templates/internal/mem"
)

// who names a task of the model.
type who uint8

const (
	system who = iota
	worker
	other
	sleeper
	taskCount
)

// A hold is 0 for none, held, or held plus the number of pins.
type hold uint8

const held hold = 1

// A world is what the calls so far should have led to. It is a value, so that both
// orders of the interrupted call and the handler can be tried on it.
type world struct {
	holds [len(buffers)][taskCount]hold
	alive [taskCount]bool
	raw   [len(rawBuffers)]*byte // those in use
	// garbage has a bit for each buffer that only ended tasks hold, until it is collected.
	garbage uint32
	// smalls and larges have a bit for each buffer of that pool.
	smalls, larges uint32
	queue          queueModel
}

var model world

// follow does o to w, and reports whether r is what o should have returned.
func (w *world) follow(o op, r result) bool {
	switch o.kind {
	case opTryGet, opGet, opTryTake, opTake, opAlloc:
		return w.followRequest(o, r.err)
	case opNewPool:
		return r.err == nil || errors.Is(r.err, mem.ErrNoMemory)
	case opGetRaw:
		return w.followGetRaw(o.buffer, r.at)
	case opFreeRaw:
		return w.followFreeRaw(rawBuffers[o.buffer], r.err)
	case opFree, opRelease, opPin, opUnpin, opWith, opShare, opGive, opSend, opTrySend:
		return w.followHold(o, r.err)
	//mmgen:if hasQueues
	case opReceive, opTryReceive:
		return w.followReceive(o, r)
	case opDrain:
		return r.count == w.drain(w.queue.length)
	case opSleep:
		w.queue.asleep = sleepersRequest.kind.usesQueue()
		w.serveSleeper()
	case opCancel:
		w.dismissSleeper(o.task, mem.ErrCanceled)
	case opNewTask:
		w.alive[o.task] = true
	case opExit:
		w.end(o.task)
		w.dismissSleeper(o.task, mem.ErrTask)
	default:
	}
	return r.err == nil
}

func (w *world) followRequest(o op, err error) bool {
	if err != nil {
		// A static pool refuses only when it is empty. The model does not know what a sleeper was handed.
		fair := hasHeap || trial.scenario.sleeps || trial.scenario.waits || w.inUse(o.size, w.garbage) == countOf(o.size)
		return fair && (o.wait == mem.NoWait && errors.Is(err, mem.ErrNoMemory) || o.wait == brief && errors.Is(err, mem.ErrTimeout))
	}
	w.holds[o.buffer][o.task] = held
	if o.kind.takes() {
		w.holds[o.buffer][o.task]++
	}
	if o.kind != opAlloc {
		*w.pool(o.size) |= 1 << o.buffer
	}
	return true
}

func (w *world) pool(size int) *uint32 {
	if size <= small {
		return &w.smalls
	}
	return &w.larges
}

// inUse counts a pool's buffers that a live task holds, or that have a bit in also.
func (w *world) inUse(size int, also uint32) (n int) {
	for i := range w.holds {
		if *w.pool(size)>>i&1 != 0 && (w.exists(i) || also>>i&1 != 0) {
			n++
		}
	}
	return n
}

func (w *world) exists(buffer int) bool {
	return w.holds[buffer] != [taskCount]hold{} || w.queue.has(buffer)
}

func (w *world) followHold(o op, err error) bool {
	holds := &w.holds[o.buffer]
	mine := &holds[o.task]
	switch {
	case !w.exists(o.buffer):
		// Ended tasks may hold it still.
		return errors.Is(err, mem.ErrStale) || w.garbage&(1<<o.buffer) != 0 && errors.Is(err, mem.ErrNotHolder)
	case *mine == 0:
		return errors.Is(err, mem.ErrNotHolder)
	//mmgen:if hasQueues
	case o.kind.sends():
		return w.followSend(o, err)
	case (o.kind == opShare || o.kind == opGive) && !w.alive[o.to]:
		return errors.Is(err, mem.ErrTask)
	case (o.kind == opFree || o.kind == opGive) && *mine > held, o.kind == opRelease && *mine > held+1:
		return errors.Is(err, mem.ErrPinned)
	case (o.kind == opUnpin || o.kind == opRelease) && *mine == held:
		return errors.Is(err, mem.ErrNotPinned)
	}
	switch o.kind {
	case opPin:
		*mine++
	case opUnpin, opFree, opGive:
		*mine--
	case opRelease:
		*mine = 0
	default:
	}
	if o.kind == opShare || o.kind == opGive {
		holds[o.to] = max(holds[o.to], held)
	}
	return err == nil
}

func (w *world) end(t who) {
	w.alive[t] = false
	for i := range w.holds {
		if w.holds[i][t] != 0 {
			w.holds[i][t] = 0
			w.garbage |= 1 << i
		}
	}
}

func (w *world) followGetRaw(entry int, got *byte) bool {
	inUse := 0
	for _, at := range &w.raw {
		if at != nil {
			if at == got {
				return false
			}
			inUse++
		}
	}
	w.raw[entry] = got
	return (got == nil) == (inUse == rawCount)
}

func (w *world) followFreeRaw(freed *byte, err error) bool {
	for i, at := range &w.raw {
		if at == freed {
			w.raw[i] = nil
			return err == nil
		}
	}
	return errors.Is(err, mem.ErrStale)
}
