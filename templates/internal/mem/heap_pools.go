//mmgen:file hasChunks

package mem

// A pool owns a fixed set of chunks, which together hold its count. A chunk has up
// to one bitmap word of buffers, each in a slot. It is built while it has memory from
// the heap. Each pool has a list of its chunks with a free slot, and one of the unbuilt.
type pool struct {
	size, stride offset // bytes: what a holder gets, and from one buffer to the next
	//mmgen:if hasAlign
	align                    offset
	inUse, capacity, reserve count // capacity counts the slots of built chunks
	//mmgen:if hasCompaction
	leaving  count // slots of chunks that are being emptied
	shortest uint8 // the fewest slots in a chunk that it may give back
	//mmgen:if hasCompaction && hasFixed
	fixed bool
}

type chunk struct {
	free  word // the allocation bitmap: a set bit is a free slot
	pool  poolIndex
	slots uint8
	//mmgen:if hasCompaction
	split uint8 // the first slot above the hole in a half-slid chunk, or unsplit
	//mmgen:if hasCompaction
	leaving bool // being emptied, so its free slots are the last to be used
}

type (
	poolTable      [poolSlots - 1]pool
	chunkTable     [chunkSlots - 1]chunk
	chunkLinkTable [chunkSlots + 2*poolSlots]link
)

// A chunkRun is some of a pool's buffers, for Init to cut into chunks.
type chunkRun struct {
	buffers  count
	pool     poolIndex
	perChunk uint8
	built    bool
}

//go:nobounds
func (p poolIndex) at() *pool { return &pools[p-1] }

//go:nobounds
func (b block) chunk() *chunk { return &chunks[b-1] }

func (b block) pool() *pool { return b.chunk().pool.at() }

func byPool() rings[block] { return chunkLinks[:] }

func (p poolIndex) open() block    { return chunkSlots + block(p) }
func (p poolIndex) unbuilt() block { return chunkSlots + poolSlots + block(p) }

func (p poolIndex) hasFreeSlot() bool { return byPool().next(p.open()) < chunkSlots }
func (p poolIndex) full() bool        { return p.at().inUse == p.at().capacity }

func (p poolIndex) alignment() offset {
	if hasAlign {
		return p.at().align
	}
	return granule
}

// growth returns the bytes of p's next chunk, or zero if all are built.
func (p poolIndex) growth() offset {
	if b := byPool().next(p.unbuilt()); b < chunkSlots {
		return b.chunkBytes()
	}
	return 0
}

// spareBytes returns the most that p could give the heap.
func (p poolIndex) spareBytes() uint32 {
	self := p.at()
	if n := uint32(self.capacity - max(self.inUse, self.reserve)); n >= uint32(self.shortest) {
		return n * uint32(span(self.stride))
	}
	return 0
}

func (b block) chunkBytes() offset { return span(offset(b.chunk().slots) * b.pool().stride) }
func (b block) allSlots() word     { return ^word(0) >> ((wordBits - b.chunk().slots) % wordBits) }

// reserved reports whether a chunk is never given back. Those come first.
func (b block) reserved() bool { return b <= reservedChunks }

// spare reports whether b is a chunk that can be given back as it is.
func (b block) spare() bool { return b.isChunk() && !b.reserved() && b.chunk().free == b.allSlots() }

func initPools() {
	byPool().reset()
	b := block(1)
	if hasPools {
		copy(pools[:], poolSpecs[:])
		for _, run := range &chunkRuns {
			for left := run.buffers; left != 0; b++ {
				slots := min(left, count(run.perChunk))
				left -= slots
				if run.pool.adopt(b, uint8(slots)); run.built {
					run.pool.grow(0)
				}
			}
		}
	}
	if hasTaskPools {
		initTaskPools(b)
	}
}

// adopt makes b the last unbuilt chunk of p.
func (p poolIndex) adopt(b block, slots uint8) {
	*b.chunk() = chunk{pool: p, slots: slots}
	byPool().insert(b, byPool().prev(p.unbuilt()))
	if self := p.at(); !b.reserved() && slots-1 < self.shortest-1 {
		self.shortest = slots
	}
	if hasStats {
		p.counts().limit += count(slots)
	}
}

// grow builds p's next chunk in a gap that fits it.
//
//go:noinline
func (p poolIndex) grow(gap block) {
	b := byPool().next(p.unbuilt())
	byPool().remove(b)
	byPool().insert(b, byPool().prev(p.open()))
	b.chunk().free = b.allSlots()
	if hasCompaction {
		b.chunk().split = unsplit
	}
	if hasCompaction && hasFixed && p.at().fixed {
		*b.anchors() = 1
	}
	p.at().capacity += count(b.chunk().slots)
	m.heap.known &^= knownSpare
	b.occupy(gap, b.chunkBytes(), p.alignment())
}

// giveBack returns a spare chunk's memory to the heap.
//
//go:noinline
func (b block) giveBack() {
	p, bytes := b.chunk().pool, b.chunkBytes()
	if hasCompaction {
		b.forgetChunk()
	}
	byPool().remove(b)
	byPool().insert(b, p.unbuilt())
	p.at().capacity -= count(b.chunk().slots)
	if hasStats {
		m.stats.bytesReturned += uint64(bytes)
	}
	b.vacate(bytes)
}

//go:inline
func (p poolIndex) takeFromChunk(t taskIndex) handle {
	p.at().inUse++
	return byPool().next(p.open()).takeSlot().issue(t)
}

//go:inline
func (b block) takeSlot() place {
	c := b.chunk()
	at := b.place(lowestBit(c.free))
	if c.free &= c.free - 1; c.free == 0 {
		byPool().remove(b)
	}
	return at
}

//go:inline
func (p place) freeSlot() {
	c := p.block().chunk()
	if c.free == 0 {
		p.block().reopen()
	}
	c.free |= 1 << p.slot()
}

// reopen puts a chunk in its pool's list of those with a free slot.
//
//go:inline
func (b block) reopen() {
	after := b.chunk().pool.open()
	if hasCompaction && b.chunk().leaving {
		after = byPool().prev(after)
	}
	byPool().insert(b, after)
}
