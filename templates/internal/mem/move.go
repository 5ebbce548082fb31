//mmgen:file hasCompaction

package mem

// At most one move is under way. Its bytes are copied a piece at a time, each
// piece under the lock. A copy made outside the lock could be preempted, and
// later write into memory that had been given to somebody else.
//
// Until the last step the source is where the bytes officially are, so a move
// can be dropped at any time, unless it has begun to overwrite its own source.
type move struct {
	from, to offset
	size     offset // bytes to copy; zero between the buffers of a shift
	done     offset
	source   place       // of the buffer, for a pack or a shift
	target   place       // the slot held for a pack
	handle   handleIndex // for a pack
	block    blockIndex  // for a slide or a shift
	kind     moveKind
}

type moveKind uint8

const (
	moveNone  moveKind = iota
	movePack           // a buffer, to another chunk
	moveSlide          // a whole block, downwards
	moveShift          // a chunk, downwards, a buffer at a time
)

func (v *move) aim(from, to, size offset) { v.from, v.to, v.size, v.done = from, to, size, 0 }

func startPack(h handleIndex, to blockIndex) {
	v := &m.move
	v.kind, v.handle, v.source, v.target, v.size = movePack, h, h.place(), to.takeSlot(), 0
	attend()
}

func startSlide(b blockIndex, distance offset) {
	m.move.kind, m.move.block = moveSlide, b
	m.move.aim(b.at().start, b.at().start-distance, span(b.at().size))
	attend()
}

func startShift(b blockIndex) {
	m.move.kind, m.move.block, m.move.size = moveShift, b, 0
	attend()
}

func endMove() {
	v := &m.move
	v.kind, v.block, v.source = moveNone, 0, 0
	relax()
}

// dropMove gives up a move that is not torn. A shift leaves its chunk half slid.
//
//go:noinline
func dropMove() {
	m.touched = true // it is still to be done
	if m.move.kind == movePack {
		m.move.target.putSlot()
	}
	endMove()
}

// covers reports whether the bytes at p are being copied.
func (v *move) covers(p place) bool {
	return p == v.source || v.kind == moveSlide && p.block() == v.block
}

// torn reports whether the copy has overwritten some of its source.
func (v *move) torn() bool { return v.kind != movePack && v.done > v.from-v.to }

func (v *move) tears(p place) bool { return v.covers(p) && v.torn() }

func (v *move) holdsSlotOf(p poolIndex) bool { return v.kind == movePack && v.target.pool() == p }

// forgetMove stops copying the bytes at p, which are being freed.
func forgetMove(p place) {
	switch v := &m.move; {
	case !v.covers(p):
	case v.kind == moveShift:
		v.nextSlot()
	case v.kind == movePack || !p.inPool():
		dropMove()
	}
}

func stepMove() {
	switch v := &m.move; {
	case v.size == 0:
		v.prepare()
	case hasGuards:
		v.copyGuarded()
		v.commit()
	case v.done < v.size:
		n := min(v.size-v.done, pieceBytes)
		copyPiece(v.to+v.done, v.from+v.done, n)
		v.done += n
	default:
		v.commit()
	}
}

// prepare works out the next copy of a pack or a shift.
func (v *move) prepare() {
	if v.kind == movePack {
		v.aim(v.source.address(), v.target.address(), v.source.pool().at().stride)
		return
	}
	b := v.block
	p := b.place(b.chunk().split)
	switch {
	case b.chunk().split == b.chunk().slots:
		b.chunk().split = unsplit
		b.above().at().gap += b.hole()
		b.owe(deedRefileAbove)
		endMove()
	case !b.movable():
		endMove()
	case b.at().free&p.bit() != 0:
		v.nextSlot()
	default:
		v.source = p
		from := p.address()
		v.aim(from, from-b.hole(), p.pool().at().stride)
	}
}

func (v *move) nextSlot() {
	v.block.chunk().split++
	v.source, v.size = 0, 0
}

// commit makes the copy the place where the bytes are.
func (v *move) commit() {
	if hasStats {
		v.count()
	}
	switch v.kind {
	case movePack:
		v.handle.relocate(v.target)
		endMove()
	case moveSlide:
		b, distance := v.block, v.from-v.to
		b.at().start = v.to
		b.at().gap -= distance
		b.above().at().gap += distance
		b.owe(deedRefile | deedRefileAbove)
		endMove()
	default:
		v.nextSlot()
	}
}

// relocate points h at another slot of its pool, and frees the one it had.
func (h handleIndex) relocate(to place) {
	from := h.place()
	if moveShared && h.at().holding.shared() {
		from.unmarkShared()
		to.markShared()
	}
	h.at().place = placeRef(to)
	from.putSlot()
}

//mmgen:if hasStats
func (v *move) count() {
	m.totals.moves++
	m.totals.bytesMoved += uint64(v.size)
	if v.source != 0 {
		v.source.pool().at().moves++
	} else if v.block.isChunk() {
		v.block.pool().at().moves++
	}
}
