//mmgen:file hasCompaction

package mem

// At most one move is under way. Its bytes are copied a piece at a time, each
// piece under the lock. A copy made outside the lock could be preempted, and
// later write into memory that had been given to somebody else.
//
// Until the last step the source is where the bytes are, so a move can be
// dropped at any time, unless it is torn: it has begun to overwrite its own source.
type move struct {
	kind     moveKind
	from, to offset
	size     offset // bytes to copy; zero before a buffer's first step
	done     offset
	block    block // for moveBlock and moveSlots
	into     block // for moveBlock, the block above the gap that it goes to
	//mmgen:if hasChunks
	source, target place // the buffer being copied, and for moveBuffer the slot held for it
	//mmgen:if hasChunks
	handle handle // for moveBuffer
}

type moveKind uint8

const (
	moveNone  moveKind = iota
	moveBlock          // a whole block, into a gap
	//mmgen:if hasChunks
	moveBuffer // a buffer, to another chunk
	//mmgen:if hasChunks
	moveSlots // a chunk, downwards, a buffer at a time
)

// pieceBytes is what one critical section copies.
const pieceBytes = 128

func (b block) movable() bool { return b.at().anchors == 0 }

func (h handle) anchor()   { h.place().block().at().anchors++ }
func (h handle) unanchor() { h.place().block().at().anchors-- }

// unpinned is for when a holder has taken its last pin off h.
//
//go:inline
func (h handle) unpinned(s lockState) lockState {
	if h.unanchor(); !h.place().block().movable() {
		return s
	}
	return changed(s, 0)
}

func moving() bool { return m.move.kind != moveNone }

// covers reports whether the bytes at p are being copied.
func (v *move) covers(p place) bool {
	return v.kind == moveBlock && p.block() == v.block || hasChunks && p == v.source
}

// {hasWipe} A move wipes its source as it goes, so it is torn from its first piece on.
func (v *move) torn() bool {
	if hasWipe {
		return v.done != 0
	}
	return v.from-v.to < v.done || resized && v.to-v.from < v.done
}

// rises reports whether v goes up over its own source, and so must be copied from its end.
func (v *move) rises() bool { return resized && v.to-v.from < v.size }

// isMoving reports whether t holds b, and its bytes are being copied.
func (t Task) isMoving(b Buf) bool {
	if !b.current() || !m.move.covers(handle(b).place()) {
		return false
	}
	_, err := t.claim(b)
	return err == 0
}

// stopMove drops the move of a buffer that t holds, or finishes it if it is torn.
//
//go:noinline
func (t Task) stopMove(s lockState, b Buf) lockState {
	for t.isMoving(b) {
		m.move.stop()
		s = pause(s)
	}
	return s
}

// stop drops v, or takes a step towards its end if it is torn.
func (v *move) stop() {
	if v.torn() {
		stepMove()
	} else {
		dropMove()
	}
}

// dropMove gives up a move that is not torn.
// {hasChunks} One of slots leaves its chunk half slid.
//
//go:noinline
func dropMove() {
	if hasChunks && m.move.kind == moveBuffer {
		m.move.target.freeSlot()
	}
	m.heap.known &^= knownTidy | knownRefusal // it is still to be done
	m.move.end()
}

// forgetMove stops what cannot go on once the bytes at p are freed.
//
//go:noinline
func forgetMove(p place) {
	switch v := &m.move; {
	case hasChunks && v.kind == moveSlots:
		if p == v.source {
			v.nextSlot()
		}
	case hasChunks && p == v.source:
		dropMove()
	case !p.inPool():
		v.forget(p.block())
	}
}

// forget is for a block that is about to leave the arena. Its gap joins the one above.
func (v *move) forget(b block) {
	switch b {
	case v.block:
		dropMove()
	case v.into:
		v.into = b.above()
	}
}

// forgetChunk is the same for a chunk that is given back.
//
//mmgen:if hasChunks
func (b block) forgetChunk() {
	m.move.forget(b)
	b.at().anchors, b.at().split = 0, unsplit
}

// moveInto starts to move b to the start of the gap below another block, or its own.
func (b block) moveInto(gap block) {
	v := &m.move
	v.kind, v.block, v.into = moveBlock, b, gap
	v.from, v.to, v.size = b.at().start, gap.floor()+gap.pad(b.alignment()), b.bytes()
}

//go:noinline
func stepMove() {
	switch v := &m.move; {
	case hasChunks && v.size == 0:
		v.prepare()
	case hasGuards:
		v.copyGuarded()
		v.commit()
	case v.done == v.size:
		v.commit()
	case hasWipe || v.rises():
		v.carryWords()
	default:
		n := min(v.size-v.done, pieceBytes)
		copyPiece(addressAt(arenaStart(), uintptr(v.to+v.done)), addressAt(arenaStart(), uintptr(v.from+v.done)), uintptr(n))
		v.done += n
	}
}

// carryWords copies a short piece, a word at a time.
func (v *move) carryWords() {
	n, at, step := min(v.size-v.done, 48), v.done, 4
	if v.rises() {
		at, step = v.size-v.done-4, -step
	}
	v.done += n
	carry(addressAt(arenaStart(), uintptr(v.to+at)), addressAt(arenaStart(), uintptr(v.from+at)), uintptr(n), step)
}

// commit makes the copy the place where the bytes are.
func (v *move) commit() {
	if hasStats {
		v.count()
	}
	switch {
	case hasChunks && v.kind == moveSlots:
		v.nextSlot()
		return
	case hasChunks && v.kind == moveBuffer:
		v.handle.at().place = placeRef(v.target)
		v.source.freeSlot()
	default:
		b, above := v.block, v.block.above()
		b.at().start, b.at().end = v.to, v.to+v.size
		if (!mayOverlap || hasGuards || resized) && v.into != b && v.into != above {
			b.unlink()
			b.link(v.into)
			v.into.refile()
		}
		b.refile()
		above.refile()
	}
	v.end()
}

func (v *move) end() {
	v.kind, v.size, v.done, v.block, v.into = moveNone, 0, 0, 0, 0
	if hasChunks {
		v.source, v.target = 0, 0
	}
}
