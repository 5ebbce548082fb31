//mmgen:file hasHeap

// This layer cuts the arena into blocks.
//
// {hasChunks} A block is either one that Alloc returned, or a chunk, which holds some buffers of one pool.
// The blocks form a ring in order of address. Free memory has no record of its own: it is the gap
// below each block, and is named by that block. So gaps merge and split by themselves.
// {hasChunks} Here the arena has two blocks from Alloc, and a chunk with two of its four slots in use:
// {hasChunks}
// {hasChunks}	| block | gap | [buffer][      ][buffer][      ] | block | gap         |
//
// Most calls take a quick path of one section. A request that finds no gap at hand makes a search,
// which tries one remedy after another, the cheapest first, until a gap fits. Each remedy is a
// plain loop that pauses after every step. It keeps its place in local variables, and every step
// leaves the heap sound. So a task may be preempted or killed at any pause, and no
// task that is running ever waits for it.
//
// These invariants hold whenever the lock is free:
//   - The blocks and their gaps cover the arena exactly, and m.heap.free is the sum of the gaps.
// {hasCompaction && hasChunks}     A hole in a half-slid chunk counts as free too.
//   - Whatever could turn a refusal into a success has raised m.heap.changes.
// {hasGarbageFree}     The exception is garbage, which raises it only when it is collected.
// {hasSleep && hasGarbageFree}   - If a sleeper could be served, then m.heap.retryDue is set or there is garbage.
// {hasSleep && !hasGarbageFree}   - If a sleeper could be served, then m.heap.retryDue is set.
// {hasSleep || hasCompaction}   - The quick paths are closed while anything needs to know of every change.

package mem

// A block is the number of a record in the table of blocks.
// {hasChunks} Those from 1 up to firstAllocBlock are the pools' chunks, and the rest are for Alloc.
//
// Block 0 is the head of the ring. It starts at the arena's end and ends at the arena's start,
// so its gap is the highest one.
type block uint32

type blockRecord struct {
	start, end offset // multiples of granule; end is zero while the block is not in the arena
	//mmgen:if hasChunks
	free         word // a chunk's bitmap, in which a set bit is a free slot
	below, above blockRef
	links        [stackKinds]stackLink
	//mmgen:if hasCompaction
	anchors anchors // how many things keep it from moving, such as holders that have it pinned
	//mmgen:if hasChunks
	pool poolIndex // a chunk's pool
	//mmgen:if hasRegions
	region uint8 // the one that it and its gap lie in
	class  uint8 // the size class of its gap
	shape  uint8 // for Alloc: its alignShift, and in the low three bits the bytes that round up its size
	//mmgen:if hasChunks
	slots uint8 // how many buffers a chunk has room for
	//mmgen:if hasChunks && hasCompaction
	split uint8 // in a half-slid chunk, the first slot above the hole; otherwise unsplit
	//mmgen:if hasChunks && hasCompaction
	leaving bool // the chunk has been chosen to be emptied
}

type blockTable [blockSlots]blockRecord

// granule is the unit of all sizes and addresses in the arena.
const granule = 8

type heapState struct {
	quick         handle // the quick paths serve only handles below this, so zero closes them
	unusedHandles handle // a list, linked through place, that ends with handleCount
	unusedBlocks  block  // a list of those for Alloc, linked through above
	free          offset
	changes       uint32 // counts the frees, the unpins and all else that may make room
	classes       uint32 // has a bit for each size class that has a gap
	//mmgen:if hasRegions
	laterClasses [regionCount - 1]uint32 // the same for the regions after the first
	gaps         [classSlots]block
	refusal      refusal
	tidying      tidying
	//mmgen:if hasSleep
	sleeperWatch
}

//go:nobounds
func (b block) at() *blockRecord { return &blocks[b] }

func (b block) below() block  { return block(b.at().below) }
func (b block) above() block  { return block(b.at().above) }
func (b block) isChunk() bool { return hasChunks && b-1 < firstAllocBlock-1 }
func (b block) inArena() bool { return b == 0 || b.at().end != 0 }

func arenaAddress(at offset) address {
	if hasRegions {
		return addressInRegions(at)
	}
	return addressAt(aligned(&arena, arenaAlign), uintptr(at))
}

// arenaOffset is the reverse of arenaAddress. It returns arenaSize for an address outside the arena.
func arenaOffset(at address) offset {
	if hasRegions {
		return offsetInRegions(at)
	}
	return offset(min(distanceTo(arenaAddress(0), bufferAt[byte](at)), arenaSize))
}

