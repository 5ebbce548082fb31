//mmgen:file hasSlabs

package mem

// cellFor returns the size of the cell for a pointer, or zero if the pointer is too large for one.
// The size is a multiple of the alignment, so that such cells need no padding between them.
func cellFor(size offset, align alignShift) offset {
	cell := size + -size&(align.bytes()-1)
	if cell > largestCell {
		return 0
	}
	return cell
}

// slabFor returns the size of a new slab. It is a multiple of its first cell's, so that cells of one size fill it exactly.
// Some cores divide in a long loop, so it is not called under the lock.
func slabFor(cell offset) offset { return (slabBytes + cell - 1) / cell * cell }

// cellAtHand gives t a cell if that needs no search, and otherwise returns nil.
// It tries the holes in t's slabs, and then a new slab.
func (t Task) cellAtHand(cell offset, align alignShift) *byte {
	p := t.takeHole(cell, align)
	if p != nil {
		return p
	}
	p = t.blockAtHand(slabFor(cell), align)
	if p != nil {
		t.openSlab(p, cell)
	}
	return p
}

// takeHole gives t a cell in one of its slabs, or returns nil if no hole fits.
func (t Task) takeHole(cell offset, align alignShift) (p *byte) {
	s := enter()
	if t.mayAsk() {
		k := t.slot().rack()
		b := k.slabWithRoom(cell, align)
		if b != 0 {
			p = pointerTo(b.cutCell(k, cell, align))
			if b.mayHaveWiderHole() { // Most slabs need no walk, and this saves the call.
				s = b.findWidestHole(s)
			}
		}
	}
	leave(s)
	return p
}

// slabWithRoom returns a slab that has a hole for the cell that r is after, or zero.
func (r *request) slabWithRoom() slab {
	return r.task.rack().slabWithRoom(offset(r.cell)*granule, r.align)
}

// openSlab makes a slab of a large pointer that t has just been given. The pointer becomes its first cell.
func (t Task) openSlab(p *byte, cell offset) {
	at := arenaOffset(address(p))
	s := enter()
	h := handle(*pageAt(at))
	if h.startsAt(at) && t.mayOpenSlab(h, cell) {
		b := slab(h.place().block())
		t.stretch(h)
		b.setPages(h)
		markCell(at)
		if at+cell != b.end() {
			markHole(at + cell)
			b.addFree(b.end() - at - cell)
			t.slot().rack().file(b, at+cell, b.end())
			t.slot().offerHoles()
		}
	}
	leave(s)
}

// mayOpenSlab reports whether h is still fit to be t's slab. Since t got it, t may have ended,
// or a stray call may have freed it, so that another pointer has its address.
func (t Task) mayOpenSlab(h handle, cell offset) bool {
	b := h.place().block()
	isOwnLargePointer := t.alive() && h.isHeldBy(t.slot()) && !slab(b).exists()
	return isOwnLargePointer && cell <= b.bytes() && b.bytes() <= longestSlab
}

// stretch lengthens the block for a new slab, if it can. The slab takes all of its gap if the rest would be
// too short for another, and otherwise at least slabBytes.
func (t Task) stretch(h handle) {
	b := h.place().block()
	size := b.bytes() + b.above().gap()
	if size > longestSlab {
		size = slabBytes
	}
	if size > b.bytes() {
		t.resizeBlock(h, size)
	}
}

// freeCell frees a pointer that is a cell, and its slab too if that is left empty.
func (p plain) freeCell(s lockState) lockState {
	b, t := slab(p.block()), p.task()
	b.freeCell(t.rack(), p.at, p.at+p.size)
	if !b.isEmpty() {
		t.offerHoles()
		return s
	}
	// The slab is in no rack, so it stays empty. If its task ends meanwhile, a sweep may free it first.
	buf := p.handle.buf()
	s = pause(s)
	if buf.current() && b.exists() {
		b.close()
		p.handle.freeBlock()
	}
	return s
}

// resizeCell gives a cell another size in place, and reports whether it could.
func (p plain) resizeCell(s lockState, size offset) (_ lockState, done bool) {
	b, t := slab(p.block()), p.holder()
	if size > largestCell || size > p.size && !t.mayAsk() {
		return s, false
	}
	done = b.moveEnd(t.slot().rack(), p.at+p.size, p.at+size)
	if done {
		s = b.findWidestHole(s)
	}
	return s, done
}

// offerHoles has the sleepers tried again, after a slab of t's has gained a hole.
// Only a request in t's name could use the hole, so it does nothing unless one may be asleep.
func (t taskIndex) offerHoles() {
	if firstSleeper() != 0 && (t == systemSlot || t.sleeps()) {
		retrySleepers()
	}
}
