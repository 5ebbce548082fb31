//mmgen:file hasCompaction

package mem

import "math/bits"

// Packing empties some of a pool's chunks into the free slots of the others.
// All the chunks are chosen first, so that one walk over the handles moves
// every buffer.

// movable reports whether nothing holds b where it is.
//
//go:noinline
func (b blockIndex) movable() bool {
	if b.at().anchors != 0 {
		return false
	}
	if !b.isChunk() {
		return true
	}
	if hasFixed && b.pool().at().fixed {
		return false
	}
	return !hasSharing || moveShared || b.chunk().shared == 0
}

//go:noinline
func (b blockIndex) setLeaving(leaving bool) {
	c, p, from := b.chunk(), b.pool().at(), b.home()
	c.leaving = leaving
	if leaving {
		p.leaving += count(c.slots)
	} else {
		p.leaving -= count(c.slots)
	}
	if b.at().free != 0 {
		b.restack(from, b.home())
	}
}

// choose looks at one block, and marks it as leaving if its pool can do without it.
func (j *job) choose() {
	b := j.cursor.below()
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
	p := b.pool().at()
	if c.kept || c.leaving || p.capacity-p.leaving-count(c.slots) < b.pool().inUse() {
		return
	}
	used := c.slots - uint8(bits.OnesCount64(uint64(b.at().free)))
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
		if at := h.place(); h.at().holding != 0 && at.inPool() && at.block().chunk().leaving {
			j.stragglers--
			if to := &at.pool().stock().open; *to != 0 && at.block().movable() {
				startPack(h, to)
			}
			return
		}
	}
}
