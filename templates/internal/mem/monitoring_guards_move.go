//mmgen:file hasGuards && hasCompaction

package mem

// Shuffle turns a mode for tests on or off. In that mode, every buffer and block that
// may move is moved at its last Unpin, if there is room for it elsewhere.
// A slice kept past Unpin then reads poison at once, and a write through it is
// a Fault. Init turns the mode off.
func Shuffle(on bool) {
	s := lock()
	guards.shuffle = on
	unlock(s)
}

// copyGuarded copies all of a move in one section. It checks the poison in the memory that the
// bytes enter, and poisons the memory that they leave.
func (v *move) copyGuarded() {
	now := v.block.place(0)
	if hasChunks {
		now = max(now, v.source)
	}
	left := vacancy{pool: now.pool().id(), start: addressOf(arenaBytes(v.from, v.size)), size: uint32(v.size), now: now, kind: WriteAfterMove}
	if hasChunks && v.kind == moveBuffer {
		left = v.handle.vacancy(WriteAfterMove)
	}
	remember(left)
	// The source and the target may overlap. Each has this many bytes that the other does not.
	apart := min(v.size, v.from-v.to, v.to-v.from)
	entered, vacated := v.to, v.from+v.size-apart
	if v.rises() {
		entered, vacated = v.to+v.size-apart, v.from
	}
	expectPoison(arenaBytes(entered, apart), 0)
	copy(arenaBytes(v.to, v.size), arenaBytes(v.from, v.size))
	poison(arenaBytes(vacated, apart))
}

// resolve is given an offset into a vacancy that a move left. It fills in which buffer had that
// byte, and returns the byte's offset within that buffer.
func (v *vacancy) resolve(into uint32) uint32 {
	if hasChunks && v.pool != 0 && v.pool.index().id() == v.pool {
		stride := uint32(v.pool.index().stock().stride)
		v.now, into = v.now+place(into/stride), into%stride
	}
	for h := handle(1); h < handleCount; h++ {
		if h.at().holding != 0 && h.place() == v.now {
			v.buf, v.owner = h.buf(), h.holder()
		}
	}
	return into
}

// shuffle moves a buffer whose holder has just taken off its last pin, all in this section.
func (h handle) shuffle() {
	b := h.place().block()
	heldByOthers := hasSharing && h.isShared() && !b.movable()
	if !guards.shuffle || moving() || heldByOthers {
		return
	}
	if hasChunks && b.isChunk() {
		h.beginShuffleInPool()
	} else {
		gap, found := spareGap(b.bytes(), b.alignment())
		if found {
			b.beginBlockMove(gap)
		}
	}
	if moving() {
		advanceMove()
	}
}

// beginShuffleInPool begins to move h to a free slot of its pool. It grows the pool for that if it can.
//
//mmgen:if hasChunks
func (h handle) beginShuffleInPool() {
	p := h.pool()
	if hasFixed && p.at().fixed {
		return
	}
	if p.full() && p.need() != never {
		gap, found := spareGap(p.need(), p.alignment())
		if found {
			p.grow(gap)
			p.noteSpareBytes()
		}
	}
	if !p.full() {
		p.beforeTake()
		h.beginBufferMove()
	}
}

// spareGap returns a gap that fits, if one can be found without a search.
// {hasSleep} It finds none while the sleepers are due a try, since they have the first claim on it.
func spareGap(bytes, align offset) (_ block, found bool) {
	gap := gapAtHand(bytes, align)
	return gap, gap.fits(bytes, align) && (!hasSleep || !sleepersAreDue())
}
