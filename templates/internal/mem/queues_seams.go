//mmgen:file hasQueues
//mmgen:seams

package mem

// {hasSleep || hasHeap || hasStats || hasQuotas || hasGuards || hasTrace} The functions from here on tell the other layers what has happened.

// serveOneSleeper follows each change of a queue.
func (q Queue) serveOneSleeper() {
	if hasSleep {
		q.serveFirstSleeper()
	}
}

// onSend is for a buffer that is about to pass from t to q, and to lose its pins.
func (q Queue) onSend(t taskIndex, h handle) {
	if hasCompaction && h.holdingOf(t).pinned() {
		h.unanchor()
	}
	if hasHeap {
		noteChange()
	}
	if hasGuards {
		h.expectCanary(t.task())
	}
	if hasQuotas {
		t.refund(h)
	}
	if hasStats {
		q.countSend()
	}
	if hasTrace {
		record(eventSend, t, uint32(h), uint32(q))
	}
}

// onReceive is for a buffer that is about to pass from q to t.
func (q Queue) onReceive(t taskIndex, h handle) {
	if hasHeap {
		noteChange()
	}
	if hasQuotas && !h.isHeldBy(t) {
		t.charge(h)
	}
	if hasTrace {
		record(eventReceive, t, uint32(h), uint32(q))
	}
}

// onDrain is for a buffer that q is about to let go of.
func (q Queue) onDrain(h handle) {
	if hasTrace {
		record(eventDrain, 0, uint32(h), uint32(q))
	}
}

// afterRefusedSend counts a send that found no room.
func (q Queue) afterRefusedSend() {
	if hasStats {
		q.counts().refused++
	}
}
