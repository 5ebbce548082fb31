//mmgen:file hasSlabs

package mem

// A slab is a block that is cut into pieces. Each piece is either a cell, which is one small pointer, or
// a hole. Two marks for each granule tell the pieces apart:
//
//	slab       | cell      | hole  | cell  | cell | hole          |
//	edgeMark     1  0  0  0  1  0    1  0    1  0   1  0  0  0  0
//	holeMark     0  0  0  0  1  0    0  0    0  0   1  0  0  0  0
//
// A slab's record names its widest hole, and the slab is in its task's rack under that width. So
// a hole that fits is found in constant time. A new cell is cut from the start of that hole, and then
// a walk over this one slab finds which hole is now the widest.
//
// These invariants hold whenever the lock is free:
//   - No two holes of a slab touch, and nothing outside a slab is marked.
//   - The hole that a record names is there. A wider one can go unnoticed only until such a walk
//     ends, or, if its task is killed, until the next.
//   - A slab is freed with its last cell.
type slab block

const (
	largestCell = slabBytes - granule
	// longestSlab bounds every walk over a slab, and lets its record count granules in a byte.
	longestSlab = 2*slabBytes - granule
)

// A slabRecord has all its lengths in granules.
type slabRecord struct {
	prev, next blockRef // its neighbours in the rack
	hole       uint8    // where the widest hole starts, from the slab's start
	room       uint8    // the length of that hole, or zero if the slab is not in the rack
	free       uint8    // the length of all its holes together
}

//go:nobounds
func (b slab) at() *slabRecord { return &slabs.records[b-firstAllocBlock] }

func (b slab) start() offset      { return block(b).at().start }
func (b slab) end() offset        { return block(b).at().end }
func (b slab) widestHole() offset { return b.start() + offset(b.at().hole)*granule }
func (b slab) room() offset       { return offset(b.at().room) * granule }
func (b slab) isEmpty() bool      { return offset(b.at().free)*granule == block(b).bytes() }
func (b slab) task() taskIndex    { return handle(*pageAt(b.start())).at().holding.task() }

// exists reports whether the block is a slab still.
func (b slab) exists() bool { return block(b).inArena() && edgeMark.isAt(b.start()) }

// endOf returns where a piece ends.
func (b slab) endOf(piece offset) offset { return edgeMark.next(piece+granule, b.end()) }

// pastHole returns the end of the hole that starts at an offset, or that offset if none does.
func (b slab) pastHole(at offset) offset {
	if at != b.end() && holeMark.isAt(at) {
		return b.endOf(at)
	}
	return at
}

// beforeHole returns the start of the hole that ends at an offset, or that offset if none does.
func (b slab) beforeHole(at offset) offset {
	if at == b.start() || b.at().free == 0 {
		return at
	}
	piece := edgeMark.previous(at)
	if holeMark.isAt(piece) {
		return piece
	}
	return at
}

// addFree and takeFree keep the sums of the holes.
func (b slab) addFree(bytes offset) {
	slabs.holeBytes += bytes
	b.at().free += uint8(bytes / granule)
}

func (b slab) takeFree(bytes offset) {
	slabs.holeBytes -= bytes
	b.at().free -= uint8(bytes / granule)
}

// cutCell makes a cell at the first aligned address of b's widest hole, and returns where it starts.
// The bytes on either side of the cell stay holes.
//
//go:noinline
func (b slab) cutCell(k *rack, size offset, align alignShift) offset {
	cell := b.widestHole()
	limit := cell + b.room()
	if align != 0 {
		cell += padding(cell, align)
		block(b).setShape(0, max(align, block(b).alignShift())) // realloc must know what the cell may have been asked for.
	}
	k.unfile(b)
	markCell(cell)
	if cell+size != limit {
		markHole(cell + size)
		k.file(b, cell+size, limit)
	}
	b.takeFree(size)
	afterTakingHeap()
	return cell
}

// freeCell makes one hole of a cell and the holes next to it. A slab that this leaves empty is in no rack.
func (b slab) freeCell(k *rack, cell, end offset) {
	from, to := b.beforeHole(cell), b.pastHole(end)
	if to != end {
		unmark(end)
	}
	if from != cell {
		unmark(cell)
	} else {
		markHole(cell)
	}
	b.addFree(end - cell)
	if to-from > b.room() {
		k.unfile(b)
		if !b.isEmpty() {
			k.file(b, from, to)
		}
	}
}

// moveEnd gives a cell a new end, and reports whether the hole above it had the room for that.
// The caller must then find the widest hole.
func (b slab) moveEnd(k *rack, end, newEnd offset) bool {
	limit := b.pastHole(end)
	if newEnd > limit {
		return false
	}
	k.unfile(b)
	if end != limit {
		unmark(end)
	}
	if newEnd != limit {
		markHole(newEnd)
	}
	b.addFree(limit - newEnd)
	b.takeFree(limit - end)
	afterTakingHeap()
	return true
}

// mayHaveWiderHole reports whether the holes that b's record does not name add up to more than the one that it does.
func (b slab) mayHaveWiderHole() bool { return b.at().free > 2*b.at().room }

// findWidestHole looks at b's holes, one in each section. Other calls that change b meanwhile see to their own holes.
func (b slab) findWidestHole(s lockState) lockState {
	for at := b.start(); b.mayHaveWiderHole(); {
		s = pause(s)
		if !b.exists() {
			break
		}
		hole := holeMark.next(max(at, b.start()), b.end())
		if hole == b.end() {
			break
		}
		at = b.endOf(hole)
		if at-hole > b.room() && !b.isEmpty() {
			t := b.task()
			t.rack().unfile(b)
			t.rack().file(b, hole, at)
			t.offerHoles()
		}
	}
	return s
}

// close makes an ordinary block of a slab that is empty.
func (b slab) close() {
	unmark(b.start())
	b.setPages(0)
	slabs.pagedBytes -= block(b).bytes()
	b.takeFree(block(b).bytes())
}

// padding returns the bytes from an offset to the next aligned address.
func padding(at offset, align alignShift) offset {
	return -offset(distanceTo(nil, pointerTo(at))) & (align.bytes() - 1)
}
