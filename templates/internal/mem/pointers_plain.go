//mmgen:file hasPointers

// This layer gives C the plain pointers of malloc and free.
//
// A pointer leads into an ordinary block, which has a holder like any other. Since free is given
// only the pointer, much of the work of this layer is in getting from a pointer back to its handle.
//
// {hasSlabs} A large pointer has a block to itself. A small one is a cell of a slab, which is a block that several
// {hasSlabs} pointers of one task lie in. Nothing about either is kept in the arena, where an overrun could reach it.
// {!hasSlabs} Each pointer has a block to itself, and a tag in the 8 bytes before it that names the handle.
//
// These invariants hold whenever the lock is free:
//   - A block that a pointer leads into is pinned once by its holder, so its bytes stay where they are.
//   - An address passes for a pointer only if the tables agree. So a wrong one is refused, and harms nothing.

package mem

// A plain describes a pointer: the handle of its block, and which bytes of the arena it may use.
// A pointer that is refused has the zero plain.
type plain struct {
	handle   handle
	at, size offset
}

func (p plain) block() block    { return p.handle.place().block() }
func (p plain) task() taskIndex { return p.handle.at().holding.task() }
func (p plain) holder() Task    { return p.task().task() }

func pointerTo(at offset) *byte { return bufferAt[byte](arenaAddress(at)) }

// findPlain describes p. It refuses a pointer that it did not give out, or whose holder has ended.
//
//go:inline
func findPlain(p *byte) plain {
	at := arenaOffset(address(p))
	h := handleAt(at)
	switch {
	case h == 0:
		return plain{}
	case hasSlabs && edgeMark.isAt(at):
		return plain{h, at, slab(h.place().block()).endOf(at) - at}
	}
	return plain{h, at, h.place().block().at().start + h.size() - at}
}

// handleAt returns the handle of the block that a pointer leads into, or zero if the pointer is refused.
func handleAt(at offset) (h handle) {
	if at%granule != 0 || at == arenaSize || !System.alive() {
		return 0
	}
	if hasSlabs {
		h = findInPages(at)
	} else {
		h = findByTag(at)
	}
	if h == 0 || !h.at().holding.task().task().alive() {
		return 0
	}
	return h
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
	if hasWipe {
		s = wipePlain(s, p, 0)
	}
	found := findPlain(p)
	switch {
	case found.handle == 0:
		leave(s)
		return ErrStale
	case hasSlabs && found.isCell():
		s = found.freeCell(s)
	case hasSlabs:
		found.handle.removeFromPages()
		found.handle.freeBlock()
	default:
		*tagBefore(found.at) = 0
		found.handle.freeBlock()
	}
	leave(s)
	return nil
}

// freeBlock frees a block that no pointer leads into any more.
func (h handle) freeBlock() {
	h.beforeFree(h.at().holding.task(), onePin)
	h.release()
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
