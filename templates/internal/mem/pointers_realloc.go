//mmgen:file hasPointers

package mem

// reallocPlain gives p another size, in place if it can and otherwise by copying. It keeps the alignment
// that p was asked for with. Shrinking never fails. After an error, p is as it was.
func reallocPlain(p *byte, size int) (*byte, error) {
	s := lock()
	old := findPlain(p)
	if old.handle == 0 {
		unlock(s)
		return nil, ErrStale
	}
	holder, align := old.holder(), old.alignShift()
	unlock(s)
	if !validPlain(size) {
		return nil, ErrSize
	}

	var moved *byte
	if hasSlabs && shrinksToSmallerCell(old.size, offset(size), align) {
		moved = holder.cellAtHand(cellFor(offset(size), align), align)
	}
	if moved == nil {
		done := resizePlain(p, offset(size))
		if done {
			return p, nil
		}
		var err error
		moved, err = holder.allocPointer(offset(size), align, NoWait)
		if err != nil {
			// The request has failed, but what it reclaimed may have cleared the way.
			done = resizePlain(p, offset(size))
			if done {
				return p, nil
			}
			return nil, err
		}
	}
	copy(bytesAt(address(moved), 0, uintptr(size)), arenaBytes(old.at, old.size))
	_ = freePlain(p) // This fails only if the holder has ended meanwhile.
	return moved, nil
}

// alignShift returns an alignment that p has, and that is at least what it was asked for with.
func (p plain) alignShift() alignShift {
	align := p.block().alignShift() // In a slab, this is the strictest that any cell was asked for.
	// At most 5 passes, since no cell is aligned to more than 256.
	for hasSlabs && padding(p.at, align) != 0 {
		align--
	}
	return align
}

// shrinksToSmallerCell reports whether a pointer that gets a new size is better off in a smaller cell.
// Where it is, it would keep a whole block, or leave a hole that is too short for another of its old size.
// Up to an eighth is not worth the copy.
//
//mmgen:if hasSlabs
func shrinksToSmallerCell(old, size offset, align alignShift) bool {
	cell := cellFor(size, align)
	return cell != 0 && cell < old-old/8
}

// resizePlain gives p another size in place, and reports whether it could.
// It does not make room, since its caller can copy the bytes elsewhere instead.
func resizePlain(p *byte, size offset) (done bool) {
	s := enter()
	if hasWipe {
		s = wipePlain(s, p, size)
	}
	found := findPlain(p)
	switch {
	case found.handle == 0:
	case hasSlabs && found.isCell():
		s, done = found.resizeCell(s, roundUp(size))
	default:
		done = found.holder().resizeBlock(found.handle, blockFor(size, found.block().alignShift()))
		s = pause(s) // Waking a sleeper would make the section too long.
	}
	leave(s)
	return done
}

// resizeBlock gives the block of a pointer another size where it is, and reports whether it could.
func (t Task) resizeBlock(h handle, size offset) bool {
	if !t.mayTakeAbove(h, size) {
		return false
	}
	if hasSlabs {
		slabs.pagedBytes += blockBytes(size) - h.place().block().bytes()
	}
	h.setSize(size)
	return true
}

// mayTakeAbove reports whether h's block can have a new size at once. If it grows, the gap above it
// must be long enough, and nobody else may have a claim on that gap.
//
//go:noinline
func (t Task) mayTakeAbove(h handle, size offset) bool {
	b := h.place().block()
	growth := b.shortOf(blockBytes(size))
	switch {
	case size > h.size() && t.slot().overQuota(size-h.size()):
		return false
	case growth == 0:
		return true
	case !t.mayAsk():
		return false
	case sleepersAreDue() || strictOrder && blockerOutranks(t.slot().waiter().priority):
		return false
	}
	return b.above().gap() >= growth && !b.above().isMoveTarget()
}

// wipePlain zeroes p's bytes from an offset on, a piece in each section. It stops if p is freed meanwhile.
//
//mmgen:if hasWipe
func wipePlain(s lockState, p *byte, from offset) lockState {
	// At most largestBlock/wipeBytes + 1 passes.
	for found := findPlain(p); from < found.size; found = findPlain(p) {
		zeroPiece(arenaBytes(found.at+from, min(found.size-from, wipeBytes)))
		from += wipeBytes
		s = pause(s)
	}
	return s
}
