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

// Slots are taken and put back in two halves, each small enough for Go to inline
// in a quick path: a bit changes, and seldom the chunk's stack does too.

// markUsed marks b's first free slot as in use, and reports whether that was the last.
func (b blockIndex) markUsed() (_ place, last bool) {
	self := b.at()
	free := self.free
	self.free = free & (free - 1)
	return place(b)<<slotBits | place(bitNumber(free^self.free)), self.free == 0
}

// markFree marks p as free, and reports whether its chunk was full.
func (p place) markFree() (first bool) {
	self := p.block().at()
	first = self.free == 0
	self.free |= p.bit()
	return first
}

// close takes a full chunk off the top of its stack.
func (b blockIndex) close() { *b.home() = b.link(byPool).next }

func (b blockIndex) reopen() { b.push(b.home(), byPool) }

// takeSlot takes the first free slot of b, the top of its stack.
func (b blockIndex) takeSlot() place {
	at, last := b.markUsed()
	if last {
		b.close()
	}
	return at
}

func (p place) putSlot() {
	if p.markFree() {
		p.block().reopen()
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
