//mmgen:file hasSlabs

package mem

// anyRoom is the room of a page whose holes have not been measured since they last grew. It makes a scan look there.
const anyRoom = 255

// A holeScan looks through a task's slabs for a hole that a cell fits in. It finds the lowest such hole,
// so that the higher slabs tend to empty and be freed.
type holeScan struct {
	page    offset // the page that it has got to
	at      offset // how far it has looked in that page's slab
	widest  offset // the widest hole so far in that slab
	changes uint32 // slabs.changes when it came to that slab
	inSlab  bool
}

func (c *holeScan) done() bool { return c.page >= slabs.top }

// step does one section's worth of the scan: it passes some pages, and looks at one hole.
// If that hole holds size bytes, it returns where the hole starts.
//
//go:noinline
func (c *holeScan) step(t taskIndex, size offset) (hole offset, found bool) {
	if !c.inSlab {
		c.findPageWithRoom(size)
	}
	if !c.inSlab {
		return 0, false
	}
	p := pageAt(c.page)
	if p.cells == 0 || handle(p.handle).at().holding.task() != t {
		c.leavePage()
		return 0, false
	}
	slab := handle(p.handle).place().block().at()
	from := slab.start
	if c.at != 0 || cellAt(from) {
		from = nextHole(min(max(c.at, from)+granule, slab.end), slab.end)
	}
	to := nextCell(from, min(from+size, slab.end))
	if to-from == size {
		return from, true
	}
	c.at, c.widest = to, max(c.widest, to-from)
	if to == slab.end {
		if c.changes == slabs.changes {
			p.room = uint8(c.widest / granule)
		}
		c.leavePage()
	}
	return 0, false
}

// findPageWithRoom passes a few pages, and stops at one whose slab may have a hole of that size.
func (c *holeScan) findPageWithRoom(size offset) {
	for end := min(c.page+12*pageBytes, slabs.top); c.page < end; c.page += pageBytes {
		if offset(pageAt(c.page).room) >= size/granule {
			c.inSlab, c.at, c.widest, c.changes = true, 0, 0, slabs.changes
			return
		}
	}
}

func (c *holeScan) leavePage() {
	c.page += pageBytes
	c.inSlab = false
}

// makeCell makes a cell in a hole of the slab that starts in a page.
func makeCell(page, hole, size offset) {
	pageAt(page).cells++
	flipCell(hole, size)
}

// allocCell is allocPlain for a small size. It tries the holes in t's slabs, and then asks the heap.
func (t Task) allocCell(size offset, w Wait) (*byte, error) {
	var scan holeScan
	s := enter()
	for t.alive() && !scan.done() {
		hole, found := scan.step(t.slot(), roundUp(size))
		if found {
			makeCell(scan.page, hole, roundUp(size))
			leave(s)
			return pointerTo(hole), nil
		}
		s = pause(s)
	}
	leave(s)

	c := call{task: t, wait: w}
	c.startClock()
	s = enter()
	r := request{size: size + tagBytes, cell: uint8(roundUp(size) / granule)}
	result, err := handle(0), t.errIfCannotAlloc(int(r.size))
	if err == 0 {
		s, result, err = c.obtain(s, &r)
	}
	if err != 0 {
		return nil, c.conclude(s, &r, err)
	}
	if result >= handleCount { // This is a cell from takeHole, and not a handle.
		return pointerTo(offset(result-handleCount) * granule), c.conclude(s, &r, 0)
	}
	b := result.buf()
	return t.pointInto(b, tagBytes, roundUp(size), c.conclude(s, &r, 0))
}

// makeRoomForCell is makeRoom for a request that a cell would serve. It finds a hole, or else makes
// room for a new slab, or else for a small block. It changes r to ask for whichever that is.
func (w *search) makeRoomForCell(s lockState, r *request) (lockState, errorCode) {
	cell := offset(r.cell) * granule
	// Only a sleeper's request needs this scan. For any other, allocCell has just made one.
	var scan holeScan
	for w.client != 0 && !w.stopped() && !scan.done() {
		hole, found := scan.step(r.task, cell)
		if found {
			r.hole = hole + 1
			return s, 0
		}
		s = w.pause(s)
	}

	// The slab's size is a multiple of the cell's, so that cells of one size fill it exactly.
	r.size = (pageBytes + cell - 1) / cell * cell
	s, err := w.makeRoom(s, r)
	if err == 0 {
		r.stretchOver(w.gap)
		return s, 0
	}

	r.size = cell + tagBytes
	s, allowed := w.mayMakeSmallBlock(s)
	if !allowed && r.mistake() == 0 {
		return s, ErrNoMemory
	}
	s, err = w.makeRoom(s, r)
	if err == ErrLimit {
		err = ErrNoMemory // This may be waited on, since a hole needs no entry in any table.
	}
	return s, err
}

