//mmgen:file hasTasks

package main

import (
	"github.com/mmgen/mmgen/templates/internal/mem"
	"github.com/mmgen/mmgen/templates/internal/probe/meter"
	"github.com/mmgen/mmgen/templates/internal/probe/workload"
)

// randomCalls looks for what nobody thought to build. It keeps few buffers and takes
// many Steps, so that its calls often land on the buffer that is being moved.
// Many of them are refused, and those paths count as well.
func randomCalls() {
	emptyPools()
	d := dice{random: workload.Seed}
	d.tasks[0] = mem.System
	meter.Scene("random calls")
	for range 12000 {
		d.call()
	}
}

type dice struct {
	random workload.Random
	tasks  [4]mem.Task
	holds  [24]struct {
		task mem.Task
		buf  mem.Buf
	}
}

func (d *dice) call() {
	h := &d.holds[d.random.Below(len(d.holds))]
	other := &d.tasks[d.random.Below(len(d.tasks))]
	if _, err := callSize(h.task, h.buf); err != nil {
		h.task, h.buf = *other, d.obtain(*other)
		return
	}
	switch roll := d.random.Below(100); {
	case roll < 8:
		_, _ = callPin(h.task, h.buf)
		_ = callRelease(h.task, h.buf)
	case roll < 20:
		_ = callUnpin(h.task, h.buf)
		_ = callFree(h.task, h.buf)
	case roll < 23:
		_, _ = callPin(h.task, h.buf)
	case roll < 35:
		_ = callUnpin(h.task, h.buf)
		_ = callWith(h.task, h.buf, func([]byte) {})
	case roll < 40:
		if callGive(h.task, h.buf, *other) == nil {
			h.task = *other
		}
	case roll < 44:
		d.share(h.task, h.buf, *other)
	case roll < 46:
		if *other != mem.System {
			_ = callExit(*other)
			*other, _ = callNewTask(0)
		}
	case hasHeap && playResize && roll < 60:
		_ = callResize(h.task, h.buf, 1+d.random.Below(min(arenaSize, 8192)>>d.random.Below(8)+1), mem.NoWait)
	case hasHeap:
		for range 1 + d.random.Below(4) {
			callStep()
		}
	}
}

func (d *dice) obtain(t mem.Task) mem.Buf {
	var b mem.Buf
	kind := d.random.Below(len(pools) + 1)
	if hasHeap && playResize && kind == 0 {
		b, _ = callAllocAligned(t, 1+d.random.Below(min(arenaSize, 300)), 8<<d.random.Below(5), mem.NoWait)
		return b
	}
	if hasHeap && kind == len(pools) {
		b, _ = callAlloc(t, 1+d.random.Below(min(arenaSize, 300)), mem.NoWait)
		return b
	}
	if hasQuotas {
		_ = callSetQuota(t, 1<<30)
	}
	p := pools[kind%len(pools)].id
	var err error
	switch d.random.Below(3) {
	case 0:
		b, _, err = callTryTake(t, p)
	case 1:
		b, _, err = callTake(t, p, mem.NoWait)
	default:
		b, err = callTryGet(t, p)
	}
	if err != nil {
		b, _ = callGet(t, p, mem.NoWait)
	}
	_ = callUnpin(t, b)
	return b
}

// share takes over a hold that is not in use, so that the new holder frees in time.
func (d *dice) share(t mem.Task, b mem.Buf, with mem.Task) {
	if hasSharing {
		for i := range d.holds {
			h := &d.holds[i]
			if _, err := callSize(h.task, h.buf); err != nil && callShare(t, b, with) == nil {
				h.task, h.buf = with, b
				return
			}
		}
	}
}
