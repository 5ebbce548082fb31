package main

import "github.com/mmgen/mmgen/templates/internal/mem"

// A scenario builds a state, and returns the call to interrupt in it. Most buffers
// are System's, so that the handler can reach whichever one is being moved.
type scenario struct {
	name   string
	build  func() op
	moves  bool // undisturbed, the call has to finish a move
	waits  bool // the call itself sleeps
	sleeps bool // another task sleeps
	// servable is set if the call is refused when undisturbed, and tells whether a handler has changed that.
	servable func() bool
}

var scenarios = []scenario{
	{name: "TryGet", build: func() op { quiet(); return request(opTryGet, small) }},
	{name: "TryGet of the last buffer", build: func() op { take(system, small, smallCount-1); return request(opTryGet, small) }},
	{name: "Get", build: func() op { quiet(); return request(opGet, large) }},
	{name: "Get that collects", build: func() op { garbage(); return request(opGet, small) }},
	{name: "TryTake", build: func() op { quiet(); return request(opTryTake, small) }},
	{name: "TryTake of the last buffer", build: func() op { take(system, small, smallCount-1); return request(opTryTake, small) }},
	{name: "Take", build: func() op { quiet(); return request(opTake, large) }},
	{name: "Take that collects", build: func() op { garbage(); return request(opTake, small) }},
	{name: "Free", build: func() op { quiet(); return op{kind: opFree, buffer: 0} }},
	{name: "Release", build: func() op { quiet(); return op{kind: opRelease, buffer: 1} }},
	{name: "Pin", build: func() op { quiet(); return op{kind: opPin, buffer: 0} }},
	{name: "Unpin", build: func() op { quiet(); return op{kind: opUnpin, buffer: 1} }},
	{name: "With", build: func() op { shared(); return op{kind: opWith, task: worker} }},
	{name: "Give", build: func() op { quiet(); return op{kind: opGive, to: other} }},
	{name: "NewTask that collects", build: func() op { garbage(); return op{kind: opNewTask, task: other} }},
	{name: "Exit", build: func() op { shared(); return op{kind: opExit, task: worker} }},
	{name: "Cancel", build: func() op { shared(); return op{kind: opCancel, task: worker} }},
	{name: "Run that collects", build: func() op { garbage(); return op{kind: opRun} }},
	{name: "Collect", build: func() op { garbage(); return op{kind: opCollect} }},
	{name: "raw Get", build: func() op { raw(); return op{kind: opGetRaw, buffer: callsRaw} }},
	{name: "raw Free", build: func() op { raw(); return op{kind: opFreeRaw, buffer: 0} }},
}

