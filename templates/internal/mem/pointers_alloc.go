//mmgen:file hasPointers

package mem

import "math/bits"

// allocPlain gives t a pointer. It makes room, waits and fails as Alloc does.
func (t Task) allocPlain(size int, w Wait) (*byte, error) {
	if !validPlain(size) {
		return nil, t.refuseSize()
	}
	return t.allocPointer(offset(size), 0, w)
}

// allocPlainAligned is allocPlain for any alignment that AllocAligned takes.
func (t Task) allocPlainAligned(size, align int, w Wait) (*byte, error) {
	if align <= 0 || align&(align-1) != 0 {
		return nil, t.refuseSize()
	}
	if align <= granule {
		return t.allocPlain(size, w)
	}
	s := lock()
	usesAllocAligned = true
	unlock(s)
	// An idle heap must hold the block, however much padding it needs.
	shift := alignShift(bits.Len(uint(align-1) / granule))
	if !validPlain(size) || align > largestBlock || blockFor(offset(size), shift) > offset(largestBlock-align+granule) {
		return nil, t.refuseSize()
	}
	return t.allocPointer(offset(size), shift, w)
}

// validPlain reports whether an idle heap would hold a pointer of some size.
func validPlain(size int) bool { return validSize(size) && blockFor(offset(size), 0) <= largestBlock }

func (t Task) refuseSize() error {
	s := lock()
	err := t.errOrTaskEnded(ErrSize)
	unlock(s)
	return err
}

// blockFor returns the size of the block for a pointer that has one to itself.
func blockFor(size offset, align alignShift) offset {
	if hasSlabs {
		return max(size, pageBytes)
	}
	return align.bytes() + size // The tag is in the bytes before the pointer.
}

// allocPointer is allocPlain for a request that is valid.
//
//go:inline
func (t Task) allocPointer(size offset, align alignShift, w Wait) (p *byte, _ error) {
	if hasSlabs && cellFor(size, align) != 0 {
		p = t.cellAtHand(cellFor(size, align), align)
	} else {
		p = t.blockAtHand(blockFor(size, align), align)
	}
	if p != nil {
		return p, nil
	}
	return t.searchForPointer(size, align, w)
}

// blockAtHand is the quick path. It gives t a pointer with a block to itself, or returns nil if that needs a search.
func (t Task) blockAtHand(size offset, align alignShift) (p *byte) {
	s := enterQuickly()
	var gap block
	var fits bool
	if firstFit {
		s, gap = lowestGap(s, blockBytes(size))
	} else {
		gap, fits = findGap(blockBytes(size))
	}
	if firstFit || align != 0 {
		fits = gap.fits(blockBytes(size), align.bytes())
	}
	if fits && t.mayAsk() && t.canAllocQuickly(size) {
		p = gap.newBlock(size, align, t.slot()).pointInto()
	}
	leaveQuickly(s)
	return p
}

// pointInto pins a new block, and returns the pointer into it.
//
//go:inline
func (h handle) pointInto() *byte {
	h.addPin(&h.at().holding, onePin)
	if hasSlabs {
		return pointerTo(h.enterInPages())
	}
	return pointerTo(h.putTag())
}
