//mmgen:file hasCompaction

// This layer moves buffers and blocks, so that the free bytes come together in one gap.
//
// At most one move is under way. It is the only work in progress that belongs to no task: it is kept in
// m.move, and any task may take its next step. Each step copies one piece, under the lock. A copy
// made outside the lock could be preempted, and later write into memory that had been given away.
//
// The last step rewrites the tables. Until then they name the source, so a move can simply be
// dropped. The exception is a torn move, which has begun to overwrite its own source. Its bytes
// are whole in neither place, and so it must be finished before anybody may read them.
//
// If a task is killed in the middle of a move, the move stays in m.move and nothing is lost.
// Whoever next needs those bytes, that gap or a move of its own finishes it or drops it. Until then, or
// until Step or a slow request has helped it to its end, the other calls work as ever, but not by their quick paths.
//
// These invariants hold whenever the lock is free:
//   - Bytes that are pinned do not move. Pinning first ends their move, and no move is begun in a block that has an anchor.
//   - Nothing is built in the gap or the slot that a move is headed for.
// {!mayOverlap && !hasWipe}   - A torn move of what System holds is short, so that a handler's Pin has a time bound.
// {!mayOverlap && !hasWipe}     The one exception is a block that System itself is resizing.

package mem

type move struct {
	from, to offset
	size     offset
	done     offset // the bytes that have been copied
	block    block  // what a moveBlock moves
	into     block  // the block above the gap that it goes to
	//mmgen:if hasChunks
	source place // what the other kinds move
	//mmgen:if hasChunks
	target place // the slot that is held for a moveBuffer
	//mmgen:if hasChunks
	handle handle  // of a moveBuffer's source
	resize request // a Resize that this move makes room for, and serves when it ends
	kind   moveKind
	serial uint8 // counts the moves, so that a helper can tell this one from the next
}

type moveKind uint8

const (
	moveNone  moveKind = iota
	moveBlock          // a whole block goes into a gap
	//mmgen:if hasChunks
	moveBuffer // a buffer goes to another chunk of its pool
	//mmgen:if hasChunks
	moveSlot // a buffer crosses the hole in its half-slid chunk
)

const (
	// pieceBytes is what one section copies.
	pieceBytes = 128
	// shortPieceBytes is the same for a copy that goes a word at a time.
	shortPieceBytes = 64
	// longestTear is the most that a short move has to copy.
	longestTear = 2 * pieceBytes
)

func (b block) movable() bool { return b.at().anchors == 0 }

func (h handle) anchor()   { h.place().block().at().anchors++ }
func (h handle) unanchor() { h.place().block().at().anchors-- }

func moving() bool { return m.move.kind != moveNone }

// covers reports whether the bytes at p are being copied.
func (v *move) covers(p place) bool {
	return v.kind == moveBlock && p.block() == v.block || hasChunks && p == v.source
}

// entersGap reports whether v is headed for the gap below b.
func (v *move) entersGap(b block) bool { return v.kind == moveBlock && v.into == b }

// obstructs reports whether v keeps r from being served, out of a gap if it needs one.
func (v *move) obstructs(r *request, gap block) bool {
	need := r.need()
	switch {
	case need == never || r.mistake() != 0:
		return false
	case r.isResize():
		return v.entersGap(r.block().above()) || v.covers(handle(r.grows).place())
	case hasChunks && need == 0:
		return !r.pool.hasUnheldSlot()
	}
	return v.entersGap(gap) && gap.fits(need, r.alignment())
}

// torn reports whether v has overwritten any of its source. The copy reaches that once it has written more bytes than it moves by.
// {hasWipe} A move wipes its source as it goes, so it is torn from its first piece on.
func (v *move) torn() bool {
	if hasWipe {
		return v.done != 0
	}
	return v.distance() < v.done
}

// distance returns how far v goes. If it goes up and clear of its source, that wraps round to more than any size.
func (v *move) distance() offset {
	if v.rises() {
		return v.to - v.from
	}
	return v.from - v.to
}

// rises reports whether v goes up over its own source, and so must be copied from its end. Only Resize begins such a move.
// For a move downwards the subtraction wraps round, and so is more than any size.
func (v *move) rises() bool { return usesResize && v.to-v.from < v.size }

// isLongTear reports whether v overlaps its source, and is too long for a handler to finish.
func (v *move) isLongTear() bool { return v.size > longestTear && v.distance() < v.size }

// beginBlockMove starts to move b to the start of the gap below another block, or of its own gap.
func (b block) beginBlockMove(gap block) {
	v := &m.move
	v.kind, v.block, v.into = moveBlock, b, gap
	v.from, v.size = b.at().start, b.bytes()
	v.to = gap.floor() + gap.pad(b.alignment())
}

// finishMove sees the move under way to its end, whoever began it. It does not go on to help with a later one.
func (w *search) finishMove(s lockState) lockState {
	for serial := m.move.serial; moving() && m.move.serial == serial && !w.stopped(); {
		advanceMove()
		s = w.pause(s)
	}
	return s
}

