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
}

var model world

// follow does o to w, and reports whether r is what o should have returned.
func (w *world) follow(o op, r result) bool {
	switch o.kind {
	case opTryGet, opGet, opAlloc:
		if r.err == nil {
			w.holds[o.buffer][o.task] = held
		}
		return r.err == nil || o.wait == mem.NoWait && errors.Is(r.err, mem.ErrNoMemory) || o.wait == brief && errors.Is(r.err, mem.ErrTimeout)
	case opNewPool:
		return r.err == nil || errors.Is(r.err, mem.ErrNoMemory)
	case opGetRaw:
		return w.followGetRaw(o.buffer, r.at)
	case opFreeRaw:
		return w.followFreeRaw(rawBuffers[o.buffer], r.err)
	case opFree, opPin, opUnpin, opWith, opShare, opGive:
		return w.followHold(o, r.err)
	case opNewTask:
		w.alive[o.task] = true
	case opExit:
		w.end(o.task)
	default:
	}
	return r.err == nil
}

func (w *world) followHold(o op, err error) bool {
	holds := &w.holds[o.buffer]
	mine := &holds[o.task]
	switch {
	case *holds == [taskCount]hold{}:
		// Ended tasks may hold it still.
		return errors.Is(err, mem.ErrStale) || w.garbage&(1<<o.buffer) != 0 && errors.Is(err, mem.ErrNotHolder)
	case *mine == 0:
		return errors.Is(err, mem.ErrNotHolder)
	case (o.kind == opShare || o.kind == opGive) && !w.alive[o.to]:
		return errors.Is(err, mem.ErrTask)
	case (o.kind == opFree || o.kind == opGive) && *mine > held:
		return errors.Is(err, mem.ErrPinned)
	case o.kind == opUnpin && *mine == held:
		return errors.Is(err, mem.ErrNotPinned)
	}
	switch o.kind {
	case opPin:
		*mine++
	case opUnpin, opFree, opGive:
		*mine--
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
