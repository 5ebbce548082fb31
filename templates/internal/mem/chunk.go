//mmgen:file hasHeap

package mem

// A chunk is a block that holds up to one bitmap word of a pool's buffers.
// Chunks are the blocks from 1 up to chunkSlots. What Get and Free need of one
// is in its block; this is the rest.
type chunk struct {
	//mmgen:if hasCompaction
	leaving bool // being emptied, so its free slots are the last to be used
	//mmgen:if hasCompaction
	split uint8 // the first slot above the hole in a half-slid chunk, or unsplit
	slots uint8
	kept  bool // part of the pool's reserve
	//mmgen:if hasSharing
	shared word // the access-count bitmap: set from the second holder until the last lets go
}

func (b blockIndex) isChunk() bool { return b-1 < chunkSlots-1 }

func (b blockIndex) pool() poolIndex { return b.at().pool }

func (b blockIndex) chunkBytes() offset {
	return span(offset(b.chunk().slots) * b.pool().at().stride)
}

func (b blockIndex) unused() bool { return b.at().free == lowBits(b.chunk().slots) }

// home returns the stack that b is in while it has a free slot.
func (b blockIndex) home() *blockRef {
	if hasCompaction && b.chunk().leaving {
		return &b.pool().stock().closing
	}
	return &b.pool().stock().open
}

// takeSlot marks the first free slot of b, the top of its stack, as in use.
//
//go:inline
func (b blockIndex) takeSlot() place {
	free := b.at().free
	rest := free & (free - 1)
	b.at().free = rest
	if rest == 0 {
		*b.home() = b.link(byPool).next
	}
	return b.place(0) | place(bitNumber(free^rest))
}

//go:inline
func (p place) putSlot() {
	b := p.block()
	free := b.at().free
	b.at().free = free | p.bit()
	if free == 0 {
		b.push(b.home(), byPool)
	}
}

// giveBack returns an unused chunk's memory to the heap. It must not be leaving.
func (b blockIndex) giveBack() {
	p := b.pool()
	if hasCompaction && m.move.block == b {
		dropMove()
	}
	b.restack(&p.stock().open, &p.at().unbuilt)
	p.at().capacity -= count(b.chunk().slots)
	if hasStats {
		m.totals.bytesReturned += uint64(b.at().size)
	}
	m.sweep.gained += uint32(b.at().size)
	b.owe(deedVacate)
}
