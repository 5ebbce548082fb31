//mmgen:file hasHeap

package mem

// A pool owns a fixed set of chunks, which together hold its count. A chunk is
// built while it has memory from the heap, and unbuilt once it gave that back.
type pool struct {
	size, stride offset // bytes: what a holder gets, and from one buffer to the next
	//mmgen:if hasAlign
	align offset
	//mmgen:if hasStats
	refused, waits, moves uint32
	peak                  count // the most buffers that have been in use
	capacity              count // buffers in built chunks
	reserve               count
	//mmgen:if hasCompaction
	leaving count // buffers in chunks that are being emptied
	//mmgen:if hasStats
	limit count
	//mmgen:if hasStats && hasSharing
	shared  count
	unbuilt blockRef // a stack
	//mmgen:if hasCompaction && hasFixed
	fixed bool
}

// A stock is what Get and Free need of a pool.
type stock struct {
	open blockRef // the stack of chunks that have a free slot
	//mmgen:if hasCompaction
	closing  blockRef // the same for leaving chunks
	headroom uint32   // how many more buffers in use would make a new peak
}

// A poolSpec is what the spec says of a pool.
type poolSpec struct {
	size, stride offset
	//mmgen:if hasAlign
	align   offset
	reserve count
	//mmgen:if hasCompaction && hasFixed
	fixed bool
}

// A chunkRun is some of a pool's buffers, to be cut into chunks.
type chunkRun struct {
	pool     poolIndex
	buffers  count
	perChunk uint8
	kept     bool // never given back
	built    bool // by Init
}

func initPools() {
	for i := range poolSpecs {
		from, p := &poolSpecs[i], poolIndex(i+1).at()
		p.size, p.stride, p.reserve = from.size, from.stride, from.reserve
		poolIndex(i + 1).stock().headroom = 1
		if hasAlign {
			p.align = from.align
		}
		if hasCompaction && hasFixed {
			p.fixed = from.fixed
		}
	}
	c := blockIndex(1)
	for i := range chunkRuns {
		run := &chunkRuns[i]
		for left := run.buffers; left != 0; c++ {
			n := min(left, count(run.perChunk))
			left -= n
			run.pool.adopt(c, uint8(n))
			c.chunk().kept = run.kept
			if run.built {
				run.pool.grow(0)
				doAllDeeds()
			}
		}
	}
	// Turn each stack over, so that the lowest chunk is the first to be used.
	for c--; c != 0; c-- {
		if top := &c.pool().stock().open; c.at().size != 0 {
			c.restack(top, top)
		} else {
			c.restack(&c.pool().at().unbuilt, &c.pool().at().unbuilt)
		}
	}
}

func (p Pool) named() bool { return hasPools && p-1 < namedPools }

func (p Pool) index() poolIndex { return poolIndex(p & (1<<poolBits - 1)) }

func (p Pool) live() bool {
	if hasTaskPools && !p.named() {
		return p.index() >= firstTaskPool && p.index() < poolSlots && p.index().made().id == p
	}
	return p.named()
}

// id is the reverse of index.
func (p poolIndex) id() Pool {
	if hasTaskPools && p >= firstTaskPool {
		return p.made().id
	}
	return Pool(p)
}

func (p poolIndex) sleepers() node { return waitHeads + node(p) }

func (p poolIndex) alignment() offset {
	if hasAlign {
		return p.at().align
	}
	return granule
}

func (p poolIndex) inUse() count { return p.at().peak - count(p.stock().headroom-1) }

// source returns the chunk that p's next buffer comes from, or zero.
func (p poolIndex) source() blockIndex {
	if hasCompaction && p.stock().open == 0 {
		return blockIndex(p.stock().closing)
	}
	return blockIndex(p.stock().open)
}

// full reports whether every buffer that p has memory for is in use.
func (p poolIndex) full() bool { return p.inUse() == p.at().capacity }

// exhausted reports whether p has its count in use.
func (p poolIndex) exhausted() bool { return p.at().unbuilt == 0 && p.full() }

// withSpare adds to some bytes the most that p could give the heap.
func (p poolIndex) withSpare(bytes offset) offset {
	self := p.at()
	spare := uint64(self.capacity-max(p.inUse(), self.reserve)) * uint64(span(self.stride))
	return offset(min(uint64(bytes)+spare, arenaSize))
}

// countUse notes that one more buffer is in use.
func (p poolIndex) countUse() {
	if p.stock().headroom--; p.stock().headroom == 0 {
		p.stock().headroom = 1
		p.at().peak++
	}
}

// lendQuickly gives t a buffer on a quick path.
//
//go:inline
func (p poolIndex) lendQuickly(t taskIndex) Buf {
	h := m.quickHandles
	at, last := blockIndex(p.stock().open).markUsed()
	if last {
		at.block().close()
	}
	p.countUse()
	if hasTrace {
		record(eventGet, t, h, uint32(p))
	}
	return h.issue(&m.quickHandles, t, at)
}

// lend gives t a buffer on a careful path.
func (p poolIndex) lend(t taskIndex) Buf {
	if hasTrace {
		record(eventGet, t, *unusedHandles(), uint32(p))
	}
	return promise(t, p)
}

// adopt makes c an unbuilt chunk of p, with room for n buffers.
func (p poolIndex) adopt(c blockIndex, n uint8) {
	*c.chunk() = chunk{slots: n}
	c.at().pool = p
	c.push(&p.at().unbuilt, byPool)
	if hasStats {
		p.at().limit += count(n)
	}
}

// growth returns the bytes of p's next chunk, or zero if all are built.
//
//go:noinline
func (p poolIndex) growth() offset {
	if p.at().unbuilt == 0 {
		return 0
	}
	return blockIndex(p.at().unbuilt).chunkBytes()
}

func (p poolIndex) gapToGrow() (blockIndex, bool) {
	bytes := p.growth()
	if bytes == 0 {
		return 0, false
	}
	return gapFor(bytes, p.alignment())
}

// mayGrowInto reports whether p still needs a chunk, and a newcomer may build it in a gap.
func (p poolIndex) mayGrowInto(gap blockIndex) bool {
	bytes := p.growth()
	return bytes != 0 && p.full() && gap.fits(bytes, p.alignment()) && gap.unclaimed()
}

// oweChunk has p's next chunk built in a gap that fits it.
func (p poolIndex) oweChunk(gap blockIndex) {
	m.deeds.pool, m.deeds.gap = p, gap
	owe(deedGrow)
}

func (p poolIndex) grow(gap blockIndex) {
	c := blockIndex(p.at().unbuilt)
	p.at().unbuilt = c.link(byPool).next
	c.push(&p.stock().open, byPool)
	c.at().free = lowBits(c.chunk().slots)
	c.at().size = c.chunkBytes()
	if hasCompaction {
		c.chunk().split = unsplit
	}
	p.at().capacity += count(c.chunk().slots)
	m.touched = true
	m.deeds.gap = gap
	c.owe(deedOccupy)
	if hasAlign {
		c.at().gap = gap.pad(p.alignment())
		gap.at().gap -= c.at().gap
		owe(deedRefile)
	}
}
