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
func slabFor(cell offset) offset { return (slabBytes + cell - 1) / cell * cell }

// allocCell is allocPointer for a small size. It tries the holes in t's slabs, and then asks the heap for a new slab.
func (t Task) allocCell(cell offset, align alignShift, w Wait) (*byte, error) {
	p := t.cellAtHand(cell, align)
	if p != nil {
		return p, nil
	}
	c := call{task: t, wait: w}
	c.startClock()
	for p == nil {
		b, err := c.allocSlab(cell, align)
		switch {
		case err == 0:
			return orTaskEnded(t.pointInto(b, cell))
		case err != ErrStale:
			return nil, err
		}
		p = t.takeHole(cell, align) // Another call may have taken it first.
	}
	return p, nil
}

// cellAtHand gives t a cell if that needs no search, and otherwise returns nil.
func (t Task) cellAtHand(cell offset, align alignShift) *byte {
	p := t.takeHole(cell, align)
	if p != nil {
		return p
	}
	b := t.blockAtHand(slabFor(cell), align)
	if b == 0 {
		return nil
	}
	return t.pointInto(b, cell)
}

// takeHole gives t a cell in one of its slabs, or returns nil if no hole fits.
func (t Task) takeHole(cell offset, align alignShift) (p *byte) {
	s := enter()
	if t.mayAsk() {
		b := t.slot().slabWithRoom(cell, align)
		if b != 0 {
			p = pointerTo(b.cutCell(cell, align))
			s = b.findWidestHole(s)
		}
	}
	leave(s)
	return p
}

// allocSlab gets the block for a new slab. If there is no room for one of the usual size, a shorter one will do,
// and that is what it waits for. It returns ErrStale as soon as a hole would serve instead.
func (c *call) allocSlab(cell offset, align alignShift) (b Buf, _ errorCode) {
	s := enter()
	err := c.task.errIfMayNotAsk()
	if err != 0 {
		leave(s)
		return 0, err
	}
	r := request{size: slabFor(cell), align: align, cell: uint8(cell / granule), task: c.task.slot()}
	s, h, err := c.allocate(s, &r)
	if err == ErrNoMemory || hasQuotas && err == ErrQuota {
		r.size = max(cell, pageBytes)
		s, h, err = c.obtain(s, &r)
	}
	if err == 0 {
		b = h.buf()
	}
	_ = c.conclude(s, &r, err)
	return b, err
}

// slabWithRoom returns a slab that has a hole for the cell that r is after, or zero.
func (r *request) slabWithRoom() slab { return r.task.slabWithRoom(offset(r.cell)*granule, r.align) }

// openSlab makes a slab of a new block of t's, with one cell at its start.
func (t Task) openSlab(h handle, cell offset) {
	b := slab(h.place().block())
	*b.at() = slabRecord{align: block(b).alignShift()}

	// The slab takes all of its gap, if the rest would be too short for another.
	size := block(b).bytes() + block(b).above().gap()
	if size > longestSlab {
		size = slabFor(cell)
	}
	if size > block(b).bytes() && t.mayTakeAbove(h, size) {
		h.setSize(size)
	}
	slabs.edges.add(b.start())
	b.addHole(b.start()+cell, b.end())
}

// abandonPaged takes one step of abandon for a slab or a large pointer whose holder has ended.
// Each cell is reported as a leak of its own, so the emptied slab is not reported.
func (h handle) abandonPaged(s lockState, count *uint32) lockState {
	b := slab(h.place().block())
	switch {
	case !b.exists():
		*pageAt(b.start()) = 0 // A large pointer becomes an ordinary block, which the next step abandons.
		return s
	case b.isEmpty():
		return h.abandonEmptySlab(s)
	}
	cell := b.pastHole(b.start())
	size := b.endOf(cell) - cell
	b.freeCell(cell, size)
	*count++
	if hasHeapStats {
		countLeak(size)
	}
	return reportLeak(s, h.annotate(Leak{Task: b.task().task(), Buf: h.buf(), Size: int(size)}))
}

func (h handle) abandonEmptySlab(s lockState) lockState {
	t := h.at().holding.task()
	if hasWipe {
		b := h.buf()
		s = b.wipeLeaked(s, t)
		if !b.leakedBy(t) {
			return s // Another call has dealt with it.
		}
	}
	slab(h.place().block()).close()
	if hasQuotas {
		t.refund(h)
	}
	if hasCompaction {
		h.unanchor()
	}
	h.forfeit(t)
	noteChange()
	return s
}