func init() {
	if hasHeap {
		scenarios = append(scenarios, []scenario{
			{name: "TryGet that grows a pool", build: func() op { mem.Reclaim(); take(system, small, 1); return request(opTryGet, large) }},
			{name: "Get that packs", moves: true, build: func() op { crowded(); return request(opGet, large) }},
			{name: "TryTake that grows a pool", build: func() op { mem.Reclaim(); take(system, small, 1); return request(opTryTake, large) }},
			{name: "TryTake during a slide", build: func() op { sliding(); return request(opTryTake, small) }},
			{name: "Get that is refused", servable: blockerGone, build: noChunk},
			{name: "Get that is refused again", servable: blockerGone, build: func() op { return again(noChunk()) }},
			{name: "Alloc that is refused", servable: blockerUnpinned, build: tooLong},
			{name: "Alloc that is refused again", servable: blockerUnpinned, build: func() op { return again(tooLong()) }},
			{name: "Alloc", build: func() op { quiet(); return request(opAlloc, 40) }},
			{name: "Alloc that packs and slides", moves: true, build: func() op { scattered(); return request(opAlloc, scatteredRoom) }},
			{name: "Free of a block", build: func() op { quiet(); return op{kind: opFree, buffer: 2} }},
			{name: "Free of a sliding block", build: func() op { return op{kind: opFree, buffer: sliding()} }},
			{name: "Pin of a sliding block", moves: true, build: func() op { return op{kind: opPin, buffer: sliding()} }},
			{name: "Reclaim", moves: true, build: func() op { scattered(); return op{kind: opReclaim} }},
			{name: "Step", moves: true, build: func() op { scattered(); return op{kind: opSteps} }},
		}...)
	}
	if hasTaskPools {
		scenarios = append(scenarios, []scenario{
			{name: "NewPool that reclaims", moves: true, build: func() op { scattered(); return request(opNewPool, scatteredRoom/16*8) }},
		}...)
	}
	if hasSharing {
		scenarios = append(scenarios, []scenario{
			{name: "Free of a shared buffer", build: func() op { shared(); return op{kind: opFree, task: worker} }},
			{name: "Free of the last hold", build: func() op { shared(); do(op{kind: opFree, task: worker}); return op{kind: opFree} }},
			{name: "Release of a shared buffer", build: func() op { shared(); return whilePinned(op{kind: opRelease, task: worker}) }},
			{name: "Release of the last hold", build: func() op { shared(); free(worker, 0); return whilePinned(op{kind: opRelease}) }},
			{name: "Pin of a shared buffer", build: func() op { shared(); return op{kind: opPin, task: worker} }},
			{name: "Share", build: func() op { quiet(); return op{kind: opShare, to: other} }},
			{name: "Give of a shared buffer", build: func() op { shared(); return op{kind: opGive, task: worker, to: other} }},
		}...)
	}
	if hasHeap && !mayOverlap {
		scenarios = append(scenarios, []scenario{
			{name: "Pin of a leaping block", build: func() op { return op{kind: opPin, buffer: leaping()} }},
		}...)
	}
	if mayOverlap || overlapToServe {
		scenarios = append(scenarios, scenario{name: "Alloc that slides a large block", moves: true, build: wedged})
	}
	if hasHeap && hasSharing {
		scenarios = append(scenarios, []scenario{
			// Where shared buffers may move, Share leaves the slide to go on.
			{name: "Share of a sliding block", moves: !moveShared, build: func() op { return op{kind: opShare, buffer: sliding(), to: other} }},
		}...)
	}
	if hasQuotas {
		scenarios = append(scenarios, []scenario{
			{name: "SetQuota", build: func() op { shared(); return op{kind: opSetQuota, task: worker, size: arenaSize} }},
		}...)
	}
	if hasGoroutines {
		scenarios = append(scenarios, []scenario{
			{name: "Get that times out", waits: true, build: func() op { poolEmpty(); return briefly(request(opGet, small)) }},
			{name: "Get that sleeps", sleeps: true, build: func() op { poolEmpty(); return op{kind: opSleep} }},
			{name: "Take that sleeps", sleeps: true, build: func() op { poolEmpty(); sleepersRequest.kind = opTake; return op{kind: opSleep} }},
			{name: "Free that serves a sleeper", sleeps: true, build: func() op { poolEmpty(); return asleep(op{kind: opFree}) }},
			{name: "Release that serves a sleeper", sleeps: true, build: func() op { poolEmpty(); return asleep(op{kind: opRelease, buffer: 1}) }},
			{name: "SetPriority on a pool", sleeps: true, build: func() op { poolEmpty(); return asleep(op{kind: opSetPriority, task: sleeper}) }},
			{name: "Exit that wakes a sleeper", sleeps: true, build: func() op { poolEmpty(); return asleep(op{kind: opExit, task: other}) }},
			{name: "Cancel of a sleeper", sleeps: true, build: func() op { poolEmpty(); return asleep(op{kind: opCancel, task: sleeper}) }},
			{name: "Exit of a sleeper", sleeps: true, build: func() op { poolEmpty(); return asleep(op{kind: opExit, task: sleeper}) }},
		}...)
	}
	if hasHeap && hasGoroutines {
		scenarios = append(scenarios, []scenario{
			{name: "Alloc that sleeps", sleeps: true, build: func() op { heapAnchored(); return op{kind: opSleep} }},
			{name: "Unpin that wakes a sleeper", sleeps: true, build: func() op { return asleep(op{kind: opUnpin, buffer: heapAnchored()}) }},
			{name: "Release that wakes a sleeper", sleeps: true, build: func() op { return asleep(op{kind: opRelease, buffer: heapAnchored()}) }},
			{name: "Cancel of a sleeper on the heap", sleeps: true, build: func() op { heapAnchored(); return asleep(op{kind: opCancel, task: sleeper}) }},
			{name: "SetPriority on the heap", sleeps: true, build: func() op { heapAnchored(); return asleep(op{kind: opSetPriority, task: sleeper}) }},
		}...)
	}
	if hasQueues {
		addQueueScenarios()
	}
}

