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
	quota  bool
}

func (s *scenario) applies() bool {
	return (hasGoroutines || !s.sleeps && !s.waits) && (hasQuotas || !s.quota)
}

var scenarios = [...]scenario{
	{name: "TryGet", build: func() op { quiet(); return request(opTryGet, small) }},
	{name: "TryGet of the last buffer", build: func() op { take(system, small, smallCount-1); return request(opTryGet, small) }},
	{name: "TryGet that grows a pool", build: func() op { mem.Reclaim(); take(system, small, 1); return request(opTryGet, large) }},
	{name: "Get", build: func() op { quiet(); return request(opGet, large) }},
	{name: "Get that collects", build: func() op { garbage(); return request(opGet, small) }},
	{name: "Get that packs", moves: true, build: func() op { crowded(); return request(opGet, large) }},
	{name: "Alloc", build: func() op { quiet(); return request(opAlloc, 40) }},
	{name: "Alloc that packs and slides", moves: true, build: func() op { scattered(); return request(opAlloc, scatteredRoom) }},
	{name: "NewPool that reclaims", moves: true, build: func() op { scattered(); return request(opNewPool, scatteredRoom/16*8) }},
	{name: "Free", build: func() op { quiet(); return op{kind: opFree, buffer: 0} }},
	{name: "Free of a block", build: func() op { quiet(); return op{kind: opFree, buffer: 2} }},
	{name: "Free of a shared buffer", build: func() op { shared(); return op{kind: opFree, task: worker} }},
	{name: "Free of the last hold", build: func() op { shared(); do(op{kind: opFree, task: worker}); return op{kind: opFree} }},
	{name: "Free of a sliding block", build: func() op { return op{kind: opFree, buffer: sliding()} }},
	{name: "Pin", build: func() op { quiet(); return op{kind: opPin, buffer: 0} }},
	{name: "Pin of a shared buffer", build: func() op { shared(); return op{kind: opPin, task: worker} }},
	{name: "Pin of a sliding block", moves: true, build: func() op { return op{kind: opPin, buffer: sliding()} }},
	{name: "Unpin", build: func() op { quiet(); return op{kind: opUnpin, buffer: 1} }},
	{name: "With", build: func() op { shared(); return op{kind: opWith, task: worker} }},
	{name: "Share", build: func() op { quiet(); return op{kind: opShare, to: other} }},
	{name: "Share of a sliding block", moves: true, build: func() op { return op{kind: opShare, buffer: sliding(), to: other} }},
	{name: "Give", build: func() op { quiet(); return op{kind: opGive, to: other} }},
	{name: "Give of a shared buffer", build: func() op { shared(); return op{kind: opGive, task: worker, to: other} }},
	{name: "NewTask that collects", build: func() op { garbage(); return op{kind: opNewTask, task: other} }},
	{name: "Exit", build: func() op { shared(); return op{kind: opExit, task: worker} }},
	{name: "Run that collects", build: func() op { garbage(); return op{kind: opRun} }},
	{name: "SetQuota", quota: true, build: func() op { shared(); return op{kind: opSetQuota, task: worker, size: arenaSize} }},
	{name: "Collect", build: func() op { garbage(); return op{kind: opCollect} }},
	{name: "Reclaim", moves: true, build: func() op { scattered(); return op{kind: opReclaim} }},
	{name: "Step", moves: true, build: func() op { scattered(); return op{kind: opSteps} }},
	{name: "raw Get", build: func() op { raw(); return op{kind: opGetRaw, buffer: callsRaw} }},
	{name: "raw Free", build: func() op { raw(); return op{kind: opFreeRaw, buffer: 0} }},

	{name: "Get that times out", waits: true, build: func() op { poolEmpty(); return briefly(request(opGet, small)) }},
	{name: "Get that sleeps", sleeps: true, build: func() op { poolEmpty(); return op{kind: opSleep} }},
	{name: "Alloc that sleeps", sleeps: true, build: func() op { heapAnchored(); return op{kind: opSleep} }},
	{name: "Free that serves a sleeper", sleeps: true, build: func() op { poolEmpty(); return asleep(op{kind: opFree}) }},
	{name: "Unpin that wakes a sleeper", sleeps: true, build: func() op { return asleep(op{kind: opUnpin, buffer: heapAnchored()}) }},
	{name: "Exit that wakes a sleeper", sleeps: true, build: func() op { poolEmpty(); return asleep(op{kind: opExit, task: other}) }},
	{name: "Exit of a sleeper", sleeps: true, build: func() op { poolEmpty(); return asleep(op{kind: opExit, task: sleeper}) }},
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
