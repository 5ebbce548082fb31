//mmgen:file hasHeap

package mem

// A block is a stretch of the arena in use: a pool's chunk, or what Alloc
// returned. Blocks form a ring in order of address.
//
// Free memory has no record of its own. It is the gap below each block, and is
// named by that block. So gaps merge by addition, and never need splitting.
// Block 0 is an empty one at the arena's end, which owns the last gap.
type block struct {
	start        offset
	size         offset // bytes; zero for a block that is not in the arena
	gap          offset // free bytes just below start
	free         word   // a chunk's allocation bitmap: a set bit is a free slot
	below, above blockRef
	links        [2]stackLink
	//mmgen:if hasCompaction
	anchors anchors   // pinning holders, and other reasons not to move
	class   uint8     // of gap
	pool    poolIndex // a chunk's; zero for any other block
}

type heapState struct {
	free offset // bytes
	//mmgen:if hasStats
	lowest    offset     // the least that free has been
	classes   uint32     // a bit for each size class that has a gap
	freeBlock blockIndex // the unused blocks for Alloc, linked through above
	gaps      [lastClass + 1]blockRef
}

// Blocks start at multiples of granule.
const granule = 8

// span returns the bytes that a block of some size takes.
func span(size offset) offset { return (size + granule - 1) &^ (granule - 1) }

func initHeap() {
	end := blockIndex(0)
	end.at().start = arenaSize
	if hasCompaction {
		end.at().anchors = 1
	}
	end.at().gap = arenaSize
	m.heap.free = arenaSize
	if hasStats {
		m.heap.lowest = arenaSize
	}
	for b := blockIndex(blockSlots - 1); b >= chunkSlots; b-- {
		b.recycle()
	}
	if hasGuards {
		poison(bytesAt(0, arenaSize))
	}
}

func (b blockIndex) below() blockIndex { return blockIndex(b.at().below) }
func (b blockIndex) above() blockIndex { return blockIndex(b.at().above) }

// floor returns where the gap below b starts.
func (b blockIndex) floor() offset { return b.at().start - b.at().gap }

// pad returns the bytes to skip at the start of b's gap to reach an alignment.
func (b blockIndex) pad(align offset) offset {
	if hasAlign {
		return -b.floor() & (align - 1)
	}
	return 0
}

// fits reports whether the gap below b holds so many bytes at an alignment.
func (b blockIndex) fits(bytes, align offset) bool {
	return b.at().gap >= bytes && b.at().gap-bytes >= b.pad(align)
}

// occupy puts b, whose size is set, at the start of the gap below another block.
//
//go:noinline
func (b blockIndex) occupy(above blockIndex) {
	self, up := b.at(), above.at()
	bytes := span(self.size)
	self.start = above.floor()
	self.below, self.above = up.below, blockRef(above)
	above.below().at().above = blockRef(b)
	up.below = blockRef(b)
	m.heap.free -= bytes
	if hasStats && m.heap.free < m.heap.lowest {
		m.heap.lowest = m.heap.free
	}
	above.setGap(up.gap - bytes)
}

// vacate takes b out of the arena, and merges the gaps on both sides of it.
// On a careful path a request's job may be under way, and must step off b first.
//
//go:noinline
func (b blockIndex) vacate() {
	self := b.at()
	below, above := b.below(), b.above()
	below.at().above = blockRef(above)
	above.at().below = blockRef(below)
	m.tidying.stepOff(b)
	m.heap.free += span(self.size)
	merged := above.at().start - b.floor()
	self.size = 0
	if c := class(self.class); c != 0 {
		self.gap, self.class = 0, 0
		b.unlist(c)
	}
	above.setGap(merged)
}

// unclaimed reports whether a newcomer may build in the gap below b, which it
// may not while a sleeper has yet to look or a job is making room. A slide into
// that gap is dropped for the newcomer, if it can be.
func (b blockIndex) unclaimed() bool {
	if m.serving.reclaiming() || hasSleep && unsettled() {
		return false
	}
	if hasCompaction && m.move.kind == moveSlide && m.move.block == b {
		if mayOverlap && m.move.torn() {
			return false
		}
		m.touched = true // the slide is still to be done
		endMove()
	}
	return true
}
