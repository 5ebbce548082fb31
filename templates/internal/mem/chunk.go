//mmgen:file hasHeap

package mem

// A chunk is a block that holds up to one bitmap word of a pool's buffers.
// Chunks are the blocks from 1 up to chunkSlots.
type chunk struct {
	free word // the allocation bitmap: a set bit is a free slot
	//mmgen:if hasSharing
	shared word // the access-count bitmap: set from the second holder until the last lets go
	pool   poolIndex
	slots  uint8
	kept   bool // part of the pool's reserve
	//mmgen:if hasCompaction
	leaving bool // being emptied, so its free slots are the last to be used
}

func (b blockIndex) isChunk() bool { return b != 0 && b < chunkSlots }

func (b blockIndex) chunkBytes() offset {
	return span(offset(b.chunk().slots) * b.chunk().pool.at().stride)
}

func (b blockIndex) unused() bool { return b.chunk().free == lowBits(b.chunk().slots) }

// takeSlot marks the first free slot of an open chunk as in use.
//
//go:inline
func (b blockIndex) takeSlot() place {
	free := b.chunk().free
	rest := free & (free - 1)
	b.chunk().free = rest
	if rest == 0 {
		links().remove(node(b))
	}
	return b.place(lowestBit(free))
}

//go:inline
func (p place) putSlot() {
	b := p.block()
	free := b.chunk().free
	b.chunk().free = free | p.bit()
	if free == 0 {
		b.reopen()
	}
}

// reopen puts b in its pool's open ring.
//
//go:inline
func (b blockIndex) reopen() {
	after := b.chunk().pool.open()
	if hasCompaction && b.chunk().leaving {
		after = links().prev(after)
	}
	links().insert(node(b), after)
}

// giveBack returns an unused chunk's memory to the heap.
func (b blockIndex) giveBack() {
	c := b.chunk()
	if hasCompaction {
		if m.move.block == b {
			dropMove()
		}
		if c.leaving {
			c.leaving = false
			c.pool.at().leaving -= count(c.slots)
		}
	}
	links().remove(node(b))
	links().pushBack(node(b), c.pool.unbuilt())
	c.pool.at().capacity -= count(c.slots)
	if hasStats {
		m.totals.bytesReturned += uint64(b.at().size)
	}
	m.sweep.gained += uint32(b.at().size)
	b.vacate()
}
