package main

import (
	"unsafe"

	"github.com/mmgen/mmgen/templates/internal/mem"
	"github.com/mmgen/mmgen/templates/internal/probe/meter"
)

// An op is one call, on the tasks and buffers of the model.
type op struct {
	kind     opKind
	task, to who
	buffer   int // for a request, the entry that it fills
	size     int
	wait     mem.Wait
}

type opKind uint8

const (
	opNone opKind = iota
	opTryGet
	opGet
	opAlloc
	opGetRaw
	opFreeRaw
	opFree
	opPin
	opUnpin
	opWith
	opShare
	opGive
	opNewTask
	opExit
	opRun
	opSetQuota
	opNewPool
	opCollect
	opReclaim
	opSteps // Step, until nothing is left
	opSleep // the sleeper's request, until it sleeps
)

var opNames = [...]string{
	opTryGet: "TryGet", opGetRaw: "GetRaw", opFreeRaw: "FreeRaw", opFree: "Free",
	opPin: "Pin", opUnpin: "Unpin", opShare: "Share", opGive: "Give",
}

type result struct {
	err    error
	at     *byte // of the bytes that were pinned, or of a raw buffer
	handle mem.Buf
	task   mem.Task
	pool   mem.Pool
	count  int
	open   bool // a handler's TryGet was refused, and its pool has a free slot
}

func (o op) perform() result { return o.performWith(0) }

// performWith has an interrupt come before the nth unmasked instruction, if n is not zero.
// A dozen of those are this function's own.
//
//go:noinline
func (o op) performWith(n int) (r result) {
	t, b, pool := taskIDs[o.task], buffers[o.buffer].handle, poolOf(o.size)
	if n != 0 {
		meter.InterruptAt(n)
	}
	switch o.kind {
	case opTryGet:
		r.handle, r.err = t.TryGet(pool)
	case opGet:
		r.handle, r.err = t.Get(pool, o.wait)
	case opAlloc:
		r.handle, r.err = t.Alloc(o.size, o.wait)
	case opGetRaw:
		r.at = (*byte)(unsafe.Pointer(mem.GetDma()))
	case opFreeRaw:
		r.err = mem.FreeDma((*[rawSize]byte)(unsafe.Pointer(rawBuffers[o.buffer])))
	case opFree:
		r.err = t.Free(b)
	case opPin:
		var data []byte
		data, r.err = t.Pin(b)
		r.at = unsafe.SliceData(data)
	case opUnpin:
		r.err = t.Unpin(b)
	case opWith:
		r.err = t.With(b, func([]byte) {})
	case opShare:
		r.err = t.Share(b, taskIDs[o.to])
	case opGive:
		r.err = t.Give(b, taskIDs[o.to])
	case opNewTask:
		r.task, r.err = mem.NewTask(0)
	case opExit:
		r.err = t.Exit()
	case opRun:
		r.err = mem.Run(0, func(mem.Task) error { return nil })
	case opSetQuota:
		if hasQuotas {
			r.err = t.SetQuota(o.size)
		}
	case opNewPool:
		r.pool, r.err = t.NewPool(o.size, 2, o.wait)
	case opCollect:
		r.count = mem.Collect()
	case opReclaim:
		mem.Reclaim()
	case opSteps:
		for mem.Step() {
		}
	case opSleep:
		if hasGoroutines {
			startSleeper()
		}
	case opNone:
	}
	if n != 0 {
		meter.End()
	}
	return r
}

// performInHandler uses at once what it gets or pins, as a handler would. New bytes
// show up a copy that was made too early, and one that goes on too long.
func (o op) performInHandler() result {
	r := o.perform()
	switch {
	case r.err != nil:
		// Not before the call, which may first finish the interrupted one's taking of that slot.
		r.open = o.kind == opTryGet && hasFreeSlot(poolOf(o.size))
	case o.kind == opTryGet:
		adopt(o, r.handle)
	case o.kind == opPin:
		buffers[o.buffer].verify(r.at)
		buffers[o.buffer].fill(r.at)
	}
	return r
}

func hasFreeSlot(p mem.Pool) bool {
	stats := p.Stats()
	return stats.InUse < stats.Capacity
}

// A handler makes up to two calls, as System.
type handler [2]op

// listHandlers lists all that a handler can do in the state that was built.
func listHandlers(list *[64]handler) (n int) {
	add := func(h handler) {
		list[n] = h
		n++
	}
	if rawBuffers[0] != nil {
		add(handler{{kind: opGetRaw, buffer: handlersRaw}})
		add(handler{{kind: opFreeRaw, buffer: 0}})
		add(handler{{kind: opFreeRaw, buffer: 1}, {kind: opGetRaw, buffer: handlersRaw}})
		return n
	}
	get := func(size int) op { return op{kind: opTryGet, buffer: handlersBuffer, size: size} }
	add(handler{get(small)})
	add(handler{get(large)})
	for i := range buffers {
		on := func(kind opKind) op { return op{kind: kind, buffer: i, to: worker} }
		switch pins := model.holds[i][system]; {
		case pins == held:
			add(handler{on(opFree)})
			add(handler{on(opFree), get(min(buffers[i].size, large))})
			add(handler{on(opPin)})
			add(handler{on(opPin), on(opUnpin)})
			add(handler{on(opShare)})
			add(handler{on(opGive)})
		case pins > held:
			add(handler{on(opUnpin)})
			add(handler{on(opUnpin), on(opFree)})
		}
	}
	return n
}
