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
	//mmgen:if hasChunks
	chunk block  // the one that need is for
	job   uint32 // the number of the last job that it began
	//mmgen:if hasSleep
	round uint32 // how many rounds had ended when it began
	//mmgen:if hasSlabs
	comb comb
	//mmgen:if hasSlabs
	counted block // how far it has counted small blocks
	//mmgen:if hasSlabs
	small uint32
	err   errorCode
	done  bool

	ready          bool // m.heap.found may be a gap for need
	looked, failed bool
	//mmgen:if hasGarbageFree
	swept bool
	//mmgen:if hasCompaction
	remedies uint8 // that planGrowth has tried
	//mmgen:if hasSleep
	patient, late bool // it may sleep; its time is up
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
	case a.ready && j.phase == phaseIdle && (!hasSleep || !m.round.active):
		return a.tryNext(s)
	case hasChunks && a.mayTakeSlot():
		if s = pause(s); a.mayTakeSlot() {
			a.plan(true)
		}
	case hasSleep && a.late:
		a.dropJob()
		a.end(0, a.task.unless(ErrNoMemory))
	case hasSleep && a.patient && a.job == 0 && a.queuesUp():
		a.end(0, ErrNoMemory)
	case j.phase != phaseIdle:
		return j.step(s)
	case hasSleep && a.owesRound():
		return serveSleeper(s)
	default:
		return a.tryNext(s)
	}
	return s
}

// dropJob spares the next request the rest of a job that nobody needs.
//
//mmgen:if hasSleep
func (a *attempt) dropJob() {
	if j := &m.heap.serving; j.number == a.job && a.job != 0 {
		j.phase = phaseIdle
	}
}

// mayTakeSlot reports whether a's pool has a free slot that nothing else has a claim to.
// Without a handle for it, plan might begin a job over the one under way.
//
//mmgen:if hasChunks
func (a *attempt) mayTakeSlot() bool {
	j := &m.heap.serving
	return a.size == 0 && a.pool.hasFreeSlot() && m.heap.unusedHandles != handleCount &&
		(j.phase == phaseIdle || j.number != a.job) && (!hasSleep || !a.yieldsToSleepers(true))
}

// owesRound reports whether the sleepers come first. After two rounds they have had their turn.
//
//mmgen:if hasSleep
func (a *attempt) owesRound() bool { return m.round.active && m.round.count-a.round < 2 }

// tryNext plans and builds, each in a section of its own, unless something comes between.
func (a *attempt) tryNext(s lockState) lockState {
	for s = pause(s); m.heap.serving.phase == phaseIdle && (!hasSleep || !a.owesRound()); s = pause(s) {
		if strictOrder {
			a.barred = a.task.slot().barred()
		}
		if a.try(true); !a.ready || m.heap.serving.phase != phaseIdle {
			break
		}
	}
	return s
}

