//mmgen:file hasSlabs

package mem

// A slab is a block that is cut into pieces. Each piece is either a cell, which is one small pointer, or
// a hole. Two sets of marks tell the pieces apart, with a bit for each granule:
//
//	slab   | cell      | hole  | cell  | cell | hole          |
//	edges    1  0  0  0  1  0    1  0    1  0   1  0  0  0  0
//	holes    0  0  0  0  1  0    0  0    0  0   1  0  0  0  0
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

type slabRecord struct {
	prev, next blockRef   // its neighbours in the rack
	hole       uint8      // where the widest hole starts, in granules from the slab's start
	room       uint8      // that hole's length in granules, or zero if the slab is not in the rack
	align      alignShift // the strictest that any of its cells was asked for
}

//go:nobounds
func (b slab) at() *slabRecord { return &slabs.records[b-chunkSlots] }

func (b slab) start() offset      { return block(b).at().start }
func (b slab) end() offset        { return block(b).at().end }
func (b slab) widestHole() offset { return b.start() + offset(b.at().hole)*granule }
func (b slab) room() offset       { return offset(b.at().room) * granule }
func (b slab) isEmpty() bool      { return b.room() == block(b).bytes() }
func (b slab) task() taskIndex    { return handle(*pageAt(b.start())).at().holding.task() }

// exists reports whether the block is a slab still.
func (b slab) exists() bool { return block(b).inArena() && slabs.edges.has(b.start()) }

// endOf returns where a piece ends.
func (b slab) endOf(piece offset) offset { return slabs.edges.next(piece+granule, b.end()) }

// pastHole returns the end of the hole that starts at an offset, or that offset if none does.
func (b slab) pastHole(at offset) offset {
	if at != b.end() && slabs.holes.has(at) {
		return b.endOf(at)
	}
	return at
}

// beforeHole returns the start of the hole that ends at an offset, or that offset if none does.
func (b slab) beforeHole(at offset) offset {
	if at == b.start() {
		return at
	}
	piece := slabs.edges.previous(at)
	if slabs.holes.has(piece) {
		return piece
	}
	return at
}

// addHole makes a hole of the bytes between two offsets, if there are any.
func (b slab) addHole(from, to offset) {
	if from != to {
		slabs.edges.add(from)
		slabs.holes.add(from)
		slabs.holeBytes += to - from
		b.noteHole(from, to)
	}
}

// removeHole is the reverse of addHole.
func (b slab) removeHole(from, to offset) {
	if from != to {
		slabs.edges.remove(from)
		slabs.holes.remove(from)
		slabs.holeBytes -= to - from
		if from == b.widestHole() {
			b.unfile()
		}
	}
}

// noteHole makes b's record name a hole, if that is wider than the one that it names.
func (b slab) noteHole(from, to offset) {
	if to-from > b.room() {
		b.unfile()
		b.at().hole = uint8((from - b.start()) / granule)
		b.file(to - from)
	}
}

// findWidestHole looks at each of b's holes, one in each section. Whatever other calls do to b meanwhile, they note their own holes.
func (b slab) findWidestHole(s lockState) lockState {
	for at := b.start(); ; {
		s = pause(s)
		if !b.exists() {
			return s
		}
		hole := slabs.holes.next(max(at, b.start()), b.end())
		if hole == b.end() {
			return s
		}
		at = b.endOf(hole)
		b.noteHole(hole, at)
	}
}

// cutCell makes a cell at the first aligned address of b's widest hole, and returns where it starts.
func (b slab) cutCell(size offset, align alignShift) offset {
	from := b.widestHole()
	cell, to := from+padding(from, align), from+b.room()
	b.removeHole(from, to)
	b.addHole(from, cell)
	slabs.edges.add(cell)
	b.addHole(cell+size, to)
	b.at().align = max(b.at().align, align)
	afterTakingHeap()
	return cell
}

// freeCell makes one hole of a cell and the holes next to it.
func (b slab) freeCell(cell, size offset) {
	from, to := b.beforeHole(cell), b.pastHole(cell+size)
	b.removeHole(from, cell)
	slabs.edges.remove(cell)
	b.removeHole(cell+size, to)
	b.addHole(from, to)
}

// resizeCell moves the end of a cell, and reports whether the hole above it had the room for that.
func (b slab) resizeCell(s lockState, cell plain, size offset) (_ lockState, done bool) {
	limit := b.pastHole(cell.at + cell.size)
	fits := size <= largestCell && cell.at+size <= limit
	if !fits || size > cell.size && !cell.holder().mayAsk() {
		return s, false
	}
	b.removeHole(cell.at+cell.size, limit)
	b.addHole(cell.at+size, limit)
	afterTakingHeap()
	return b.findWidestHole(s), true
}

// close makes an ordinary block of a slab that is empty.
func (b slab) close() {
	b.removeHole(b.start(), b.end())
	*pageAt(b.start()) = 0
}

// padding returns the bytes from an offset to the next aligned address.
func padding(at offset, align alignShift) offset {
	return -offset(distanceTo(nil, pointerTo(at))) & (align.bytes() - 1)
}

// alignShiftAt returns the strictest alignment that a cell could have been asked for.
func (b slab) alignShiftAt(cell offset) alignShift {
	align := b.at().align
	// At most 5 passes, since no cell is aligned to more than 256.
	for padding(cell, align) != 0 {
		align--
	}
	return align
}
