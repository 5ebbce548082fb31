//mmgen:file hasCompaction && hasChunks

package mem

import "math/bits"

// Packing empties some of a pool's chunks into the free slots of the others.
// All the chunks are chosen first, so that one walk over the records moves every buffer.

// afterShedding packs, unless sliding alone may do.
func (j *job) afterShedding() {
	if j.packed || !j.thorough && m.heap.free >= j.need {
		j.beginSliding()
		return
	}
	j.packed, j.sparse, j.left = true, true, 0
	j.start(phaseChoose)
}

// choose looks at one block. It goes down the arena twice, the first time for sparse chunks.
func (j *job) choose() {
	switch b := j.cursor.below(); {
	case !j.thorough && j.bytes+uint32(m.heap.free) >= uint32(j.need) || b == 0 && !j.sparse:
		j.start(phasePack)
	case b == 0:
		j.cursor, j.sparse = 0, false
	default:
		if j.cursor = b; b.isChunk() && b.dispensable() {
			c := b.at()
			if used := uint32(c.slots) - b.freeSlots(); !j.sparse || 2*used <= uint32(c.slots) {
				j.phase = phaseMark
				j.left += used
			}
		}
	}
}

// mark follows a choice, which had no time left for this.
func (j *job) mark() {
	if b := j.cursor; b.isChunk() && b.dispensable() {
		b.setLeaving(true)
		j.bytes += uint32(b.chunkBytes())
	}
	j.phase = phaseChoose
}

func (b block) freeSlots() uint32 {
	n := uint32(0)
	if wideWord {
		n = uint32(bits.OnesCount32(uint32(uint64(b.at().free) >> 32)))
	}
	return n + uint32(bits.OnesCount32(uint32(b.at().free)))
}

// dispensable reports whether a chunk's buffers may move, and its pool has room for them elsewhere.
func (b block) dispensable() bool {
	c, p := b.at(), b.pool().at()
	return b.movable() && !b.reserved() && !c.leaving && p.capacity-p.leaving-uint32(c.slots) >= b.pool().stock().inUse
}

//go:noinline
func (b block) setLeaving(leaving bool) {
	from, slots := b.home(), uint32(b.at().slots)
	if b.at().leaving = leaving; !leaving {
		slots = -slots
	}
	b.pool().at().leaving += slots
	if b.at().free != 0 {
		b.restack(from, b.home())
	}
}

// pack passes a few records, or starts a move for one in a leaving chunk.
func (j *job) pack() {
	for range 4 {
		if j.left == 0 || j.index == handleCount-1 {
			j.start(phaseShed)
			return
		}
		j.index++
		h := handle(j.index)
		if b := h.place().block(); h.at().holding != 0 && b.isChunk() && b.at().leaving {
			j.left--
			if top := &b.pool().stock().open; *top != 0 && b.movable() {
				h.moveTo(top)
			}
			return
		}
	}
}

// moveTo starts to move a buffer to a free slot of the chunk at the top of a stack.
func (h handle) moveTo(top *block) {
	v := &m.move
	v.kind, v.handle, v.source, v.target = moveBuffer, h, h.place(), top.takeSlot()
}

// A chunk that slides by less than its own length goes a buffer at a time, with a hole
// travelling through it. Each buffer is then whole in one place or the other, so a Pin
// need not wait for the chunk. It stops the chunk half slid.

// unsplit is above every slot.
const unsplit = 255

// hole returns the free bytes inside a half-slid chunk.
func (b block) hole() offset { return b.at().end - b.at().start - b.chunkBytes() }

// prepare works out the next buffer to copy.
func (v *move) prepare() {
	if v.kind == moveBuffer {
		v.from, v.to, v.size = v.source.start(), v.target.start(), v.source.block().pool().stock().stride
		return
	}
	switch b, c := v.block, v.block.at(); {
	case c.split == b.at().slots:
		b.at().end -= b.hole()
		c.split = unsplit
		b.above().refile()
		v.end()
	case !b.movable():
		dropMove()
	case c.free>>c.split&1 != 0:
		c.split++
	default:
		v.source, v.size = b.place(uint32(c.split)), b.pool().stock().stride
		v.to = b.at().start + offset(c.split)*v.size
		v.from = v.to + b.hole()
	}
}

func (v *move) nextSlot() {
	v.block.at().split++
	v.source, v.size, v.done = 0, 0, 0
}