// awaitTurn pauses, and then finishes any move that it finds. Another task may have begun the next by the time it returns.
func (w *search) awaitTurn(s lockState) lockState {
	s = w.pause(s)
	return w.finishMove(s)
}

// advanceMove takes the next step of the move under way.
//
//go:noinline
func advanceMove() {
	v := &m.move
	switch {
	case v.done == v.size:
		v.commit()
	case copiesAtOnce():
		v.copyAtOnce()
		v.commit()
	case hasWipe || v.rises():
		v.copyShortPiece()
	default:
		n := min(v.size-v.done, pieceBytes)
		copyUpwards(arenaAddress(v.to+v.done), arenaAddress(v.from+v.done), uintptr(n))
		v.done += n
	}
}

// copyShortPiece copies a word at a time, which is slower, so it copies less.
func (v *move) copyShortPiece() {
	n, at, step := min(v.size-v.done, shortPieceBytes), v.done, 4
	if v.rises() {
		at, step = v.size-v.done-4, -4
	}
	copyWords(arenaAddress(v.to+at), arenaAddress(v.from+at), uintptr(n), step)
	v.done += n
}

// commit makes the copy the place where the bytes are.
func (v *move) commit() {
	v.beforeCommit()
	switch {
	case hasChunks && v.kind == moveSlot:
		v.source.crossHole()
	case hasChunks && v.kind == moveBuffer:
		v.handle.at().place = placeRef(v.target)
		v.source.freeSlot()
	default:
		v.commitBlock()
	}
	// The block grows in this section, or another task could take the room that was made for it.
	resize := v.resize
	v.end()
	if resize.isResize() && resize.mistake() == 0 && resize.hasRoomAbove() {
		handle(resize.grows).setSize(resize.size)
	}
}

func (v *move) commitBlock() {
	b, above := v.block, v.block.above()
	b.at().start = v.to
	b.at().end = v.to + v.size
	if v.into != b && v.into != above {
		b.unlink()
		b.link(v.into)
		v.into.refile()
	}
	b.refile()
	above.refile()
}

// end clears v. A move that was finished has made a new gap, and one that was dropped is still to be done.
//
//go:noinline
func (v *move) end() {
	v.kind, v.size, v.done = moveNone, 0, 0
	v.block, v.into = 0, 0
	if hasChunks {
		v.source, v.target = 0, 0
	}
	v.resize.grows = 0
	v.serial++
	noteChange()
}

// dropMove gives up the move under way. It must not be torn, unless its bytes are being freed.
func dropMove() {
	if hasChunks && m.move.kind == moveBuffer {
		m.move.target.freeSlot()
	}
	m.move.end()
}

// dropOrAdvanceMove takes the shortest way to the end of the move under way.
//
//go:noinline
func dropOrAdvanceMove() {
	if m.move.torn() {
		advanceMove()
	} else {
		dropMove()
	}
}

// stopMove ends the move of b, if t holds b. It returns in the section in which the move
// ended, or a search could begin the next before the caller has pinned b.
func (t Task) stopMove(s lockState, b Buf) lockState {
	// {!mayOverlap && !hasWipe && !hasGuards} At most 4 passes in a handler that acts as System, since the rest of a short move takes no more steps.
	for moving() && t.holdsMoving(b) {
		s = pause(s)
		if t.holdsMoving(b) {
			dropOrAdvanceMove()
		}
	}
	return s
}

//go:noinline
func (t Task) holdsMoving(b Buf) bool {
	if !b.current() || !m.move.covers(handle(b).place()) {
		return false
	}
	_, err := t.holdOn(b)
	return err == 0
}

// stopShortMove ends a move that is in the way of a TryGet, unless that would take too long for a handler.
//
//mmgen:if hasChunks
func (r *request) stopShortMove(s lockState) lockState {
	v := &m.move
	if !v.obstructs(r, r.gapForChunk()) {
		return s
	}
	serial := v.serial
	s = pause(s)
	// {!hasWipe && !hasGuards} At most 5 passes in a handler: the four short pieces of longestTear, and the commit.
	for moving() && v.serial == serial && v.endsSoon() {
		dropOrAdvanceMove()
		s = pause(s)
	}
	return s
}

// endsSoon reports whether TryGet should wait for the end of v.
// {hasWipe} It always does for a buffer, which may be holding its pool's last free slot.
//
//mmgen:if hasChunks
func (v *move) endsSoon() bool {
	return !v.torn() || v.size-v.done <= longestTear || hasWipe && v.kind == moveBuffer
}

// forgetMove is for the bytes at p, which are being freed while a move is under way.
//
//go:noinline
func (p place) forgetMove() {
	switch {
	case hasChunks && p == m.move.source:
		dropMove()
	case !p.inPool():
		p.block().leaveMove()
	}
}

// leaveMove is for a block that is about to leave the arena. Its gap then joins the one above.
func (b block) leaveMove() {
	switch b {
	case m.move.block:
		dropMove()
	case m.move.into:
		m.move.into = b.above()
	}
}
