//mmgen:file hasHeap

package mem

// A sweep goes over the holds, the handles and the task pools, and deals with
// all that belongs to ended tasks. Then their slots can be used again. There is
// one sweep, and whoever needs it done takes the next step.
type sweepState struct {
	leaked leak   // for leave to report
	passes uint32 // completed
	gained uint32 // bytes that reclaiming has given the heap; wraps
	cursor uint32 // the last entry looked at
	//mmgen:if hasTaskPools
	spareChunks uint32 // how many chunks no task pool has
	//mmgen:if hasTaskPools
	spare blockRef  // the stack of them
	tasks taskIndex // how many had ended when it began
	stage sweepStage
}

type sweepStage uint8

const (
	sweepIdle sweepStage = iota
	//mmgen:if hasSharing
	sweepHolds
	sweepHandles
	sweepPools
)

// sweepDue reports whether a sweep might free something.
func sweepDue() bool { return hasTaskPools || hasGarbageFree && m.roster.ended != 0 }

// nextSweep names the first sweep that starts from now on.
func nextSweep() uint32 {
	if m.sweep.stage == sweepIdle {
		return m.sweep.passes + 1
	}
	return m.sweep.passes + 2
}

func sweptBy(pass uint32) bool { return int32(m.sweep.passes-pass) >= 0 }

// sweepAll clears up after every task that has ended, and returns how many
// buffers and blocks it freed.
func sweepAll(s lockState) (_ lockState, freed int) {
	for until := nextSweep(); !sweptBy(until); {
		var n int
		s, n = sweepOnce(s)
		freed += n
	}
	return s, freed
}

func sweepOnce(s lockState) (_ lockState, freed int) {
	if stepSweep() {
		freed = 1
	}
	return pause(s), freed
}

// stepSweep takes one step, and reports whether it freed a buffer or a block.
func stepSweep() (freed bool) {
	w := &m.sweep
	switch w.stage {
	case sweepIdle:
		w.tasks, w.cursor = m.roster.ended, 0
		w.stage++
		if w.tasks == 0 {
			w.stage = sweepPools
		}
	//mmgen:if hasSharing
	case sweepHolds:
		w.stepHolds()
	case sweepHandles:
		return w.stepHandles()
	default:
		w.stepPools()
	}
	return false
}

//mmgen:if hasSharing
func (w *sweepState) stepHolds() {
	if w.cursor == holdSlots-1 {
		w.stage, w.cursor = sweepHandles, 0
		return
	}
	w.cursor++
	x := holdIndex(w.cursor).at()
	t, h := x.holding.task(), handleIndex(x.handle)
	switch {
	case !t.ended():
	case h.lastHold():
		h.unshare() // which leaves it to stepHandles
	default:
		t.abandon(h, &x.holding)
		h.oweDrop(t)
		if !hasGarbageFree {
			h.oweHold(orphanSlot)
		}
		touch()
	}
}

// stepHandles skips a few handles, or stops at one whose owner has ended. What
// to do with that one is for the next step.
func (w *sweepState) stepHandles() (freed bool) {
	if h := handleIndex(w.cursor); h.leaked() {
		return h.sweepUp()
	}
	for range scanBatch {
		if w.cursor == handleSlots-1 {
			w.stage, w.cursor = sweepPools, 0
			break
		}
		w.cursor++
		if handleIndex(w.cursor).leaked() {
			break
		}
	}
	return false
}

// scanBatch is how many handles one step looks at.
const scanBatch = 3

func (w *sweepState) stepPools() {
	if hasTaskPools && w.cursor < taskPoolSlots {
		if poolIndex(firstTaskPool + w.cursor).dismantle() {
			w.cursor++
		}
		return
	}
	m.roster.clean += w.tasks
	m.roster.ended -= w.tasks
	w.stage = sweepIdle
	w.passes++
}
