//mmgen:file hasCompaction && hasChunks

package mem

import "math/bits"

// Packing empties some of a pool's chunks into the free slots of the others. The chunks are all
// chosen first and marked as leaving, so that one walk over the records can move every buffer.
//
// The mark is only a hint, and belongs to no task. A leaving chunk is the last to give out a
// buffer, and any task that packs goes on emptying it. The mark is taken off if the
// pool needs the chunk after all, or if one of its buffers cannot move.

// packPools empties chunks until giving them back would leave so many bytes free.
func (w *search) packPools(s lockState, bytes offset) lockState {
	chosen := choice{lacking: bytes - min(bytes, m.heap.free)}
	s = w.chooseChunks(s, &chosen, true)
	s = w.chooseChunks(s, &chosen, false)
	// At most 3 passes without a pause.
	for h := handle(1); h < handleCount && chosen.buffers != 0 && !w.stopped(); h++ {
		if h.isInLeavingChunk() {
			chosen.buffers--
			s = w.moveOut(s, h)
		} else if h%4 == 0 {
			s = w.pause(s)
		}
	}
	return s
}

// A choice adds up the chunks that are leaving.
type choice struct {
	lacking offset // the bytes that are still to be found
	buffers uint32 // those that will have to move
}

// chooseChunks marks chunks as leaving, from the highest down. The first walk takes only sparse
// ones, since they cost the least to empty, and counts those that were marked already.
func (w *search) chooseChunks(s lockState, chosen *choice, sparseOnly bool) lockState {
	b := block(0)
	for n := 0; n < mostSteps && chosen.lacking != 0 && !w.stopped(); n++ {
		s = w.pause(s)
		if !b.inArena() || b.below() == 0 {
			break
		}
		b = b.below()
		switch {
		case b.isWorthEmptying(sparseOnly):
			b.setLeaving(true)
			chosen.add(b)
		case sparseOnly && b.isChunk() && b.at().leaving:
			chosen.add(b)
		}
	}
	return w.pause(s)
}

func (c *choice) add(b block) {
	c.lacking -= min(c.lacking, b.chunkBytes())
	c.buffers += b.buffersInUse()
}

// isWorthEmptying reports whether b is a chunk whose buffers may move, and its pool has room for them elsewhere.
func (b block) isWorthEmptying(sparseOnly bool) bool {
	if !b.isChunk() || !b.movable() || b.reserved() || b.at().leaving {
		return false
	}
	p, slots := b.pool(), uint32(b.at().slots)
	slotsLeft := p.at().capacity - p.at().leaving - slots
	return slotsLeft >= p.stock().inUse && (!sparseOnly || 2*b.buffersInUse() <= slots)
}

func (b block) buffersInUse() uint32 {
	used := b.usedSlots()
	if wideWord {
		return uint32(bits.OnesCount64(uint64(used)))
	}
	return uint32(bits.OnesCount32(uint32(used)))
}

//go:noinline
func (b block) setLeaving(leaving bool) {
	from, slots := b.home(), uint32(b.at().slots)
	b.at().leaving = leaving
	if leaving {
		b.pool().at().leaving += slots
	} else {
		b.pool().at().leaving -= slots
	}
	if b.at().free != 0 {
		b.restack(from, b.home())
	}
}

// keep takes the mark off a leaving chunk. That is a change, since another chunk may now be worth emptying.
func (b block) keep() {
	b.setLeaving(false)
	noteChange()
}

// hasUnheldSlot reports whether p has a free slot that is not held for a move.
func (p poolIndex) hasUnheldSlot() bool { return p.stock().open != 0 || p.at().closing != 0 }

func (h handle) isInLeavingChunk() bool {
	return h.inUse() && h.place().inPool() && h.place().block().at().leaving
}

// moveOut moves h to another chunk, if it is still in a leaving one once other moves are out of the way.
func (w *search) moveOut(s lockState, h handle) lockState {
	s = w.awaitTurn(s)
	if !moving() && h.isInLeavingChunk() {
		h.beginMoveOut()
		s = w.awaitTurn(s)
	}
	return s
}

// beginMoveOut starts to move a buffer out of its leaving chunk. If that cannot be done, the chunk stays.
func (h handle) beginMoveOut() {
	b := h.place().block()
	if b.movable() && b.pool().stock().open != 0 {
		h.beginBufferMove()
	} else {
		b.keep()
	}
}

// beginBufferMove starts to move h to a free slot of an open chunk of its pool.
func (h handle) beginBufferMove() {
	v, p := &m.move, h.pool()
	v.kind, v.handle = moveBuffer, h
	v.source, v.target = h.place(), p.takeSlot()
	v.from, v.to, v.size = v.source.start(), v.target.start(), p.stock().stride
}

// choose is one step of chooseChunks, for Step.
func (t *tidying) choose() {
	if t.atEndOfWalkDown() {
		t.nextRemedy()
		t.handle = 1
		return
	}
	t.block = t.block.below()
	if t.block.isWorthEmptying(t.remedy == remedyChooseSparse) {
		t.block.setLeaving(true)
	}
}

// pack is a few steps of packPools' walk over the records, for Step.
func (t *tidying) pack() {
	for range 8 {
		h := t.handle
		if h == handleCount {
			t.nextRemedy()
			return
		}
		t.handle++
		if h.isInLeavingChunk() {
			h.beginMoveOut()
			return
		}
	}
}
