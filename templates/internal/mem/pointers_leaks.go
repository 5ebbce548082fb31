//mmgen:file hasSlabs

package mem

// abandonPaged takes one step of abandon for a slab or a large pointer whose holder has ended.
// Each cell is reported as a leak of its own, so the emptied slab is not reported.
func (h handle) abandonPaged(s lockState, count *uint32) lockState {
	b, t := slab(h.place().block()), h.at().holding.task()
	switch {
	case !b.exists():
		h.removeFromPages() // A large pointer becomes an ordinary block, which the next step abandons.
		return s
	case b.isEmpty():
		return h.abandonEmptySlab(s, t)
	}
	cell := b.pastHole(b.start())
	end := b.endOf(cell)
	b.freeCell(t.rack(), cell, end)
	*count++
	if hasHeapStats {
		countLeak(end - cell)
	}
	if leakHook == nil {
		return s
	}
	return reportLeak(s, h.annotate(Leak{Task: t.task(), Buf: h.buf(), Size: int(end - cell)}))
}

func (h handle) abandonEmptySlab(s lockState, t taskIndex) lockState {
	if hasWipe {
		b := h.buf()
		s = b.wipeLeaked(s, t)
		if !b.leakedBy(t) {
			return s // Another call has dealt with it.
		}
	}
	slab(h.place().block()).close()
	if hasQuotas {
		t.refund(h)
	}
	if hasCompaction {
		h.unanchor()
	}
	h.forfeit(t)
	noteChange()
	return s
}
