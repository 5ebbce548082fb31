//mmgen:file hasHeap

package mem

// A Resize that grows is a request like any other, and is served once the gap above its block is large enough.
// {hasCompaction} If that takes moves, it goes like this:
// {hasCompaction}  1. The search begins a move, and leaves a copy of the request with it.
// {hasCompaction}  2. Whichever task ends that move grows the block in the same section, if there is room by then.
// {hasCompaction}  3. Resize sees that the block has its size, and succeeds, even if its time has just run out.
// {hasCompaction}  4. If it fails instead, it takes the copy back, so that the block never grows afterwards.

// Resize changes the size of a block from Alloc. Its handle and its first bytes stay.
// Shrinking always succeeds, and slices of b must not be used past the new size.
// {hasCompaction} Growing needs room only for the new bytes. A pinned block grows only where it is.
// {hasCompaction && !mayOverlap && !overlapToServe} A neighbour of more than 256 bytes makes way only if it can move by its whole length.
// {overlapToServe} A neighbour of more than 256 bytes that System holds makes way only if it can move by its whole length.
// {!hasCompaction} Growing needs room for the new bytes just above the block.
// It fails as Alloc and Size do, and then b is as it was.
// {hasWipe} But if b changes hands while it shrinks, part of its tail may have been zeroed.
// {hasChunks} A pool's buffer is ErrSize.
// {hasSharing} A shared block is ErrPinned.
// {hasCompaction} A Pin of b meanwhile may have to finish moving it, even if System holds it.
// Not for interrupt handlers.
func (t Task) Resize(b Buf, size int, w Wait) error {
	c := call{task: t, wait: w}
	c.startClock()
	s := enter()
	usesResize = true
	if hasWipe {
		s = t.wipeTail(s, b, size)
	}
	s = t.beforePin(s, b)
	err := t.errIfCannotResize(b, size)
	if err != 0 {
		leave(s)
		return err
	}
	r := request{size: offset(size), grows: handleRef(b), generation: generation(b >> 32), task: t.slot()}
	if r.growth() == 0 && !r.isOverQuota() {
		handle(b).setSize(r.size)
		return c.conclude(s, &r, 0)
	}
	s = pause(s)
	s, _, err = c.obtain(s, &r)
	if err != 0 {
		s = t.afterFailedResize(s, b)
		if t.errIfCannotResize(b, size) == 0 && handle(b).size() == r.size {
			err = 0 // The work that was under way for r has just ended, and has grown the block.
		}
	}
	return c.conclude(s, &r, err)
}

// wipeTail zeroes what Resize is about to cut off.
//
//mmgen:if hasWipe
func (t Task) wipeTail(s lockState, b Buf, size int) lockState {
	for from := offset(size); t.errIfCannotResize(b, size) == 0 && from < handle(b).size(); {
		from = handle(b).wipePiece(from)
		s = pause(s)
	}
	return s
}

func (t Task) errIfCannotResize(b Buf, size int) errorCode {
	_, err := t.holdOn(b)
	switch {
	case err != 0:
		return err
	case !validSize(size) || handle(b).place().inPool():
		return ErrSize
	case hasSharing && handle(b).isShared():
		return ErrPinned
	}
	return 0
}

func (r *request) isResize() bool { return usesResize && r.grows != 0 }

// The methods from here on are for a request that is a Resize.

func (r *request) buf() Buf     { return Buf(r.generation)<<32 | Buf(r.grows) }
func (r *request) block() block { return handle(r.grows).place().block() }

func (r *request) errIfCannotResize() errorCode {
	return r.task.task().errIfCannotResize(r.buf(), int(r.size))
}

// growth returns the bytes of heap that the block has yet to grow by.
func (r *request) growth() offset {
	if !r.buf().current() {
		return 0
	}
	return r.block().shortOf(blockBytes(r.size))
}

func (b block) shortOf(bytes offset) offset { return bytes - min(b.bytes(), bytes) }

// hasRoomAbove reports whether the gap above the block holds the new bytes.
func (r *request) hasRoomAbove() bool { return r.block().above().gap() >= r.growth() }

func (r *request) obstacleToResize() errorCode {
	if !r.hasRoomAbove() || r.moveIsInTheWay(r.block().above()) {
		return ErrNoMemory
	}
	return 0
}

func (r *request) serveResize() handle {
	h := handle(r.grows)
	// The step that made the room may have grown the block already.
	if h.size() != r.size {
		h.setSize(r.size)
	}
	return h
}

// setSize gives h's block a new end. The gap above it must have the room.
//
//go:noinline
func (h handle) setSize(size offset) {
	b := h.place().block()
	h.beforeResize(size)
	m.heap.free += b.bytes() - blockBytes(size)
	b.at().end = b.at().start + blockBytes(size)
	b.setShape(size, b.alignShift())
	b.above().refile()
	afterTakingHeap()
	h.afterResize()
	noteChange()
}

// doneGrowing is done for a Resize: the block has room above it, or has gone.
func (w *search) doneGrowing(r *request) bool {
	return w.stopped() || r.mistake() != 0 || r.hasRoomAbove()
}

// makeRoomToGrow makes one pass for a Resize. It tries to widen the gap above the
// block, and again after each remedy that could make that easier.
func (w *search) makeRoomToGrow(s lockState, r *request) lockState {
	s, spare := w.tallySpareBytes(s)
	if r.growth() > m.heap.free+spare {
		return s // No remedy would do, so nothing is disturbed.
	}
	s = w.widenGap(s, r)
	if hasChunks && spare != 0 && !w.doneGrowing(r) {
		s = w.shedChunks(s)
		s = w.widenGap(s, r)
	}
	return w.compactToGrow(s, r)
}
