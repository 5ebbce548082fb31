//mmgen:file hasHeap

package mem

// Resize changes the size of a block from Alloc. Its handle and its first bytes stay.
// Shrinking always succeeds, and slices of b must not be used past the new size. Growing
// {hasCompaction} needs room only for the new bytes; a pinned block grows only where it is.
// {hasCompaction && !mayOverlap} A neighbour of more than 256 bytes makes way only if it can move by its whole length.
// {!hasCompaction} needs room for the new bytes just above the block.
// It fails as Alloc and Size do, and then b is as it was.
// {hasWipe} But if b changes hands while it shrinks, part of its tail may be zeroed.
// {hasChunks} A pool's buffer is ErrSize.
// {hasSharing} A shared block is ErrPinned.
// {hasCompaction} A Pin of b meanwhile may have to finish moving it.
// Not for interrupt handlers.
func (t Task) Resize(b Buf, size int, w Wait) error {
	s, h := enter(), handle(b)
	if resized = true; hasCompaction {
		s = t.stopMove(s, b)
	}
	err := t.mayResize(b, size)
	for whole := false; hasWipe && err == 0 && !whole; err = t.mayResize(b, size) {
		s, whole = b.wipe(s, offset(size))
	}
	grown := want{size: offset(size), grows: handleRef(h), generation: generation(b >> 32)}
	if err == 0 && grown.extra() == 0 {
		h.setSize(offset(size))
		leave(pause(changed(s, 0)))
		return nil
	}
	_, failure := t.obtain(pause(s), grown, patience{wait: w}, err)
	if hasCompaction {
		// No job may go on to slide b over itself, for the next Pin to finish.
		if s = enter(); m.heap.widened == b {
			m.heap.widened = 0
		}
		leave(t.stopMove(s, b))
	}
	return failure
}

func (t Task) mayResize(b Buf, size int) errorCode {
	_, err := t.claim(b)
	switch h := handle(b); {
	case err != 0:
		return err
	case !validSize(size) || h.place().inPool():
		return ErrSize
	case hasSharing && h.at().holding.shared():
		return ErrPinned
	case hasQuotas && offset(size) > h.size() && !t.slot().affords(offset(size)-h.size()):
		return ErrQuota
	}
	return 0
}

func (w *want) buf() Buf { return Buf(w.generation)<<32 | Buf(w.grows) }

// extra returns the bytes that the block has yet to grow by.
func (w *want) extra() offset {
	if !w.buf().current() {
		return 0
	}
	return handle(w.grows).place().block().shortOf(blockBytes(w.size))
}

func (b block) shortOf(bytes offset) offset { return bytes - min(b.bytes(), bytes) }

// setSize sets the end of h's block. The gap above it has the room.
//
//go:noinline
func (h handle) setSize(size offset) {
	b := h.place().block()
	//mmgen:if hasGuards || hasQuotas
	old := h.size()
	if hasGuards || hasQuotas || hasTrace {
		h.beforeResize(size)
	}
	m.heap.free += b.bytes() - blockBytes(size)
	b.at().end = b.at().start + blockBytes(size)
	b.setShape(size, b.alignShift())
	b.above().refile()
	if hasStats {
		m.stats.lowest = min(m.stats.lowest, m.heap.free)
	}
	if hasGuards || hasQuotas {
		h.afterResize(old)
	}
}

// planGrowth is plan for a block that is to grow. It tries to widen the gap above the block,
// and again after each remedy. Those make a gap anywhere: for the new bytes, then for a
// whole copy or as near as may be, and once more when it is known how near that is.
//
//go:noinline
func (a *attempt) planGrowth() {
	if err := a.task.mayResize(a.buf(), int(a.size)); err != 0 {
		a.end(0, err)
		return
	}
	h, j := handle(a.grows), &m.heap.serving
	b, whole := h.place().block(), blockBytes(a.size)
	switch a.need = a.extra(); {
	case strictOrder && a.barred:
		a.end(0, ErrNoMemory)
	case hasCompaction && moving() && (m.move.block == b || m.move.into == b.above()):
		m.move.stop()
	case b.above().gap() >= a.need:
		h.setSize(a.size)
		a.end(h, 0)
	case !a.looked && a.need <= room():
		a.job, a.looked, m.heap.widened = j.begin(phaseWiden, whole, granule, false), true, a.buf()
	case hasGarbageFree && !a.swept && garbage():
		a.job, a.looked, a.swept = j.begin(phaseSweep, whole, granule, false), false, true
	case hasCompaction && a.remedies < 3 && a.need <= room():
		need := a.need
		if a.remedies++; a.remedies > 1 {
			need = min(whole, room()&^(granule-1))
		}
		a.job, a.looked = j.begin(phaseSearch, need, b.alignment(), true), false
	default:
		a.end(0, ErrNoMemory)
	}
}

// widen takes a step towards room for m.heap.widened to have j.need bytes.
func (j *job) widen(s lockState) lockState {
	h := handle(m.heap.widened)
	if !m.heap.widened.current() || hasSharing && h.at().holding.shared() {
		j.phase = phaseIdle
		return s
	}
	switch b := h.place().block(); {
	case b.above().gap() >= b.shortOf(j.need):
		j.phase = phaseIdle
	case hasCompaction && hasChunks && b.above().spare() && b.above().at().leaving:
		b.above().setLeaving(false)
	case hasChunks && b.above().spare():
		return b.above().giveBack(s)
	default:
		if hasCompaction {
			j.makeWay(b)
		} else {
			j.phase = phaseIdle
		}
	}
	return s
}
