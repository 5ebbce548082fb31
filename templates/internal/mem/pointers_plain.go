//mmgen:file hasPointers

// This layer gives C the plain pointers of malloc and free.
//
// A pointer leads into an ordinary block, which has a holder like any other. Since free is given
// only the pointer, much of the work of this layer is in getting from a pointer back to its handle.
//
// {hasSlabs} A large pointer has a block to itself. A small one is a cell of a slab, which is a block that several
// {hasSlabs} pointers of one task share. Nothing about either is kept in the arena, where an overrun could reach it.
// {!hasSlabs} Each pointer has a block to itself, and a tag in the 8 bytes before it that names the handle.
//
// These invariants hold whenever the lock is free:
//   - A block that a pointer leads into is pinned once by its holder, so its bytes stay where they are.
//   - An address passes for a pointer only if the tables agree. So a wrong one is refused, and harms nothing.

package mem

import "math/bits"

// A plain describes a pointer: the handle of its block, and which bytes of the arena it may use.
// A pointer that is refused has the zero plain.
type plain struct {
	handle   handle
	at, size offset
}

func (p plain) block() block { return p.handle.place().block() }
func (p plain) holder() Task { return p.handle.at().holding.task().task() }

func pointerTo(at offset) *byte { return bufferAt[byte](arenaAddress(at)) }

// allocPlain gives t a pointer. It makes room, waits and fails as Alloc does.
func (t Task) allocPlain(size int, w Wait) (*byte, error) {
	return t.allocPlainAligned(size, granule, w)
}

// allocPlainAligned is allocPlain for any alignment that AllocAligned takes.
func (t Task) allocPlainAligned(size, align int, w Wait) (*byte, error) {
	shift := alignShift(0)
	if align > granule {
		s := lock()
		usesAllocAligned = true
		unlock(s)
		shift = alignShift(bits.Len(uint(align-1) / granule))
	}
	if !validPlain(size, align) {
		s := lock()
		err := t.errOrTaskEnded(ErrSize)
		unlock(s)
		return nil, err
	}
	return t.allocPointer(offset(size), shift, w)
}

// validPlain reports whether align is a power of two, and an idle heap would hold such a pointer wherever the arena starts.
func validPlain(size, align int) bool {
	if !validSize(size) || align <= 0 || align&(align-1) != 0 {
		return false
	}
	if hasSlabs {
		return max(size, pageBytes) <= largestBlock-max(align-granule, 0)
	}
	lead := max(align, tagBytes)
	return lead <= largestBlock && size <= largestBlock-lead-(lead-granule)
}

// allocPointer is allocPlain for a request that is valid.
func (t Task) allocPointer(size offset, align alignShift, w Wait) (*byte, error) {
	if hasSlabs && cellFor(size, align) != 0 {
		return t.allocCell(cellFor(size, align), align, w)
	}
	bytes := blockFor(size, align)
	b := t.blockAtHand(bytes, align)
	if b == 0 {
		var err error
		b, err = t.allocSlowly(int(bytes), align, w)
		if err != nil {
			return nil, err
		}
	}
	return orTaskEnded(t.pointInto(b, 0))
}

func orTaskEnded(p *byte) (*byte, error) {
	if p == nil {
		return nil, ErrTask
	}
	return p, nil
}

// blockFor returns the size of the block for a pointer that has one to itself.
func blockFor(size offset, align alignShift) offset {
	if hasSlabs {
		return max(size, pageBytes)
	}
	return align.bytes() + size // The tag is in the bytes before the pointer.
}

// blockAtHand gives t a block if the heap's quick path has one, and otherwise returns zero.
func (t Task) blockAtHand(size offset, align alignShift) (b Buf) {
	s := enterQuickly()
	var gap block
	if firstFit {
		s, gap = lowestGap(s, blockBytes(size))
	} else {
		gap, _ = findGap(blockBytes(size))
	}
	if t.mayAsk() && t.canAllocQuickly(size) && gap.fits(blockBytes(size), align.bytes()) {
		b = gap.newBlock(size, align, t.slot()).buf()
	}
	leaveQuickly(s)
	return b
}

// pointInto pins a new block of t's, and returns the pointer into it.
// {hasSlabs} If cell is not zero, the block becomes a slab, and the pointer is its first cell, of that size.
// It returns nil if t has ended. The block is then a leak of t's, and is dealt with as one.
func (t Task) pointInto(b Buf, cell offset) *byte {
	s := enter()
	s = t.beforePin(s, b)
	if !t.alive() {
		leave(s)
		return nil
	}
	h := handle(b)
	h.addPin(&h.at().holding, onePin)
	at := h.place().block().at().start
	if hasSlabs {
		*pageAt(at) = handleRef(h)
		if cell != 0 {
			t.openSlab(h, cell)
		}
	} else {
		at = h.putTag()
	}
	leave(s)
	return pointerTo(at)
}

// findPlain describes p. It refuses a pointer that it did not give out, or whose holder has ended.
func findPlain(p *byte) plain {
	at := arenaOffset(address(p))
	if at%granule != 0 || at == arenaSize || !System.alive() {
		return plain{}
	}
	var found plain
	if hasSlabs {
		found = findInPages(at)
	} else {
		found = findByTag(at)
	}
	if found.handle == 0 || !found.holder().alive() {
		return plain{}
	}
	return found
}

// plainSize returns the bytes that p may use, or zero if p is refused.
func plainSize(p *byte) int {
	s := lock()
	size := findPlain(p).size
	unlock(s)
	return int(size)
}

// freePlain frees p. It returns ErrStale if p is from elsewhere, points into the middle of an
// allocation, is free already, or belongs to a task that has ended.
func freePlain(p *byte) error {
	s := enter()
	if hasWipe && hasSlabs {
		s = wipeCell(s, p)
	}
	found := findPlain(p)
	if found.handle == 0 {
		leave(s)
		return ErrStale
	}
	if hasSlabs && found.isCell() {
		slab := slab(found.block())
		slab.freeCell(found.at, found.size)
		if !slab.isEmpty() {
			leave(s)
			return nil
		}
		slab.close()
	} else if hasSlabs {
		*pageAt(found.at) = 0
	}
	holder, b := found.holder(), found.handle.buf()
	leave(s)
	err := holder.Release(b)
	if err != nil {
		return ErrStale // Meanwhile its task has ended, or another call has freed it.
	}
	return nil
}

// freeBytes returns the bytes of the arena that nothing uses.
func freeBytes() int {
	s := lock()
	free := m.heap.free + holeBytes()
	unlock(s)
	return int(free)
}

// largestPlain returns the size of the largest pointer that t can get without reclaiming, given the largest gap.
//
//mmgen:if hasHeapStats
func (t Task) largestPlain(gap int) int {
	s := lock()
	if m.heap.unusedBlocks == 0 || m.heap.unusedHandles == handleCount {
		gap = 0
	}
	largest := 0
	if hasSlabs {
		if gap >= pageBytes {
			largest = gap
		}
		if t.alive() {
			largest = max(largest, int(t.slot().rack().widestCell()))
		}
	} else {
		largest = max(gap-canaryBytes-tagBytes, 0)
	}
	unlock(s)
	return largest
}