//mmgen:if hasQueues
func addQueueScenarios() {
	scenarios = append(scenarios, []scenario{
		{name: "Send", build: func() op { return onQueue(opSend, queued(0)) }},
		{name: "TrySend to the last place", build: func() op { return whilePinned(onQueue(opTrySend, queued(queueDepth-1))) }},
		{name: "TrySend to a full queue", build: func() op { return whilePinned(onQueue(opTrySend, queued(queueDepth))) }},
		{name: "TrySend of a handler's buffer", build: func() op { queued(0); return op{kind: opTrySend} }},
		{name: "Receive", build: func() op { return onQueue(opReceive, queued(queueDepth)) }},
		{name: "TryReceive of the last message", build: func() op { return onQueue(opTryReceive, queued(1)) }},
		{name: "TryReceive from an empty queue", build: func() op { return onQueue(opTryReceive, queued(0)) }},
		{name: "Drain", build: func() op { return onQueue(opDrain, queued(queueDepth)) }},
	}...)
	if hasSharing {
		scenarios = append(scenarios, []scenario{
			{name: "Send of a shared buffer", build: func() op { shared(); return onQueue(opSend, 0) }},
			{name: "Receive of a shared buffer", build: func() op { shared(); send(worker, 0); return onQueue(opReceive, 0) }},
		}...)
	}
	if hasHeap {
		scenarios = append(scenarios, []scenario{
			// Without a kernel Send is TrySend, which leaves a short slide to go on.
			{name: "Send of a sliding block", moves: hasGoroutines, build: func() op { return op{kind: opSend, buffer: sliding()} }},
			{name: "Receive of a sliding block", moves: true, build: func() op { send(system, sliding()); return onQueue(opReceive, 0) }},
			{name: "Reclaim that moves messages", moves: true, build: func() op { scatteredMessages(); return op{kind: opReclaim} }},
		}...)
	}
	if hasGoroutines {
		scenarios = append(scenarios, []scenario{
			{name: "Send that times out", waits: true, build: func() op { return briefly(onQueue(opSend, queued(queueDepth))) }},
			{name: "Receive that times out", waits: true, build: func() op { return briefly(onQueue(opReceive, queued(0))) }},
			{name: "Send that sleeps", sleeps: true, build: func() op { senderAsleep(); return op{kind: opSleep} }},
			{name: "Receive that sleeps", sleeps: true, build: func() op { receiverAsleep(); return op{kind: opSleep} }},
			{name: "Send that serves a receiver", sleeps: true, build: func() op { return asleep(onQueue(opSend, receiverAsleep())) }},
			{name: "Receive that serves a sender", sleeps: true, build: func() op { senderAsleep(); return asleep(onQueue(opReceive, 0)) }},
			{name: "Drain that serves a sender", sleeps: true, build: func() op { senderAsleep(); return asleep(onQueue(opDrain, 0)) }},
			{name: "Cancel of a sender", sleeps: true, build: func() op { senderAsleep(); return asleep(op{kind: opCancel, task: sleeper}) }},
			{name: "Cancel of a receiver", sleeps: true, build: func() op { receiverAsleep(); return asleep(op{kind: opCancel, task: sleeper}) }},
			{name: "Exit of a sender", sleeps: true, build: func() op { senderAsleep(); return asleep(op{kind: opExit, task: sleeper}) }},
			{name: "Exit of a receiver", sleeps: true, build: func() op { receiverAsleep(); return asleep(op{kind: opExit, task: sleeper}) }},
			{name: "SetPriority on the queue", sleeps: true, build: func() op { receiverAsleep(); return asleep(op{kind: opSetPriority, task: sleeper}) }},
		}...)
	}
}

func request(kind opKind, size int) op {
	return op{kind: kind, task: worker, buffer: callsBuffer, size: size}
}

// brief is the wait of a request that times out unless the handler helps it.
const brief mem.Wait = 1

func briefly(call op) op {
	call.wait = brief
	return call
}

func asleep(call op) op {
	do(op{kind: opSleep})
	return call
}

func whilePinned(call op) op {
	do(op{kind: opPin, task: call.task, buffer: call.buffer})
	return call
}
