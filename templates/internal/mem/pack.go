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

// choose looks at one block. It goes down the arena twice, the first time for sparse chunks.
func (j *job) choose() {
	switch b := j.cursor.below(); {
	case j.enough() || b == 0 && !j.picky:
		j.phase, j.scan = phasePack, 0
	case b == 0:
		j.cursor, j.picky = 0, false
	case b.isChunk() && b.movable():
		j.cursor, j.phase = b, phaseWeigh
	default:
		j.cursor = b
	}
}

// weigh marks the chunk at the cursor as leaving, if its pool can do without it.
func (j *job) weigh() {
	b := j.cursor
	j.phase = phaseChoose
	if !b.isChunk() { // it was given back meanwhile
		return
	}
	c, p := b.chunk(), b.pool().at()
	if c.kept || c.leaving || p.capacity-p.leaving-count(c.slots) < b.pool().inUse() {
		return
	}
	used := c.slots - uint8(bits.OnesCount64(uint64(b.at().free)))
	if !j.picky || used <= c.slots/2 {
		b.owe(deedLeave)
		j.bytes += b.at().size
		j.stragglers += uint32(used)
	}
}

// pack skips a few handles, or starts a move for one in a leaving chunk.
func (j *job) pack() {
	for skipped := range scanBatch {
		if j.stragglers == 0 || j.scan == handleSlots-1 {
			j.down(phaseShed)
			return
		}
		h := handleIndex(j.scan + 1)
		if at := h.place(); h.at().holding != 0 && at.inPool() && at.block().chunk().leaving {
			if skipped == 0 { // or it is for the next step
				j.packOne(h)
			}
			return
		}
		j.scan++
	}
}

func (j *job) packOne(h handleIndex) {
	j.scan++
	j.stragglers--
	at := h.place()
	if to := blockIndex(at.pool().stock().open); to != 0 && at.block().movable() {
		startPack(h, to)
	}
}
