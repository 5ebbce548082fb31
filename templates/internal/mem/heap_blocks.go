//mmgen:file hasHeap

package mem

// A block is a stretch of the arena in use. All form a ring in order of address.
// {hasChunks} Those from 1 up to chunkSlots are the pools' chunks, and the rest are for Alloc.
//
// Free memory has no record of its own. It is the gap below each block, and is
// named by that block. So gaps merge and split by themselves. Block 0 is the head of
// the ring: it starts at the arena's end and ends at its start.
type block uint32

type blockRecord struct {
	start, end offset // multiples of granule; end is zero while it is not in the arena
	//mmgen:if hasChunks
	free         word // a chunk's allocation bitmap: a set bit is a free slot
	below, above blockRef
	links        [stackKinds]stackLink
	//mmgen:if hasCompaction
	anchors anchors // reasons why it cannot move, such as its pinning holders
	//mmgen:if hasChunks
	pool  poolIndex // a chunk's
	class uint8     // of its gap
	shape uint8     // if it is from Alloc: its alignShift, and in the low three bits the bytes that round up its size
	//mmgen:if hasChunks
	slots uint8 // a chunk's buffers
	//mmgen:if hasChunks && hasCompaction
	split uint8 // the first slot above the hole in a half-slid chunk, or unsplit
	//mmgen:if hasChunks && hasCompaction
	leaving bool // a chunk that is being emptied
}

type blockTable [blockSlots]blockRecord

const granule = 8

type heapState struct {
	quick         handle // the common cases run only for handles below this
	unusedHandles handle // the list ends with handleCount
	unusedBlocks  block  // those for Alloc, linked through above
	free          offset // bytes
	classes       uint32 // a bit for each size class that has a gap
	//mmgen:if !hasGuards
	unfiled uint8 // how many of stale have a gap that may be in the wrong class
	//mmgen:if !hasGuards
	stale [3]blockRef
	gaps  [lastClass + 1]block
	reclaimState
}

//go:nobounds
func (b block) at() *blockRecord { return &blocks[b] }

func (b block) below() block  { return block(b.at().below) }
func (b block) above() block  { return block(b.at().above) }
func (b block) isChunk() bool { return hasChunks && b-1 < chunkSlots-1 }
func (b block) inArena() bool { return b == 0 || b.at().end != 0 }

func arenaStart() address { return aligned(&arena, arenaAlign) }

func arenaBytes(at, size offset) []byte { return bytesAt(arenaStart(), uintptr(at), uintptr(size)) }

// span returns the bytes that a block of some size takes.
func span(size offset) offset { return (size + granule - 1) &^ (granule - 1) }

// floor returns where the gap below b starts.
func (b block) floor() offset { return b.below().at().end }
func (b block) bytes() offset { return b.at().end - b.at().start }
func (b block) gap() offset   { return b.at().start - b.floor() }

// allocAligned and resized are set by the first such call. In a program
// that has none they never change, and the compiler drops all that they guard.
var allocAligned, resized bool

func aligns() bool { return hasAlign || allocAligned }

// An alignShift stands for an alignment of granule, doubled so many times.
type alignShift uint8

func (b block) alignShift() alignShift { return alignShift(b.at().shape / granule) }

func (b block) setShape(size offset, align alignShift) {
	b.at().shape = uint8(-size%granule) + uint8(align)*granule
}

func (n alignShift) bytes() offset {
	if allocAligned {
		return granule << (n % 32)
	}
	return granule
}

// pad returns the bytes to skip at the start of b's gap to reach an alignment.
func (b block) pad(align offset) offset {
	if aligns() {
		return -(offset(distanceTo(nil, bufferAt[byte](arenaStart()))) + b.floor()) & (align - 1)
	}
	return 0
}

// fits reports whether b is still there, and the gap below it holds so many bytes at an alignment.
func (b block) fits(bytes, align offset) bool {
	return b.inArena() && b.gap() >= bytes && (!aligns() || b.gap()-bytes >= b.pad(align))
}

func initHeap() {
	block(0).at().start, m.heap.free = arenaSize, arenaSize
	if hasCompaction {
		block(0).at().anchors = 1
	}
	if hasStats {
		m.stats.lowest = arenaSize
	}
	if hasGuards {
		poison(arenaBytes(0, arenaSize))
	}
	for b := block(blockSlots - 1); b >= chunkSlots; b-- {
		b.recycle()
	}
	m.heap.unusedHandles = handleCount
	for h := handle(handleCount - 1); h != 0; h-- {
		h.at().generation = generation(epoch)
		h.recycle()
	}
	if hasChunks {
		initPools()
	}
}

// openQuickPaths lets the common cases run, unless something needs to know of every change.
//
//mmgen:if !hasGuards
func openQuickPaths() {
	if m.heap.serving.phase == phaseIdle && m.heap.unfiled == 0 && (!hasCompaction || !moving()) && (!hasSleep || firstSleeper() == 0) {
		m.heap.quick = handleCount
	}
}

// occupy puts b at the start of the gap below another block, and returns what is left of that gap.
// The caller files it.
//
//go:inline
func (b block) occupy(above block, bytes, align offset) (left offset) {
	pad := offset(0)
	if align > granule {
		pad = above.pad(align)
	}
	start := above.floor() + pad
	b.at().start, b.at().end = start, start+bytes
	b.link(above)
	m.heap.free -= bytes
	if hasStats {
		m.stats.lowest = min(m.stats.lowest, m.heap.free)
	}
	if pad != 0 {
		b.refile()
	}
	return above.at().start - start - bytes
}

// vacate takes b, which has so many bytes, out of the arena. The caller files the gap, which is below the block returned.
//
//go:inline
func (b block) vacate(bytes offset) block {
	above := b.above()
	b.unlink()
	b.at().end = 0
	m.heap.free += bytes
	b.unfile()
	return above
}

func (b block) link(above block) {
	below := above.below()
	b.at().below, b.at().above = blockRef(below), blockRef(above)
	below.at().above, above.at().below = blockRef(b), blockRef(b)
}

func (b block) unlink() {
	below, above := b.below(), b.above()
	below.at().above, above.at().below = blockRef(above), blockRef(below)
}

func (b block) recycle() {
	b.at().above = blockRef(m.heap.unusedBlocks)
	m.heap.unusedBlocks = b
}

// A stack is a list of blocks, named by its top. Any block can be taken out, but the
// top's prev is not kept up, which makes a pop one store. Block 0 is in no stack, so
// its links take the stores meant for nobody.
type stackLink struct{ prev, next blockRef }

type stackKind uint32

const (
	byClass stackKind = 0 // of gaps of about one size
	//mmgen:if hasChunks
	byPool stackKind = 1 // of a pool's chunks
)

//go:nobounds
func (b block) links(k stackKind) *stackLink { return &b.at().links[k] }

func (b block) under(k stackKind) block { return block(b.links(k).next) }

func (b block) push(top *block, k stackKind) {
	next := *top
	*top = b
	b.links(k).next, next.links(k).prev = blockRef(next), blockRef(b)
}

// pull takes b out of a stack, and reports whether that left it empty.
func (b block) pull(top *block, k stackKind) (emptied bool) {
	next := b.under(k)
	if *top == b {
		*top = next
		return next == 0
	}
	prev := b.links(k).prev
	block(prev).links(k).next, next.links(k).prev = blockRef(next), prev
	return false
}