// tryToGrow is the long way of TryGet. It tries three times, and lets go of the lock.
//
//mmgen:if hasChunks
func (t Task) tryToGrow(s lockState, p Pool) (b Buf, _ error) {
	a := newAttempt(t, wantOf(p))
	a.err = ErrNoMemory
	s = pause(s)
	// {hasWipe && hasCompaction} A move into the last free slot has wiped part of its source, and must be finished.
	for n := 0; (n < 3 || hasWipe && hasCompaction && !a.pool.full()) && !a.done && (!hasSleep || !a.yieldsToSleepers(false)); n++ {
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
	s = pause(s)
	if hasSleep && a.pool.hasSleepers() {
		s = wakeServer(s) // they may have the rest of a new chunk
	}
	leave(s)
	return b, a.err.orNil()
}

func (a *attempt) end(result handle, err errorCode) { a.result, a.err, a.done = result, err, true }

// try takes one step, while no job is under way.
func (a *attempt) try(mayReclaim bool) {
	if a.ready && (!strictOrder || !a.barred) {
		a.build(m.heap.found)
	} else {
		a.plan(mayReclaim)
	}
}

// valid reports whether a's task, and its pool, are still there.
func (a *attempt) valid() bool {
	return a.task.alive() && (!hasTaskPools || a.size != 0 || a.pool.id() == a.id)
}

// plan serves a from a free slot. Or else it looks for a gap, begins what might make one, or refuses.
//
//go:noinline
func (a *attempt) plan(mayReclaim bool) {
	if !a.valid() {
		a.end(0, a.task.unless(ErrStale))
		return
	}
	if resized && a.grows != 0 {
		a.planGrowth()
		return
	}
	if hasSlabs && a.cell != 0 && a.stage < stageSlab {
		a.planCell()
		return
	}
	need, align, err := a.lacks()
	a.need, a.ready = need, false
	if hasChunks && a.size == 0 {
		a.chunk = a.pool.at().unbuilt
	}
	if strictOrder && err == 0 && need != 0 && a.barred {
		err = ErrNoMemory
	}
	possible := err == 0 && !hopeless(need, align)
	switch j := &m.heap.serving; {
	case hasChunks && err == 0 && need == 0:
		if hasCompaction && !a.pool.hasFreeSlot() {
			m.move.stop() // which has the one free slot for its target
		} else {
			a.end(a.pool.takeFrom(a.pool.source(), a.task.slot()), 0)
		}
	case possible && !a.looked:
		if a.looked, a.ready = true, true; firstFit && a.size != 0 {
			a.job = j.begin(phaseSearch, need, align, false)
		} else {
			m.heap.found = likelyGap(need, align)
		}
	case hasGarbageFree && mayReclaim && !a.swept && a.sweepMayHelp():
		a.job, a.swept = j.begin(phaseSweep, need, align, false), true
	case hasSlabs && err != 0 && a.cell != 0:
		a.end(0, ErrNoMemory) // which is waited on: a hole needs no block
	case err != 0:
		a.end(0, err)
	case !possible || !mayReclaim || a.failed && a.job == m.heap.failed:
		if hasSlabs && a.stage == stageSlab {
			a.forgoSlab()
		} else {
			a.end(0, ErrNoMemory)
		}
	default:
		// A job that failed while others freed memory gets one more try.
		a.failed = a.failed || a.job != 0 && a.job == m.heap.failed
		a.job, a.ready = j.begin(phaseSearch, need, align, true), true
	}
}

//mmgen:if hasGarbageFree
func (w *want) sweepMayHelp() bool {
	return garbage() || hasTaskPools && w.count != 0
}

func (w *want) alignment() offset {
	if hasAlign && hasChunks && w.size == 0 {
		return w.pool.alignment()
	}
	return w.align.bytes()
}

// refusedAlready reports whether an attempt would only find that nothing has changed since one failed.
func (w *want) refusedAlready() bool {
	if m.heap.serving.phase != phaseIdle || hasSleep && m.round.active || hasGarbageFree && w.sweepMayHelp() || hasSlabs && w.cell != 0 || w.grows != 0 {
		return false
	}
	need, align, err := w.lacks()
	return err == ErrNoMemory || err == 0 && need != 0 && hopeless(need, align)
}

// lacks returns the heap that w needs, which is none for a pool with a free slot, or else what stands in its way.
func (w *want) lacks() (need, align offset, _ errorCode) {
	align = w.alignment()
	switch {
	case resized && w.grows != 0:
		return w.extra(), align, 0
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
	case hasChunks && w.pool.full():
		if need = w.pool.growth(); need == 0 {
			return never, align, ErrNoMemory
		}
	}
	if m.heap.unusedHandles == handleCount {
		return 0, align, limitBuffers.reached()
	}
	return need, align, 0
}

// build serves a from a gap, if that fits and nothing has come between.
// {hasChunks} A pool's new chunk is used in the same step, or one caller could give it back as
// {hasChunks} often as another builds it.
//
//go:noinline
func (a *attempt) build(gap block) {
	a.ready = false
	switch {
	case !a.valid() || !gap.fits(a.need, a.alignment()):
	case hasCompaction && m.move.kind == moveBlock && m.move.into == gap:
		a.ready = true
		m.move.stop()
	case hasChunks && a.size == 0:
		a.buildChunk(gap)
	case hasTaskPools && a.count != 0:
		if a.tablesHoldPool() {
			a.end(handle(a.openPool(a.task, gap)), 0)
		}
	case m.heap.unusedBlocks == 0 || m.heap.unusedHandles == handleCount:
	default:
		size := a.size
		if hasSlabs && a.stage == stageSlab {
			size = a.slabIn(gap)
		}
		a.end(gap.newBlock(size, a.align, a.task.slot(), false), 0)
	}
}

//mmgen:if hasChunks
func (a *attempt) buildChunk(gap block) {
	if p := a.pool; p.at().unbuilt == a.chunk && p.full() && m.heap.unusedHandles != handleCount {
		p.grow(gap, a.need)
		a.end(p.takeFrom(&p.stock().open, a.task.slot()), 0)
		if hasSleep && p.hasSleepers() {
			callRound() // they may have the rest
		}
	}
}

// neverFits reports whether w would sleep for ever, since the reserves leave no room for it.
//
//mmgen:if hasSleep
func (w want) neverFits() bool {
	return hasChunks && w.size == 0 && w.pool.at().capacity == 0 && w.pool.growth() > blockBytes(largestBlock)
}
