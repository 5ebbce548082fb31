//mmgen:file hasChunks

package mem

// A pool owns a fixed set of chunks, which together have a slot for each of its buffers. A chunk
// has at most as many slots as a bitmap word has bits. It is built while it has memory from the
// heap. The pool grows by building a chunk, and shrinks by giving an unused one back.
type pool struct {
	capacity uint32 // the slots of the chunks that are built
	reserve  uint32 // the slots that are never given back
	unbuilt  block  // the stack of the chunks that are not built
	//mmgen:if hasCompaction
	closing block // the stack of the leaving chunks that have a free slot
	//mmgen:if hasCompaction
	leaving uint32 // the slots of all leaving chunks
	//mmgen:if hasAlign
	align    offset
	shortest uint8 // the fewest slots in a chunk that it may give back
	//mmgen:if hasCompaction && hasFixed
	fixed bool
}

// A stock is the part of a pool that the quick paths need.
type stock struct {
	open   block // the stack of the chunks that have a free slot
	inUse  uint32
	size   offset // the bytes that a holder gets
	stride offset // the bytes from one buffer to the next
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

// full reports whether every slot that has memory is in use.
func (p poolIndex) full() bool { return p.stock().inUse == p.at().capacity }

func (p poolIndex) alignment() offset {
	if hasAlign {
		return p.at().align
	}
	return granule
}

// need returns the bytes of heap that p needs to give out one more buffer.
// That is zero if it has a free slot, and never if it has all the buffers that it may.
func (p poolIndex) need() offset {
	switch {
	case !p.full():
		return 0
	case p.at().unbuilt == 0:
		return never
	}
	return p.at().unbuilt.chunkBytes()
}

// neverFits reports whether the other pools' reserves leave no room for p's first chunk.
func (p poolIndex) neverFits() bool {
	return p.at().capacity == 0 && p.need() > blockBytes(largestBlock)
}

// spareBytes returns the most that p could give back to the heap, if its buffers were packed.
func (p poolIndex) spareBytes() offset {
	slots := p.at().capacity - max(p.stock().inUse, p.at().reserve)
	if slots < uint32(p.at().shortest) {
		return 0
	}
	return offset(slots) * roundUp(p.stock().stride)
}

// noteSpareBytes is noteChange for when p may have gained bytes to spare.
// {hasSleep} It does not know how many of them are new, so it lowers minFreeToRetry by all of them.
func (p poolIndex) noteSpareBytes() {
	if hasSleep {
		m.heap.minFreeToRetry -= min(m.heap.minFreeToRetry, p.spareBytes())
	}
	noteChange()
}

func (b block) chunkBytes() offset { return roundUp(offset(b.at().slots) * b.pool().stock().stride) }
func (b block) allSlots() word     { return ^word(0) >> ((wordBits - b.at().slots) % wordBits) }

// reserved reports whether a chunk is part of a reserve. Those have the lowest numbers.
func (b block) reserved() bool { return b <= reservedChunks }

// spare reports whether b is a chunk that can be given back as it is.
func (b block) spare() bool { return b.isChunk() && !b.reserved() && b.at().free == b.allSlots() }

func initPools() {
	next := block(1)
	if hasPools {
		for i := range poolSpecs {
			p, spec := poolIndex(i+1), &poolSpecs[i]
			*p.at() = spec.pool
			p.stock().size, p.stock().stride = spec.size, spec.stride
		}
		for i := range chunkRuns {
			next = chunkRuns[i].cut(next)
		}
	}
	if hasTaskPools {
		initTaskPools(next)
	}
	// This turns each stack over, so that the lowest chunk is the first to be used.
	for b := next - 1; b != 0; b-- {
		top := &b.pool().at().unbuilt
		if b.inArena() {
			top = &b.pool().stock().open
		}
		b.restack(top, top)
	}
}

// cut makes the run's chunks, starting with block b, and returns the next block.
func (run *chunkRun) cut(b block) block {
	for left := run.buffers; left != 0; b++ {
		slots := min(left, uint32(run.perChunk))
		left -= slots
		run.pool.adopt(b, uint8(slots))
		if hasRegions && run.built {
			run.pool.grow(run.pool.firstRegionForChunk())
		}
		if !hasRegions && run.built {
			run.pool.grow(0)
		}
	}
	return b
}

// adopt makes b the next chunk that p builds.
func (p poolIndex) adopt(b block, slots uint8) {
	b.at().pool, b.at().slots = p, slots
	b.at().free = b.allSlots()
	b.push(&p.at().unbuilt, byPool)
	isShortest := p.at().shortest == 0 || slots < p.at().shortest
	if isShortest && !b.reserved() {
		p.at().shortest = slots
	}
	b.afterAdopt()
}

// grow builds p's next chunk in a gap that fits it.
//
//go:noinline
func (p poolIndex) grow(gap block) {
	b := p.at().unbuilt
	p.at().unbuilt = b.under(byPool)
	b.push(&p.stock().open, byPool)
	p.at().capacity += uint32(b.at().slots)
	b.occupy(gap, b.chunkBytes(), p.alignment())
	b.afterGrow()
}

// giveBack returns a spare chunk's memory to the heap.
//
//go:noinline
func (b block) giveBack() {
	p, bytes := b.pool(), b.chunkBytes()
	b.restack(b.home(), &p.at().unbuilt)
	p.at().capacity -= uint32(b.at().slots)
	b.beforeGiveBack()
	b.leaveArena(bytes)
	noteChange()
}

// takeFromChunk gives t a buffer from the top one of p's open chunks.
//
//go:inline
func (p poolIndex) takeFromChunk(t taskIndex) handle {
	p.stock().inUse++
	return p.takeSlot().newHandle().grantTo(t, p)
}

// takeSlot takes the first free slot of the top one of p's open chunks.
//
//go:inline
func (p poolIndex) takeSlot() place {
	b := p.stock().open
	free := b.at().free
	b.at().free &= free - 1
	if b.at().free == 0 {
		p.stock().open = b.under(byPool)
	}
	return b.place(bitNumber(free ^ b.at().free))
}

//go:inline
func (p place) freeSlot() {
	b := p.block()
	wasFull := b.at().free == 0
	b.at().free |= 1 << p.slot()
	if wasFull {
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
