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
	inUse                 count
	//mmgen:if hasStats
	peak     count
	capacity count // buffers in built chunks
	reserve  count
	//mmgen:if hasCompaction
	leaving count // buffers in chunks that are being emptied
	//mmgen:if hasStats
	limit count
	//mmgen:if hasStats && hasSharing
	shared count
	//mmgen:if hasCompaction && hasFixed
	fixed bool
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
			}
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

func (p poolIndex) open() node     { return openHeads + node(p) }
func (p poolIndex) unbuilt() node  { return unbuiltHeads + node(p) }
func (p poolIndex) sleepers() node { return waitHeads + node(p) }

func (p poolIndex) alignment() offset {
	if hasAlign {
		return p.at().align
	}
	return granule
}

// firstOpen returns the chunk that the next buffer comes from.
func (p poolIndex) firstOpen() (blockIndex, bool) {
	first := links().next(p.open())
	return blockIndex(first), first != p.open()
}

// exhausted reports whether p has its count in use.
func (p poolIndex) exhausted() bool {
	return p.at().inUse == p.at().capacity && links().empty(p.unbuilt())
}

// lend gives t the first free buffer of an open chunk.
//
//go:inline
func (p poolIndex) lend(c blockIndex, t taskIndex) Buf {
	self := p.at()
	self.inUse++
	if hasStats && self.inUse > self.peak {
		self.peak = self.inUse
	}
	return issue(t, c.takeSlot())
}

// adopt makes c an unbuilt chunk of p, with room for n buffers.
func (p poolIndex) adopt(c blockIndex, n uint8) {
	*c.chunk() = chunk{pool: p, slots: n}
	links().pushBack(node(c), p.unbuilt())
	if hasStats {
		p.at().limit += count(n)
	}
}

// growth returns the bytes of p's next chunk, or zero if all are built.
func (p poolIndex) growth() offset {
	if links().empty(p.unbuilt()) {
		return 0
	}
	return blockIndex(links().next(p.unbuilt())).chunkBytes()
}

func (p poolIndex) gapToGrow() (blockIndex, bool) {
	bytes := p.growth()
	if bytes == 0 {
		return 0, false
	}
	return findAlignedGap(bytes, p.alignment())
}

// mayGrowInto reports whether p still needs a chunk, and a newcomer may build it in a gap.
func (p poolIndex) mayGrowInto(gap blockIndex) bool {
	bytes := p.growth()
	return bytes != 0 && p.at().inUse == p.at().capacity && gap.fits(bytes, p.alignment()) && gap.unclaimed()
}

// grow builds p's next chunk in a gap that fits it.
func (p poolIndex) grow(gap blockIndex) {
	c := blockIndex(links().next(p.unbuilt()))
	links().remove(node(c))
	links().pushBack(node(c), p.open())
	c.chunk().free = lowBits(c.chunk().slots)
	c.at().size = c.chunkBytes()
	if hasCompaction {
		c.at().split = unsplit
	}
	p.at().capacity += count(c.chunk().slots)
	m.touched = true
	c.occupy(gap, gap.pad(p.alignment()))
}
