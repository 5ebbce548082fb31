//mmgen:file hasChunks

package mem

// A pool owns a fixed set of chunks, which together hold its count. A chunk has up
// to one bitmap word of buffers, each in a slot. It is built while it has memory from the heap.
type pool struct {
	capacity, reserve uint32 // buffers; capacity counts the slots of built chunks
	unbuilt           block  // a stack
	//mmgen:if hasCompaction
	closing block // the stack of leaving chunks that have a free slot
	//mmgen:if hasCompaction
	leaving uint32 // slots of all leaving chunks
	//mmgen:if hasAlign
	align    offset
	shortest uint8 // the fewest slots in a chunk that it may give back
	//mmgen:if hasCompaction && hasFixed
	fixed bool
}

// A stock is what Get and Free need of a pool.
type stock struct {
	open         block // the stack of chunks that have a free slot
	inUse        uint32
	size, stride offset // bytes: what a holder gets, and from one buffer to the next
}

type poolTable [poolSlots - 1]pool

// A poolSpec is what the spec says of a pool.
type poolSpec struct {
	size, stride offset
	pool
}

// A chunkRun is some of a pool's buffers, for Init to cut into chunks.
type chunkRun struct {
	buffers  uint32
	pool     poolIndex
	perChunk uint8
	built    bool
}

//go:nobounds
func (p poolIndex) at() *pool { return &pools[uint32(p)-1] }

//go:nobounds
func (p poolIndex) stock() *stock { return &m.stocks[p] }

func (b block) pool() poolIndex { return b.at().pool }

// source returns the stack that p's next buffer comes from.
func (p poolIndex) source() *block {
	if hasCompaction && p.stock().open == 0 {
		return &p.at().closing
	}
	return &p.stock().open
}

// home returns the stack that a chunk is in while it has a free slot.
func (b block) home() *block {
	if hasCompaction && b.at().leaving {
		return &b.pool().at().closing
	}
	return &b.pool().stock().open
}

func (p poolIndex) hasFreeSlot() bool { return *p.source() != 0 }
func (p poolIndex) full() bool        { return p.stock().inUse == p.at().capacity }

func (p poolIndex) alignment() offset {
	if hasAlign {
		return p.at().align
	}
	return granule
}

// growth returns the bytes of p's next chunk, or zero if all are built.
func (p poolIndex) growth() offset {
	if b := p.at().unbuilt; b != 0 {
		return b.chunkBytes()
	}
	return 0
}

// spareBytes returns the most that p could give the heap.
func (p poolIndex) spareBytes() uint32 {
	self := p.at()
	if n := self.capacity - max(p.stock().inUse, self.reserve); n >= uint32(self.shortest) {
		return n * uint32(span(p.stock().stride))
	}
	return 0
}

func (b block) chunkBytes() offset { return span(offset(b.at().slots) * b.pool().stock().stride) }
func (b block) allSlots() word     { return ^word(0) >> ((wordBits - b.at().slots) % wordBits) }

// reserved reports whether a chunk is never given back. Those come first.
func (b block) reserved() bool { return b <= reservedChunks }

// spare reports whether b is a chunk that can be given back as it is.
func (b block) spare() bool { return b.isChunk() && !b.reserved() && b.at().free == b.allSlots() }

func initPools() {
	b := block(1)
	if hasPools {
		for i := range poolSpecs {
			p, spec := poolIndex(i+1), &poolSpecs[i]
			*p.at(), p.stock().size, p.stock().stride = spec.pool, spec.size, spec.stride
		}
		for _, run := range &chunkRuns {
			for left := run.buffers; left != 0; b++ {
				slots := min(left, uint32(run.perChunk))
				left -= slots
				if run.pool.adopt(b, uint8(slots)); run.built {
					run.pool.grow(0, b.chunkBytes())
					if !hasGuards {
						b.setGap(b.gap()) // its padding; Init has no sections to leave that to
						m.heap.unfiled = 0
					}
				}
			}
		}
	}
	if hasTaskPools {
		initTaskPools(b)
	}
	// Turn each stack over, so that the lowest chunk is the first to be used.
	for b--; b != 0; b-- {
		top := &b.pool().at().unbuilt
		if b.inArena() {
			top = b.home()
		}
		b.restack(top, top)
	}
}

// adopt makes b the next chunk that p builds.
func (p poolIndex) adopt(b block, slots uint8) {
	b.at().pool, b.at().slots = p, slots
	b.at().free = b.allSlots()
	if hasCompaction {
		b.at().split = unsplit
	}
	b.push(&p.at().unbuilt, byPool)
	if self := p.at(); !b.reserved() && slots-1 < self.shortest-1 {
		self.shortest = slots
	}
	if hasStats {
		p.counts().limit += uint32(slots)
	}
}

// grow builds p's next chunk, of so many bytes, in a gap that fits it.
//
//go:noinline
func (p poolIndex) grow(gap block, bytes offset) {
	b := p.at().unbuilt
	p.at().unbuilt = b.under(byPool)
	b.push(&p.stock().open, byPool)
	if hasCompaction && hasFixed && p.at().fixed {
		b.at().anchors = 1
	}
	p.at().capacity += uint32(b.at().slots)
	m.heap.known = 0 // a job under way may have gone by this place
	b.occupy(gap, bytes, p.alignment())
	gap.refile()
}

// giveBack returns a spare chunk's memory to the heap, in a section of its own.
//
//go:noinline
func (b block) giveBack(s lockState) lockState {
	if s = pause(s); !b.inArena() || !b.spare() || hasCompaction && b.at().leaving {
		return s
	}
	p, bytes := b.pool(), b.chunkBytes()
	if hasCompaction {
		b.forgetChunk()
	}
	b.restack(&p.stock().open, &p.at().unbuilt)
	p.at().capacity -= uint32(b.at().slots)
	if hasStats {
		m.stats.bytesReturned += uint64(bytes)
	}
	b.vacate(bytes).refile()
	return s
}

// takeFrom gives t a buffer from the top chunk of one of p's stacks.
//
//go:inline
func (p poolIndex) takeFrom(top *block, t taskIndex) handle {
	p.stock().inUse++
	if hasStats {
		p.countUse()
	}
	if hasTrace {
		record(eventGet, t, uint32(m.heap.unusedHandles), uint32(p))
	}
	return top.takeSlot().newHandle().grantTo(t)
}

// takeSlot takes the first free slot of the chunk at the top of a stack.
//
//go:inline
func (b *block) takeSlot() place {
	chunk := *b
	free := chunk.at().free
	if chunk.at().free &= free - 1; chunk.at().free == 0 {
		*b = chunk.under(byPool)
	}
	return chunk.place(bitNumber(free ^ chunk.at().free))
}

//go:inline
func (p place) freeSlot() {
	b := p.block()
	free := b.at().free
	if b.at().free |= 1 << p.slot(); free == 0 {
		b.push(b.home(), byPool)
	}
}

// restack takes a chunk from one stack to the top of another.
//
//go:noinline
func (b block) restack(from, to *block) {
	b.pull(from, byPool)
	b.push(to, byPool)
}
