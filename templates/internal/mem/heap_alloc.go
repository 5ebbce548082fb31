//mmgen:file hasHeap

package mem

// A place is where a handle's bytes are now: a block in its high bits and, for a chunk,
// a slot in the rest. Nothing points back, so the rare work that needs that walks the records.
type place uint32

func (b block) place(slot uint32) place { return place(b)<<slotBits | place(slot) }

func (h handle) place() place { return place(h.at().place) }
func (p place) block() block  { return block(p >> slotBits) }
func (p place) slot() uint32  { return uint32(p % (1 << slotBits)) }
func (p place) inPool() bool  { return hasChunks && p < chunkSlots<<slotBits }

func (p place) pool() poolIndex {
	if hasChunks && p.inPool() {
		return p.block().chunk().pool
	}
	return 0
}

// size returns the bytes that the holder may use.
func (p place) size() offset {
	b := p.block()
	if hasChunks && p.inPool() {
		return b.pool().size
	}
	return b.at().end - b.at().start - offset(*b.rounding())
}

// start returns where the bytes are in the arena.
func (p place) start() offset {
	b := p.block()
	at := b.at().start
	if hasChunks && p.inPool() {
		at += offset(p.slot()) * b.pool().stride
		if hasCompaction && p.slot() >= uint32(b.chunk().split) {
			at += b.hole()
		}
	}
	return at
}

//go:inline
func (p place) bytes() []byte { return bytesAt(arenaStart(), uintptr(p.start()), uintptr(p.size())) }

// issue gives t an unused handle for a place.
//
//go:inline
func (p place) issue(t taskIndex) handle {
	h := m.heap.unusedHandles
	m.heap.unusedHandles = handle(h.at().place)
	h.at().place = placeRef(p)
	return h.grantTo(t)
}

func (h handle) recycle() {
	h.at().holding, h.at().place = 0, placeRef(m.heap.unusedHandles)
	m.heap.unusedHandles = h
}

// Alloc returns a heap block of size bytes, aligned to 8 and not cleared, or ErrSize for
// a size that is not positive or that even an idle heap lacks. If no gap fits it goes
// on as Get does, and ErrLimit is for the spec's heap.blocks too.
// {!firstFit} Constant time when a gap is at hand. Not for interrupt handlers.
// {firstFit} Linear in the gaps when one fits. Not for interrupt handlers.
func (t Task) Alloc(size int, w Wait) (Buf, error) {
	s := enter()
	if !firstFit && validSize(size) && t.alive() && heapIsOpen() && (!hasQuotas || t.slot().affords(offset(size))) {
		if gap, ok := findGap(blockBytes(offset(size))); ok {
			b := gap.newBlock(offset(size), t.slot()).buf()
			leave(s)
			return b, nil
		}
	}
	return t.alloc(s, size, w)
}

//go:noinline
func (t Task) alloc(s lockState, size int, w Wait) (Buf, error) {
	err := t.unless(0)
	if err == 0 && !validSize(size) {
		err = ErrSize
	}
	if hasQuotas && err == 0 && !t.slot().affords(offset(size)) {
		err = ErrQuota
	}
	return t.obtain(s, want{size: offset(size)}, w, err)
}

func validSize(size int) bool { return size > 0 && size <= largestBlock }

// blockBytes returns what a block takes of the arena.
func blockBytes(size offset) offset {
	if hasGuards {
		return span(size + canaryBytes)
	}
	return span(size)
}

// heapIsOpen reports whether anybody may have a block from any gap.
func heapIsOpen() bool {
	return m.heap.unusedHandles != 0 && m.heap.unusedBlocks != 0 && m.heap.serving.phase == phaseIdle &&
		(!hasCompaction || !moving()) && (!hasSleep || !m.round.active) && (!strictOrder || m.round.bar == 0)
}

// newBlock gives t a block at the start of the gap below b.
//
//go:inline
func (b block) newBlock(size offset, t taskIndex) handle {
	made := m.heap.unusedBlocks
	m.heap.unusedBlocks = made.above()
	*made.rounding() = uint8(blockBytes(size) - size)
	made.occupy(b, blockBytes(size), granule)
	return made.place(0).issue(t)
}

// returnToHeap frees a buffer or a block.
// {hasSleep && hasChunks} A buffer goes straight to the most urgent task that sleeps on its pool.
//
//go:inline
func (h handle) returnToHeap(s lockState) lockState {
	at, b := h.place(), h.place().block()
	if hasCompaction && moving() {
		forgetMove(at)
	}
	if hasChunks && at.inPool() {
		p := b.chunk().pool
		if hasSleep && firstSleeper() != 0 && p.hasSleepers() {
			h.handOver()
			return changed(s, 0)
		}
		h.recycle()
		p.at().inUse--
		at.freeSlot()
		return changed(s, p)
	}
	h.recycle()
	b.vacate(b.at().end - b.at().start)
	b.recycle()
	return changed(s, 0)
}
