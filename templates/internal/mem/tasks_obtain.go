//mmgen:file hasHeap || hasSleep || hasTrace

package mem

import "context"

// A want is what a call asks for.
// {hasHeap} With no size, that is a buffer of a pool.
type want struct {
	//mmgen:if hasHeap
	size offset // bytes of a block
	//mmgen:if hasTaskPools
	count offset // if not zero, it is a new pool of so many buffers of that size
	//mmgen:if hasTaskPools
	id Pool // of pool, which may go while the call lasts
	//mmgen:if hasHeap
	generation generation // of grows
	//mmgen:if hasHeap
	grows handleRef // if not zero, a block that is to have that size
	//mmgen:if hasHeap
	align alignShift
	//mmgen:if hasSlabs
	cell uint8 // if not zero, a cell of so many granules would do
	//mmgen:if hasSlabs
	stage cellStage
	pool  poolIndex
}

// patience is how long a call may last.
type patience struct {
	wait Wait
	//mmgen:if hasGoroutines
	ctx context.Context // or nil
}

func wantOf(p Pool) want {
	if hasTaskPools {
		return want{pool: p.index(), id: p}
	}
	return want{pool: p.index()}
}

// bytes returns how much the caller asked for.
func (w want) bytes() offset {
	switch {
	case hasTaskPools && w.count != 0:
		return w.size * w.count
	case hasHeap && w.size != 0:
		return w.size
	default:
		return w.pool.size()
	}
}

// lowMemoryHook lies outside m, where a garbage collector can see it.
//
//mmgen:if hasHeap || hasSleep
var lowMemoryHook func(t Task, size int)

// OnLowMemory sets a function to call when a request for size bytes cannot be served,
// before it fails. It runs in the task that asked, without the lock, and may free
// memory. Nil removes it. Set it before tasks start.
// {hasSleep} A call that is going to sleep has its place in the queue by then.
//
//mmgen:if hasHeap || hasSleep
func OnLowMemory(f func(t Task, size int)) { lowMemoryHook = f }

// obtain is the long way to memory, unless the call is wrong in itself. It lets go of the lock.
//
//go:noinline
func (t Task) obtain(s lockState, w want, p patience, err errorCode) (b Buf, _ error) {
	if err != 0 {
		unlock(s)
		return 0, err
	}
	//mmgen:if hasHeap || hasSleep
	asked := int(w.bytes())
	//mmgen:if hasSleep
	limit := timeLimit{wait: p.wait}
	var h handle
	switch {
	case hasHeap && w.refusedAlready():
		s, err = pause(s), ErrNoMemory
	case hasHeap:
		if hasSleep {
			s, _ = limit.pause(s)
		} else {
			s = pause(s)
		}
		a := newAttempt(t, w)
		if hasSleep {
			a.patient = p.wait != NoWait
		}
		for s = a.step(s); !a.done; s = a.step(s) {
			if hasSleep {
				s, a.late = limit.pause(s)
			} else {
				s = pause(s)
			}
		}
		h, err = a.result, a.err
	default:
		if hasGarbageFree {
			s, _ = collect(s)
		}
		if err = t.unless(ErrNoMemory); t.alive() && w.pool.ready() {
			h, err = w.pool.take(t.slot()), 0
		}
	}
	if hasSleep && err == ErrNoMemory && p.wait != NoWait {
		s, h, err = t.sleepFor(s, w, p, &limit)
	}
	switch {
	case hasTaskPools && err == 0 && w.count != 0:
		s, b = finishPool(s, poolIndex(h))
	case hasSlabs && err == 0 && h >= handleCount:
		s, b = pause(s), Buf(h)
	case err == 0:
		b = h.buf()
		if hasHeap {
			s = pause(s)
		}
	case (hasStats || hasTrace) && (err == ErrNoMemory || err == ErrLimit || err == ErrTimeout):
		t.slot().watchRefusal(w.pool, w.bytes())
	}
	if hasSleep {
		s = wakeServer(s)
	}
	leave(s)
	if (hasHeap || hasSleep) && err == ErrNoMemory && lowMemoryHook != nil {
		lowMemoryHook(t, asked)
	}
	return b, err.orNil()
}
