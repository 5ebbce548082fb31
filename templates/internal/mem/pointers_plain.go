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

func (p plain) block() block    { return p.handle.place().block() }
func (p plain) task() taskIndex { return p.handle.at().holding.task() }
func (p plain) holder() Task    { return p.task().task() }

func pointerTo(at offset) *byte { return bufferAt[byte](arenaAddress(at)) }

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

// searchForPointer is the slow path. It has a frame of its own, so that the quick path needs little stack.
//
//go:noinline
func (t Task) searchForPointer(size offset, align alignShift, w Wait) (*byte, error) {
	c := call{task: t, wait: w}
	c.startClock()
	for {
		p, err := c.askForBlock(size, align)
		if hasSlabs && err == 0 && cellFor(size, align) != 0 {
			t.openSlab(p, cellFor(size, align))
		}
		if !hasSlabs || err != ErrStale {
			return p, err.orNil()
		}
		p = t.takeHole(cellFor(size, align), align) // Another call may have taken it first.
		if p != nil {
			return p, nil
		}
	}
}

// askForBlock gets a block for a pointer, and returns the pointer into it.
// {hasSlabs} For a cell that is to be a new slab. If there is no room for one of the usual size, a shorter one will do, and that
// {hasSlabs} is what it waits for. The wait ends with ErrStale as soon as a hole in an old slab would serve.
func (c *call) askForBlock(size offset, align alignShift) (p *byte, _ errorCode) {
	s := enter()
	err := c.task.errIfMayNotAsk()
	if err != 0 {
		leave(s)
		return nil, err
	}
	r := request{size: blockFor(size, align), align: align, task: c.task.slot()}
	//mmgen:if hasSlabs
	cell := cellFor(size, align)
	if hasSlabs && cell != 0 {
		r.size = slabFor(cell)
	}
	s, h, err := c.allocateBlock(s, &r)
	if hasSlabs && cell != 0 && (err == ErrNoMemory || hasQuotas && err == ErrQuota) {
		r.size = blockFor(cell, align)
		s, h, err = c.allocateBlock(s, &r)
		r.cell = uint8(cell / granule)
	}
	if err == ErrNoMemory && c.maySleep() {
		s, h, err = c.sleepUntilServed(s, &r)
		if err == 0 {
			s = c.task.beforePin(s, h.buf()) // The block may have begun to move before its task woke.
			err = c.task.errIfEnded()
		}
	}
	if err == 0 {
		p = h.pointInto()
	}
	_ = c.conclude(s, &r, err)
	return p, err
}

// allocateBlock serves r if that can be done without sleeping.
//
//go:inline
func (c *call) allocateBlock(s lockState, r *request) (lockState, handle, errorCode) {
	if hasSlabs && nothingToReclaim() {
		return c.takeLowestGap(s, r)
	}
	return c.allocate(s, r)
}

// nothingToReclaim reports whether the heap holds only the pointers of live tasks, and no sleeper has a claim on it.
// So it is in a firmware that uses the heap only through malloc.
//
//mmgen:if hasSlabs
func nothingToReclaim() bool {
	return slabs.pagedBytes+m.heap.free == arenaSize && firstSleeper() == 0 && (!hasGarbageFree || !garbage())
}

// takeLowestGap is the whole search when there is nothing to reclaim. The remedies could do no more,
// and they would walk over every block, and need twice the stack.
//
//mmgen:if hasSlabs
//go:noinline
func (c *call) takeLowestGap(s lockState, r *request) (lockState, handle, errorCode) {
	for pass := 1; ; pass++ {
		scan := newGapScan(blockBytes(r.size))
		for n := 0; n < mostSteps && !scan.done(); n++ {
			scan.step(blockBytes(r.size), r.alignment())
			s = pause(s)
		}
		r.priority = r.task.waiter().priority
		err := c.task.errOrTaskEnded(r.obstacle(scan.best))
		if err == 0 {
			return s, r.serve(scan.best), 0
		}
		// If the scan did find a gap, then another task has taken it meanwhile.
		if err != ErrNoMemory || scan.best == 0 || pass == mostPasses {
			return s, 0, err
		}
		s = pause(s)
	}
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
