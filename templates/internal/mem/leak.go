//mmgen:file hasHeap

package mem

// A Leak is a hold that a task still had when it ended.
type Leak struct {
	Task Task
	Buf  Buf
	Pool Pool // zero for a heap block
	Size int  // bytes
}

// leakHook lies outside m, where a garbage collector can see it.
var leakHook func(Leak)

// OnLeak sets a function to call for each Leak as it is found, so that a missing
// Free does not go unnoticed. It runs without the lock, in whichever task is
// sweeping. Nil removes it. Set it before tasks start.
func OnLeak(f func(Leak)) { leakHook = f }

// leak is a Leak in the same few bytes on every machine.
type leak struct {
	buf  Buf
	task Task
	pool Pool
	size offset
}

// leaked reports whether h's only holder has ended.
func (h handleIndex) leaked() bool {
	state := h.at().holding
	if hasSharing && state.shared() {
		return false
	}
	return state.task().ended() || hasGarbageFree && state == orphanSlot
}

// abandon takes the pins off an ended task's hold on h, and reports the leak.
func (t taskIndex) abandon(h handleIndex, state *holding) {
	at := h.place()
	if hasCompaction && state.pinned() {
		at.block().at().anchors--
	}
	*state = holding(t)
	if hasQuotas {
		t.refund(at)
	}
	if leakHook != nil {
		m.sweep.leaked, m.errands = leak{h.buf(), t.lastTask(), at.poolID(), at.size()}, true
	}
}

func (p place) poolID() Pool {
	if p.inPool() {
		return p.pool().id()
	}
	return 0
}

// sweepUp makes a leaked handle an orphan, and reports whether it freed it.
// {hasGarbageFree} That is a second step, to keep each short.
func (h handleIndex) sweepUp() (freed bool) {
	if t := h.at().holding.task(); !hasGarbageFree || t != orphanSlot {
		t.abandon(h, &h.at().holding)
		if hasStats {
			m.totals.leaks++
			m.totals.bytesLeaked += uint64(h.place().size())
		}
		// {hasGuards} Guards name the owner in what they find, and do not keep steps short anyway.
		if !hasGarbageFree || !hasGuards {
			h.at().holding = orphanSlot
			if !hasGarbageFree {
				touch()
			}
			return false
		}
	}
	if at := h.place(); !at.inPool() {
		m.sweep.gained += uint32(span(at.block().at().size))
	}
	h.oweRelease()
	return true
}
