//mmgen:file hasTasks

package mem

// A Leak is a buffer that a task still held when it ended.
type Leak struct {
	Task Task
	Buf  Buf
	// {hasHeap} Pool is zero for a block.
	Pool Pool
	Size int // bytes
	//mmgen:if hasStats
	Name string // what SetName has called the task
	//mmgen:if hasCallers
	takenBy callers
}

// leakHook is the function that OnLeak has set. It lies outside m, where a garbage collector can see it.
var leakHook func(Leak)

// OnLeak sets a function to call for each Leak. It runs without the lock, in the task
// that finds the leak. Nil removes it. Set it before tasks start.
func OnLeak(f func(Leak)) { leakHook = f }

// Collect frees what ended tasks left, and returns how many buffers that was.
// {hasSharing} A buffer that a live task shares only loses the ended holder.
// Linear in the buffers if a task has ended. Not for interrupt handlers.
//
//mmgen:if hasGarbageFree
func Collect() (freed int) {
	s := enter()
	if System.alive() {
		s, freed = collect(s)
		afterCollect()
	}
	leave(s)
	return freed
}

// garbage reports whether a task has ended since the start of the last sweep that was finished.
//
//mmgen:if hasGarbageFree
func garbage() bool { return m.tasks.swept != m.tasks.ended }

// collect makes a whole sweep, and returns how many buffers it freed.
//
//mmgen:if hasGarbageFree
func collect(s lockState) (lockState, int) {
	w := newSweep()
	for !w.done() {
		s = w.step(s)
		s = pause(s)
	}
	return s, int(w.freed)
}

// A sweep is one walk over every holding. It is a local variable of its call, and only
// its last step tells the manager of it. So several may run at once, and any may be given up.
//
//mmgen:if hasGarbageFree
type sweep struct {
	next  uint32 // the holding to look at
	ended uint32 // what m.tasks.ended was at the start
	freed uint32
}

//mmgen:if hasGarbageFree
func newSweep() sweep {
	w := sweep{ended: m.tasks.ended}
	if !garbage() {
		w.next = holderCount
	}
	return w
}

//mmgen:if hasGarbageFree
func (w *sweep) done() bool { return w.next == sweepLength }

// step deals with one leaked holding, or else passes what is in order. It does not go
// past a leaked one, so that a sweep never ends while another is still busy with it.
//
//mmgen:if hasGarbageFree
func (w *sweep) step(s lockState) lockState {
	if w.pastHoldings() {
		w.stepPastHoldings()
		return s
	}
	if leakedAt(w.next) {
		h, state := holderAt(w.next)
		return h.abandon(s, state.task(), &w.freed)
	}
	w.next++
	if sweepsInStrides {
		end := min(w.next-1+sweepStride, holderCount)
		// At most sweepStride-1 passes.
		for w.next < end && !leakedAt(w.next) {
			w.next++
		}
	}
	// A sweep that began later may have finished first.
	if w.next == holderCount && int32(w.ended-m.tasks.swept) > 0 {
		m.tasks.swept = w.ended
	}
	return s
}

//mmgen:if hasGarbageFree
func leakedAt(n uint32) bool {
	_, state := holderAt(n)
	return state.namesTask() && state.task().vacant()
}

// orphanAll passes all that an ended task holds to the orphans, so that its slot can be used again.
//
//mmgen:if !hasGarbageFree
func (t Task) orphanAll(s lockState) lockState {
	var orphaned uint32
	for n := uint32(0); n < holderCount && t.mayRetire(); {
		h, state := holderAt(n)
		if state.namesTask() && state.task() == t.slot() {
			s = h.abandon(s, t.slot(), &orphaned)
		} else {
			n++
		}
		s = pause(s)
	}
	return s
}

// abandon ends the hold that an ended task has on h, and reports the leak.
// {hasSharing} If that was the last holder, it adds one to count.
// {!hasSharing} It adds one to count.
func (h handle) abandon(s lockState, t taskIndex, count *uint32) lockState {
	if h.backsPointers() {
		return h.abandonPointers(s, count)
	}
	if hasWipe && !h.hasOtherHolders() {
		b := h.buf()
		s = b.wipeLeaked(s, t)
		if !b.leakedBy(t) {
			return s // Another call has dealt with it.
		}
	}
	var leak Leak
	if leakHook != nil {
		leak = Leak{Task: t.task(), Buf: h.buf(), Pool: h.pool().id(), Size: int(h.size())}
		leak = h.annotate(leak)
	}
	if !h.hasOtherHolders() {
		*count++
	}
	h.onLeak(t)
	h.forfeit(t)
	return reportLeak(s, leak)
}

// forfeit takes h from a holder that has ended.
func (h handle) forfeit(t taskIndex) {
	if hasGarbageFree {
		h.letGo(t)
		return
	}
	if !h.hasOtherHolders() {
		h.beforeLastHolderGoes()
	}
	h.passHold(t, orphanSlot)
}

func reportLeak(s lockState, leak Leak) lockState {
	hook := leakHook
	if hook != nil {
		leave(s)
		// This calls the program's own code.
		hook(leak)
		s = enter()
	}
	return s
}
