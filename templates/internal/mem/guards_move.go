//mmgen:file hasGuards && hasCompaction

package mem

// Shuffle turns a mode for tests on or off. In it every buffer and block that
// may move does so at its last Unpin, if there is a free slot or a gap for it.
// A slice kept past Unpin then reads poison at once, and a write through it is
// a Fault. Init turns it off.
func Shuffle(on bool) {
	s := lock()
	m.guards.shuffle = on
	unlock(s)
}

// copyGuarded makes all of v's copy, and leaves poison behind.
func (v *move) copyGuarded() {
	if v.kind == movePack {
		remember(v.handle.vacancy(WriteAfterMove))
	} else {
		now := max(v.source, v.block.place(0))
		remember(vacancy{pool: now.poolID(), start: v.from, size: v.size, now: now, kind: WriteAfterMove})
	}
	carry(v.to, v.from, v.size)
}

func carry(to, from, size offset) {
	apart := size // how much of each end the other does not overlap
	if to < from {
		apart = min(size, from-to)
	}
	expectPoison(to, apart)
	copy(bytesAt(to, size), bytesAt(from, size))
	poison(bytesAt(from+size-apart, apart))
}

func (h handleIndex) shuffle() {
	at, state := h.place(), h.at().holding
	if hasSharing && state.shared() {
		if !moveShared || at.block().at().anchors != 0 {
			return
		}
	} else if state.pinned() {
		return
	}
	switch {
	case m.move.kind != moveNone:
	case at.inPool():
		h.shuffleBuffer()
	default:
		h.shuffleBlock()
	}
}

func (h handleIndex) shuffleBuffer() {
	p := h.place().pool()
	if hasFixed && p.at().fixed {
		return
	}
	if gap, ok := p.gapToGrow(); ok && p.mayGrowInto(gap) {
		p.grow(gap)
		doAllDeeds()
	}
	if to := p.source(); to != 0 {
		for startPack(h, to); m.move.kind != moveNone; {
			stepMove()
		}
	}
}

func (h handleIndex) shuffleBlock() {
	old := h.place().block()
	size := old.at().size
	gap, ok := gapFor(span(size), granule)
	if !ok || m.heap.freeBlock == 0 || !gap.unclaimed() {
		return
	}
	remember(h.vacancy(WriteAfterMove))
	b := newBlock(gap, size)
	carry(b.at().start, old.at().start, span(size))
	h.at().place = placeRef(b.place(0))
	m.serving.stepOff(old)
	old.free()
}
