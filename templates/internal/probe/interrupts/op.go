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
	opTryTake
	opTake
	opAlloc
	opGetRaw
	opFreeRaw
	opFree
	opRelease
	opPin
	opUnpin
	opWith
	opShare
	opGive
	opSend
	opTrySend
	opReceive
	opTryReceive
	opDrain
	opNewTask
	opCancel
	opExit
	opRun
	opSetQuota
	opSetPriority
	opNewPool
	opCollect
	opReclaim
	opSteps // Step, until nothing is left
	opSleep // the sleeper's request, until it sleeps
)

// asks reports whether the call is for a buffer or a block.
func (k opKind) asks() bool { return k >= opTryGet && k <= opAlloc }

// takes reports whether it pins what it gets.
func (k opKind) takes() bool { return k == opTryTake || k == opTake }

// tries reports whether it is a handler's way of asking.
func (k opKind) tries() bool { return k == opTryGet || k == opTryTake }

func (k opKind) sends() bool     { return k == opSend || k == opTrySend }
func (k opKind) receives() bool  { return k == opReceive || k == opTryReceive }
func (k opKind) usesQueue() bool { return k >= opSend && k <= opDrain }

var opNames = [...]string{
	opTryGet: "TryGet", opGetRaw: "GetRaw", opFreeRaw: "FreeRaw", opFree: "Free",
	opPin: "Pin", opUnpin: "Unpin", opShare: "Share", opGive: "Give", opTryTake: "TryTake", opRelease: "Release",
	opTrySend: "TrySend", opTryReceive: "TryReceive",
}

type result struct {
	err    error
	at     *byte // of the bytes that were pinned, or of a raw buffer
	handle mem.Buf
	task   mem.Task
	pool   mem.Pool
	count  int  // of the bytes that were taken or received, or of the buffers that were collected or drained
	open   bool // a handler's TryGet was refused, and its pool has a free slot
}

func (o op) perform() result { return o.performWith(0) }

// performWith has an interrupt come before the nth unmasked instruction, if n is not zero.
// A dozen of those are this function's own.
//
//go:noinline
func (o op) performWith(n int) (r result) {
	t, b, pool := taskIDs[o.task], buffers[o.buffer].handle, poolOf(o.size)
	var data []byte
	if n != 0 {
		meter.InterruptAt(n)
	}
	switch o.kind {
	case opTryGet:
		r.handle, r.err = t.TryGet(pool)
	case opGet:
		r.handle, r.err = t.Get(pool, o.wait)
	case opTryTake:
		r.handle, data, r.err = t.TryTake(pool)
		r.at, r.count = unsafe.SliceData(data), len(data)
	case opTake:
		r.handle, data, r.err = t.Take(pool, o.wait)
		r.at, r.count = unsafe.SliceData(data), len(data)
	//mmgen:if hasHeap
	case opAlloc:
		r.handle, r.err = t.Alloc(o.size, o.wait)
	case opGetRaw:
		r.at = (*byte)(unsafe.Pointer(mem.GetDma()))
	case opFreeRaw:
		r.err = mem.FreeDma((*[rawSize]byte)(unsafe.Pointer(rawBuffers[o.buffer])))
	case opFree:
		r.err = t.Free(b)
	case opRelease:
		r.err = t.Release(b)
	case opPin:
		data, r.err = t.Pin(b)
		r.at = unsafe.SliceData(data)
	case opUnpin:
		r.err = t.Unpin(b)
	case opWith:
		r.err = t.With(b, func([]byte) {})
	//mmgen:if hasSharing
	case opShare:
		r.err = t.Share(b, taskIDs[o.to])
	case opGive:
		r.err = t.Give(b, taskIDs[o.to])
	//mmgen:if hasQueues
	case opSend:
		r.err = t.Send(queue, b, lengthOf(o.buffer), o.wait)
	//mmgen:if hasQueues
	case opTrySend:
		r.err = t.TrySend(queue, b, lengthOf(o.buffer))
	//mmgen:if hasQueues
	case opReceive:
		r.handle, data, r.err = t.Receive(queue, o.wait)
		r.at, r.count = unsafe.SliceData(data), len(data)
	//mmgen:if hasQueues
	case opTryReceive:
		r.handle, data, r.err = t.TryReceive(queue)
		r.at, r.count = unsafe.SliceData(data), len(data)
	//mmgen:if hasQueues
	case opDrain:
		r.count = queue.Drain()
	case opCancel:
		r.err = t.Cancel()
	case opNewTask:
		r.task, r.err = mem.NewTask(0)
	case opExit:
		r.err = t.Exit()
	case opRun:
		r.err = mem.Run(0, func(mem.Task) error { return nil })
	//mmgen:if hasQuotas
	case opSetQuota:
		r.err = t.SetQuota(o.size)
	//mmgen:if hasGoroutines
	case opSetPriority:
		r.err = t.SetPriority(9)
	//mmgen:if hasTaskPools
	case opNewPool:
		r.pool, r.err = t.NewPool(o.size, 2, o.wait)
	case opCollect:
		r.count = mem.Collect()
	//mmgen:if hasHeap
	case opReclaim:
		mem.Reclaim()
	//mmgen:if hasHeap
	case opSteps:
		for mem.Step() {
		}
	//mmgen:if hasGoroutines
	case opSleep:
		startSleeper()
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
		r.open = hasStats && o.kind.tries() && hasFreeSlot(poolOf(o.size))
	case o.kind.tries():
		adopt(o, r)
	case o.kind == opPin:
		buffers[o.buffer].verify(r.at)
		buffers[o.buffer].fill(r.at)
	case o.kind.receives():
		buffers[entryOf(r.handle)].verify(r.at)
		buffers[entryOf(r.handle)].fill(r.at)
	}
	return r
}

//mmgen:if hasStats
func hasFreeSlot(p mem.Pool) bool {
	stats := p.Stats()
	return stats.InUse < stats.Capacity
}

// A handler makes up to two calls, as System.
type handler [2]op

const mostHandlers = 96

// listHandlers lists all that a handler can do in the state that was built.
func listHandlers(list *[mostHandlers]handler, call op) (n int) {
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
	take := func(size int) op { return op{kind: opTryTake, buffer: handlersBuffer, size: size} }
	add(handler{take(small)})
	add(handler{take(large)})
	add(handler{take(large), {kind: opRelease, buffer: handlersBuffer}})
	if hasQueues {
		add(handler{take(small), {kind: opTrySend, buffer: handlersBuffer}})
	}
	if model.queue.length > 0 || call.kind.sends() {
		add(handler{{kind: opTryReceive}})
	}
	if model.queue.length > 0 {
		add(handler{{kind: opTryReceive}, {kind: opRelease, buffer: model.queue.messages[0]}})
	}
	for i := range buffers {
		on := func(kind opKind) op { return op{kind: kind, buffer: i, to: worker} }
		if hasQueues && model.holds[i][system] != 0 {
			add(handler{on(opTrySend)})
		}
		switch pins := model.holds[i][system]; {
		case pins == held:
			add(handler{on(opFree)})
			add(handler{on(opFree), get(min(buffers[i].size, large))})
			add(handler{on(opPin)})
			add(handler{on(opPin), on(opUnpin)})
			add(handler{on(opPin), on(opRelease)})
			if hasSharing {
				add(handler{on(opShare)})
			}
			add(handler{on(opGive)})
		case pins > held:
			add(handler{on(opUnpin)})
			add(handler{on(opUnpin), on(opFree)})
			add(handler{on(opRelease)})
			add(handler{on(opRelease), take(min(buffers[i].size, large))})
		}
	}
	return n
}
