//mmgen:file hasTasks

package mem

// A Leak is a buffer that a task still held when it ended.
type Leak struct {
	Task Task
	Buf  Buf
	Pool Pool // zero if it is from no pool
	Size int  // bytes
}

// leakHook lies outside m, where a garbage collector can see it.
var leakHook func(Leak)

// OnLeak sets a function to call for each Leak. It runs without the lock, in the task
// that finds it. Nil removes it. Set it before tasks start.
func OnLeak(f func(Leak)) { leakHook = f }

// Collect frees what ended tasks left, and returns how many buffers that was.
// {hasSharing} One that a live task shares only loses the ended holder.
// Linear in the buffers if a task has ended. Not for interrupt handlers.
//
//mmgen:if hasGarbageFree
func Collect() (freed int) {
	s := enter()
	if System.alive() {
		s, freed = collect(s)
		if hasTrace {
			record(eventCollect, 0, 0, 0)
		}
	}
	leave(s)
	return freed
}

// garbage reports whether a task has ended since the last whole sweep began.
//
//mmgen:if hasGarbageFree
func garbage() bool { return m.tasks.swept != m.tasks.ended }

//mmgen:if hasGarbageFree
func collect(s lockState) (lockState, int) {
	w := newSweep()
	for !w.done() {
		s = pause(w.step(s))
	}
	return s, int(w.freed)
}

// A sweep is one walk over all that tasks hold. Several may run at once, and any may be given up.
//
//mmgen:if hasGarbageFree
type sweep struct {
	next  uint32 // the holder to look at
	ended uint32 // what m.tasks.ended was at the start
	freed uint32
}

//mmgen:if hasGarbageFree
func newSweep() (w sweep) {
	if w.ended = m.tasks.ended; !garbage() {
		w.next = holderCount
	}
	return w
}

//mmgen:if hasGarbageFree
func (w *sweep) done() bool {
	if w.next >= holderCount && int32(w.ended-m.tasks.swept) > 0 {
		m.tasks.swept = w.ended
	}
	if hasTaskPools {
		return w.next == holderCount+taskPoolSlots
	}
	return w.next == holderCount
}

// step passes a holder, or deals with one that has ended.
//
//mmgen:if hasGarbageFree
func (w *sweep) step(s lockState) lockState {
	if hasTaskPools && w.next >= holderCount {
		s, done := poolIndex(firstTaskPool + w.next - holderCount).dismantle(s)
		if done {
			w.next++
		}
		return s
	}
	if h, state := holderAt(w.next); state.leaked() {
		if hasHeap {
			n := w.next
			s = pause(s) // freeing a block takes a section of its own
			if h, state = holderAt(n); !state.leaked() {
				return s
			}
		}
		return h.abandon(s, state, &w.freed)
	}
	w.next++
	if hasHeap {
		// A job's step is dear, so it passes a few.
		for end := min(w.next+4, holderCount); w.next < end; w.next++ {
			if _, state := holderAt(w.next); state.leaked() {
				break
			}
		}
	}
	return s
}

//mmgen:if hasGarbageFree
func (h holding) leaked() bool { return (!hasSharing || !h.shared()) && h.task().queued() }

// orphanAll passes what an ended task holds to the orphans, and so frees its slot.
//
//mmgen:if !hasGarbageFree
func (t Task) orphanAll(s lockState) lockState {
	for n, count := uint32(0), uint32(0); n < holderCount && t.retiring(); s = pause(s) {
		if h, state := holderAt(n); (!hasSharing || !state.shared()) && state.task() == t.slot() {
			s = h.abandon(s, state, &count)
		} else {
			n++
		}
	}
	return s
}

// holderAt numbers the places where a holding is kept.
func holderAt(n uint32) (handle, *holding) {
	if hasSharing && n < holdCount {
		x := holding(n) + 1
		return handle(*x.buffer()), &x.hold().holding
	}
	h := handle(n) + firstHandle
	if hasSharing {
		h -= holdCount
	}
	return h, &h.at().holding
}

// abandon takes one step towards ending the hold of a task that has ended. It counts the last holders.
func (h handle) abandon(s lockState, state *holding, count *uint32) lockState {
	t := state.task()
	//mmgen:if hasSharing
	var link *holding
	switch {
	case hasSlabs && h.paged():
		return h.abandonPaged(s, count)
	case hasCompaction && state.pinned():
		*state = holding(t)
		return h.unpinned(s)
	case hasSharing && h.lastHold():
		h.unshare()
		return s
	case hasSharing && h.at().holding.shared():
		if s, link = h.locateEnded(s, t); link == nil {
			return s
		}
	case hasWipe:
		var whole bool
		if s, whole = h.buf().wipe(s, 0); !whole {
			return s
		}
	}
	var leak Leak
	if leakHook != nil {
		leak = Leak{t.task(), h.buf(), h.pool().id(), int(h.size())}
	}
	if hasQuotas {
		t.refund(h)
	}
	if hasSharing && h.at().holding.shared() {
		h.dropHold(link)
	} else {
		*count++
		if hasHeapStats {
			countLeak(h.size())
		}
		s = h.forfeit(s)
	}
	return report(s, leak)
}

// forfeit takes h from its last holder, which has ended.
func (h handle) forfeit(s lockState) lockState {
	switch {
	case !hasGarbageFree:
		h.at().holding = orphanSlot
	case hasHeap:
		s = h.releaseToHeap(s)
	default:
		h.release()
	}
	return s
}

func report(s lockState, leak Leak) lockState {
	if hook := leakHook; hook != nil {
		leave(s)
		hook(leak)
		s = enter()
	}
	return s
}