// stretchOver makes a new slab take all of a gap, if the rest would be too short for another slab.
func (r *request) stretchOver(gap block) {
	size := r.size
	r.size = gap.gap()
	if r.size >= 2*pageBytes || r.isOverQuota() {
		r.size = size
	}
}

// mayMakeSmallBlock reports whether blocks shorter than a page take up less than an eighth of the table of blocks.
// Without that limit, small pointers made while the heap was full could use up the table for good.
func (w *search) mayMakeSmallBlock(s lockState) (lockState, bool) {
	small := 0
	for b := block(chunkSlots); b < blockSlots; b++ {
		if b%8 == 0 {
			s = w.pause(s)
		}
		if b.inArena() && b.bytes() < pageBytes {
			small++
		}
	}
	return w.pause(s), small < (blockSlots-chunkSlots)/8
}

// takeHole serves r from the hole that a search has just found. The result is not a real handle:
// it is handleCount plus the number of the cell's first granule.
func (r *request) takeHole() handle {
	at := r.hole - 1
	makeCell(slabOf(at).place().block().at().start, at, offset(r.cell)*granule)
	return handleCount + handle(at/granule)
}

// openSlab makes a slab of a pinned block, with one cell at its start.
func (h handle) openSlab(size offset) {
	at := h.place().block().at().start
	*pageAt(at) = page{handleRef(h), 1, anyRoom}
	slabs.top = max(slabs.top, at+1)
	flipCell(at, size)
}

func (p plain) isCell() bool { return p.size != 0 && cellAt(p.at) }

// resizeCell gives the cell at p another size in place, or frees it if the size is zero. It lets go of the lock.
// If any cell changes while it pauses, it looks p up again.
//
//go:noinline
func resizeCell(s lockState, p *byte, cell plain, size offset) errorCode {
	for cell.isCell() {
		changes := slabs.changes
		s = pause(s) // Finding the cell has taken up a section.
		if changes == slabs.changes && cell.holder.alive() {
			if !hasWipe || cell.size <= size+wipeBytes {
				return cell.setCell(s, size)
			}
			cell.moveEnd(cell.size - wipeBytes) // It is wiped a piece at a time.
		}
		s = pause(s)
		cell = findPlain(p)
	}
	leave(s)
	return ErrStale
}

// setCell is the last section of resizeCell. If it frees a slab's last cell, it frees the slab too. It lets go of the lock.
func (p plain) setCell(s lockState, size offset) errorCode {
	slab := handle(p.buf).place().block().at()
	if size > p.size && !p.canGrowTo(size, slab.end) {
		leave(s)
		return ErrNoMemory
	}
	p.moveEnd(size)
	page := pageAt(slab.start)
	page.room = anyRoom
	if size == 0 {
		page.cells--
	}
	if page.cells != 0 {
		p.holder.offerHoles()
		leave(s)
		return 0
	}
	page.handle, page.room = 0, 0
	leave(s)
	_ = p.holder.Release(p.buf) // If its task has ended meanwhile, the block is a leak like any other.
	return 0
}

func (p plain) canGrowTo(size, slabEnd offset) bool {
	end := p.at + size
	return size <= largestCell && end <= slabEnd && nextCell(p.at+p.size, end) == end
}

// offerHoles has the sleepers tried again after a slab of t's has gained a hole.
// Only a request in t's name could use the hole, so it does nothing unless one may be asleep.
func (t Task) offerHoles() {
	if firstSleeper() != 0 && (t == System || t.slot().sleeps()) {
		retrySleepers()
	}
}

// moveEnd changes the marks of a cell to those of a new size. A size of zero removes the cell.
func (p plain) moveEnd(size offset) {
	if hasWipe && size < p.size {
		clear(arenaBytes(p.at+size, p.size-size))
	}
	flipCell(p.at, p.size)
	if size != 0 {
		flipCell(p.at, size)
	}
	slabs.changes++
}

// abandonPaged takes one step of abandon for a slab or a large pointer whose holder has ended.
// Each cell is reported as a leak of its own, so the emptied slab is not reported.
//
//go:noinline
func (h handle) abandonPaged(s lockState, count *uint32) lockState {
	slab, t := h.place().block().at(), h.at().holding.task()
	p := pageAt(slab.start)
	switch {
	case p.cells != 0:
		at := nextCell(slab.start, slab.end)
		size := cellSize(at)
		p.cells--
		p.room = anyRoom
		flipCell(at, size)
		*count++
		if hasHeapStats {
			countLeak(size)
		}
		return reportLeak(s, Leak{t.task(), h.buf(), 0, int(size)})
	case p.room == 0:
		*p = page{} // A large pointer becomes an ordinary block, which the next step abandons.
		return s
	}
	if hasWipe {
		b := h.buf()
		s = b.wipeLeaked(s, t)
		if !b.leakedBy(t) {
			return s
		}
	}
	*p = page{}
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
