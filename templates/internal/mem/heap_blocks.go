//mmgen:file hasHeap

package mem

// A block is a stretch of the arena in use: what Alloc returned, or a pool's chunk.
// Chunks are the blocks from 1 up to chunkSlots. All form a ring in order of address.
//
// Free memory has no record of its own. It is the gap below each block, and is
// named by that block. So gaps merge and split by themselves. Block 0 is the head of
// the ring: it starts at the arena's end and ends at its start.
type block uint32

// An extent is where a block lies, in multiples of granule. It is zeros for one that is not in the arena.
type extent struct{ start, end offset }

const granule = 8

type heapState struct {
	free          offset // bytes
	unusedHandles handle
	unusedBlocks  block  // those for Alloc, linked through their next
	classes       uint32 // a bit for each size class that has a gap
	known         knowledge
	reclaimState
}

// The large tables are variables of their own, which a load reaches in fewer instructions.
type (
	extentTable  [blockSlots]extent
	addressTable [blockSlots]link
	// The bytes by which each block from Alloc was rounded up.
	roundingTable [blockSlots - chunkSlots]uint8
)

//go:nobounds
func (b block) at() *extent { return &extents[b] }

//go:nobounds
func (b block) rounding() *uint8 { return &roundings[b-chunkSlots] }

func byAddress() rings[block] { return addressLinks[:] }

func (b block) below() block  { return byAddress().prev(b) }
func (b block) above() block  { return byAddress().next(b) }
func (b block) isChunk() bool { return hasChunks && b-1 < chunkSlots-1 }
func (b block) inArena() bool { return b.at().start != b.at().end }

func arenaStart() address { return aligned(&arena, arenaAlign) }

// span returns the bytes that a block of some size takes.
func span(size offset) offset { return (size + granule - 1) &^ (granule - 1) }

// floor returns where the gap below b starts.
func (b block) floor() offset { return b.below().at().end }
func (b block) gap() offset   { return b.at().start - b.floor() }

// pad returns the bytes to skip at the start of b's gap to reach an alignment.
func (b block) pad(align offset) offset {
	if hasAlign {
		return -b.floor() & (align - 1)
	}
	return 0
}

// fits reports whether the gap below b holds so many bytes at an alignment.
func (b block) fits(bytes, align offset) bool {
	return b.gap() >= bytes && (!hasAlign || b.gap()-bytes >= b.pad(align))
}

func initHeap() {
	byAddress().reset()
	byClass().reset()
	block(0).at().start, m.heap.free = arenaSize, arenaSize
	if hasCompaction {
		*block(0).anchors() = 1
	}
	if hasStats {
		m.stats.lowest = arenaSize
	}
	if hasGuards {
		poison(bytesAt(arenaStart(), 0, arenaSize))
	}
	for b := block(blockSlots - 1); b >= chunkSlots; b-- {
		b.recycle()
	}
	for h := handle(handleCount); h != 0; h-- {
		h.at().generation = generation(epoch)
		h.recycle()
	}
	if hasChunks {
		initPools()
	}
}

// occupy puts b at the start of the gap below another block.
//
//go:inline
func (b block) occupy(above block, bytes, align offset) {
	pad := above.pad(align)
	start := above.floor() + pad
	*b.at() = extent{start, start + bytes}
	byAddress().insert(b, above.below())
	m.heap.free -= bytes
	if hasStats {
		m.stats.lowest = min(m.stats.lowest, m.heap.free)
	}
	above.refile()
	if hasAlign && pad != 0 {
		b.file(pad)
	}
}

// vacate takes b, which has so many bytes, out of the arena.
//
//go:inline
func (b block) vacate(bytes offset) {
	above := b.above()
	byAddress().remove(b)
	*b.at() = extent{}
	m.heap.free += bytes
	b.unfile()
	above.refile()
}

//go:nobounds
func (b block) recycle() {
	addressLinks[b].next = linkRef(m.heap.unusedBlocks)
	m.heap.unusedBlocks = b
}
