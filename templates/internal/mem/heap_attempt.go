//mmgen:file hasHeap

package mem

// An attempt serves one want, a critical section at a time. When it must have room
// made it begins the job m.heap.serving, and whoever has an attempt helps that job
// to its end first. So nobody ever waits for a preempted task.
type attempt struct {
	want
	task   Task
	result handle // or the index of a new pool
	need   offset // the bytes of heap that it lacked last; never, if no heap would help
	job    uint32 // the number of the last job that it began
	//mmgen:if hasSleep
	round uint32 // how many rounds had ended when it began
	err   errorCode
	done  bool

	looked, swept, failed bool
	//mmgen:if hasSleep
	late bool // its time is up
	//mmgen:if strictOrder
	barred bool // a more urgent sleeper lacks heap
}

const never = ^offset(0)

func newAttempt(t Task, w want) attempt {
	if hasSleep {
		return attempt{want: w, task: t, round: m.round.count}
	}
	return attempt{want: w, task: t}
}

// step takes one step for a caller that may reclaim.
//
//go:noinline
func (a *attempt) step(s lockState) lockState {
	switch j := &m.heap.serving; {
	case hasChunks && a.job == 0 && a.size == 0 && a.pool.hasFreeSlot() && (!hasSleep || !a.yieldsToSleepers(true)):
		a.try(true)
	case hasSleep && a.late:
		if a.job != 0 && j.number == a.job {
			j.phase = phaseIdle
		}
		a.end(0, a.task.unless(ErrNoMemory))
	case j.phase != phaseIdle:
		return j.step(s)
	case hasSleep && m.round.active && m.round.count-a.round < 2:
		serveSleeper()
	default:
		if strictOrder {
			a.barred = a.task.slot().barred()
		}
		a.try(true)
	}
	return s
}

// tryToGrow is the long way of TryGet. It takes a few steps at most, and lets go of the lock.
//
//mmgen:if hasChunks
func (t Task) tryToGrow(s lockState, p Pool) (b Buf, _ error) {
	a := newAttempt(t, wantOf(p))
	a.err = ErrNoMemory
	for n := 0; n < 3 && !a.done && (!hasSleep || !a.yieldsToSleepers(false)); n++ {
		if strictOrder {
			a.barred = t.slot().barred()
		}
		if a.try(false); !a.done {
			s = pause(s)
		}
	}
	if a.err == 0 {
		b = a.result.buf()
		if hasTrace {
			recordAsTry()
		}
	} else if (hasStats || hasTrace) && (a.err == ErrNoMemory || a.err == ErrLimit) {
		t.slot().watchRefusal(a.pool, a.bytes())
	}
	if hasSleep && a.need != 0 && a.err == 0 {
		s = wakeServer(pause(s)) // others may have the rest of the new chunk
	}
	leave(s)
	return b, a.err.orNil()
}

func (a *attempt) end(result handle, err errorCode) { a.result, a.err, a.done = result, err, true }

// try serves a if it can. If not, it begins what might help, or ends a with a refusal.
//
//go:noinline
func (a *attempt) try(mayReclaim bool) {
	need, align, err := a.lacks()
	a.need = need
	if strictOrder && err == 0 && need != 0 && a.barred {
		err = ErrNoMemory
	}
	switch j := &m.heap.serving; {
	case !a.task.alive() || hasTaskPools && err == ErrStale:
		a.end(0, a.task.unless(ErrStale))
	case hasChunks && err == 0 && need == 0:
		if hasCompaction && !a.pool.hasFreeSlot() {
			dropMove() // which has the one free slot for its target
		} else {
			a.end(a.pool.takeFromChunk(a.task.slot()), 0)
		}
	case err == 0 && a.looked && m.heap.found.fits(need, align):
		a.build(m.heap.found)
	case err == 0 && !a.looked && !hopeless(need, align):
		if a.looked = true; firstFit && a.size != 0 {
			a.job = j.begin(phaseSearch, need, align, false)
		} else {
			m.heap.found = likelyGap(need, align)
		}
	case hasGarbageFree && mayReclaim && !a.swept && a.sweepMayHelp():
		a.job, a.swept = j.begin(phaseSweep, need, align, false), true
	case err != 0:
		a.end(0, err)
	case !mayReclaim || hopeless(need, align) || a.failed && a.job == m.heap.failed:
		a.end(0, ErrNoMemory)
	default:
		// A job that failed while others freed memory gets one more try.
		a.failed = a.failed || a.job != 0 && a.job == m.heap.failed
		a.job, a.looked = j.begin(phaseSearch, need, align, true), true
	}
}

//mmgen:if hasGarbageFree
func (w *want) sweepMayHelp() bool {
	return garbage() || hasTaskPools && w.count != 0
}

// lacks returns the heap that w needs, which is none for a pool with a free slot, or else what stands in its way.
func (w *want) lacks() (need, align offset, _ errorCode) {
	align = granule
	switch {
	case hasTaskPools && w.count != 0:
		if !w.tablesHoldPool() {
			return 0, align, limitTaskPools.reached()
		}
		return blockBytes(w.size) * w.count, align, 0
	case !hasChunks || w.size != 0:
		if m.heap.unusedBlocks == 0 {
			return 0, align, limitBlocks.reached()
		}
		need = blockBytes(w.size)
	case hasTaskPools && w.pool.id() != w.id:
		return 0, align, ErrStale
	case hasChunks && w.pool.full():
		if need, align = w.pool.growth(), w.pool.alignment(); need == 0 {
			return never, align, ErrNoMemory
		}
	}
	if m.heap.unusedHandles == 0 {
		return 0, align, limitBuffers.reached()
	}
	return need, align, 0
}

// build serves a from a gap that fits, once no move is headed there. A pool's new
// chunk is used in the same step, or two callers could undo each other's work for ever.
func (a *attempt) build(gap block) {
	switch t := a.task.slot(); {
	case hasCompaction && m.move.kind == moveBlock && m.move.into == gap:
		m.move.stop()
	case hasTaskPools && a.count != 0:
		a.end(handle(a.openPool(a.task, gap)), 0)
	case !hasChunks || a.size != 0:
		a.end(gap.newBlock(a.size, t), 0)
	case hasChunks:
		a.pool.grow(gap)
		a.end(a.pool.takeFromChunk(t), 0)
		if hasSleep && a.pool.hasSleepers() {
			callRound()
		}
	}
}

// neverFits reports whether w would sleep for ever, since the reserves leave no room for it.
//
//mmgen:if hasSleep
func (w want) neverFits() bool {
	return hasChunks && w.size == 0 && w.pool.at().capacity == 0 && w.pool.growth() > blockBytes(largestBlock)
}