func arenaBytes(at, size offset) []byte { return bytesAt(arenaAddress(at), 0, uintptr(size)) }

// roundUp returns the bytes that hold a size in whole granules.
func roundUp(size offset) offset { return (size + granule - 1) &^ (granule - 1) }

// floor returns where the gap below b starts.
func (b block) floor() offset { return b.below().at().end }
func (b block) bytes() offset { return b.at().end - b.at().start }
func (b block) gap() offset   { return b.at().start - b.floor() }

// usesAllocAligned and usesResize are set by the first such call. In a program that has
// none they never change, so the compiler drops all the code that tests them.
var usesAllocAligned, usesResize bool

// aligns reports whether anything may need more alignment than a granule.
func aligns() bool { return hasAlign || usesAllocAligned }

// An alignShift stands for an alignment: granule, doubled so many times.
type alignShift uint8

func (n alignShift) bytes() offset {
	if usesAllocAligned {
		return granule << (n % 32)
	}
	return granule
}

func (b block) alignShift() alignShift { return alignShift(b.at().shape / granule) }

func (b block) setShape(size offset, align alignShift) {
	b.at().shape = uint8(-size%granule) + uint8(align)*granule
}

// alignment returns what b's address must be a multiple of.
//
//mmgen:if hasCompaction || hasChunks
func (b block) alignment() offset {
	if hasChunks && b.isChunk() {
		return b.pool().alignment()
	}
	return b.alignShift().bytes()
}

// pad returns the bytes to skip at the start of b's gap, to reach an alignment.
func (b block) pad(align offset) offset {
	if aligns() {
		floor := distanceTo(nil, bufferAt[byte](arenaAddress(b.floor())))
		return -offset(floor) & (align - 1)
	}
	return 0
}

// fits reports whether b is in the arena, and the gap below it holds so many bytes at an alignment.
func (b block) fits(bytes, align offset) bool {
	return b.inArena() && b.gap() >= bytes && (!aligns() || b.gap()-bytes >= b.pad(align))
}

func initHeap() {
	block(0).at().start = arenaSize
	m.heap.free = arenaSize
	m.heap.changes = 1 // The zeroed refusal must not pass for a current one.
	if hasRegions {
		initWalls()
	}
	afterInitArena()
	for b := block(blockSlots - 1); b >= firstAllocBlock; b-- {
		if !hasRegions || !b.isWall() {
			b.recycle()
		}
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

// A quick path does not tell the rest of the manager what it has done. So every other section
// closes the quick paths, and the end of a call opens them unless something needs to be told.

func closeQuickPaths() { m.heap.quick = 0 }

func openQuickPaths() {
	if !moveUnderWay() && (!hasSleep || firstSleeper() == 0) {
		m.heap.quick = handleCount
	}
}

// noteChange is for whatever could turn a refusal into a success, such as a free. It voids the remembered refusal.
// {hasCompaction} An unpin and the end of a move are such changes too.
// {hasSleep} It also asks for the sleepers to be tried again, unless too few bytes are free for any of them.
func noteChange() {
	m.heap.changes++
	if hasSleep && firstSleeper() != 0 && m.heap.free >= m.heap.minFreeToRetry {
		m.heap.retryDue = true
	}
}

// occupy puts b at the start of the gap below another block.
//
//go:inline
func (b block) occupy(above block, bytes, align offset) {
	pad := offset(0)
	if align > granule {
		pad = above.pad(align)
	}
	start := above.floor() + pad
	b.at().start = start
	b.at().end = start + bytes
	b.link(above)
	m.heap.free -= bytes
	afterTakingHeap()
	if pad != 0 {
		b.refile()
	}
	above.fileGap(above.at().start - start - bytes)
}

// leaveArena takes b out of the arena, and adds so many bytes to those that are free.
//
//go:inline
func (b block) leaveArena(bytes offset) {
	floor, above := b.floor(), b.above()
	b.unlink()
	b.at().end = 0
	m.heap.free += bytes
	b.unfile()
	above.fileGap(above.at().start - floor)
}

func (b block) link(above block) {
	below := above.below()
	b.at().below, b.at().above = blockRef(below), blockRef(above)
	below.at().above = blockRef(b)
	above.at().below = blockRef(b)
	if hasRegions {
		b.at().region = above.at().region
	}
}

func (b block) unlink() {
	below, above := b.below(), b.above()
	below.at().above = blockRef(above)
	above.at().below = blockRef(below)
}

func (b block) recycle() {
	b.at().above = blockRef(m.heap.unusedBlocks)
	m.heap.unusedBlocks = b
}
