//mmgen:file hasCompaction

package mem

import "math/bits"

// Packing empties some of a pool's chunks into the free slots of the others.
// All the chunks are chosen first, so that one walk over the handles moves
// every buffer.

// movable reports whether nothing holds b where it is.
func (b blockIndex) movable() bool {
	if b.at().anchors != 0 {
		return false
	}
	if !b.isChunk() {
		return true
	}
	if hasFixed && b.chunk().pool.at().fixed {
		return false
	}
	return !hasSharing || moveShared || b.chunk().shared == 0
}

func (b blockIndex) setLeaving(leaving bool) {
	c := b.chunk()
	c.leaving = leaving
	if leaving {
		c.pool.at().leaving += count(c.slots)
	} else {
		c.pool.at().leaving -= count(c.slots)
	}
	if c.free != 0 {
		links().remove(node(b))
		b.reopen()
	}
}

// choose looks at one block, and marks it as leaving if its pool can do without it.
func (j *job) choose() {
	b := j.cursor.at().prev
	switch {
	case j.enough() || b == 0 && j.phase == phaseChooseAny:
		j.phase, j.scan = phasePack, 0
		return
	case b == 0:
		j.down(phaseChooseAny)
		return
	}
	j.cursor = b
	if !b.isChunk() || !b.movable() {
		return
	}
	c := b.chunk()
	p := c.pool.at()
	if c.kept || c.leaving || p.capacity-p.leaving-count(c.slots) < p.inUse {
		return
	}
	used := c.slots - uint8(bits.OnesCount64(uint64(c.free)))
	if j.phase == phaseChooseAny || used <= c.slots/2 {
		b.setLeaving(true)
		j.bytes += b.at().size
		j.stragglers += uint32(used)
	}
}

// pack looks at a few handles, and starts a move for one in a leaving chunk.
func (j *job) pack() {
	for range scanBatch {
		if j.stragglers == 0 || j.scan == handleSlots-1 {
			j.down(phaseShed)
			return
		}
		j.scan++
		h := handleIndex(j.scan)
		if at := h.at().place; h.at().holding != 0 && at.inPool() && at.block().chunk().leaving {
			j.stragglers--
			if to, ok := at.pool().firstOpen(); ok && !to.chunk().leaving && at.block().movable() {
				startPack(h, to)
			}
			return
		}
	}
}
