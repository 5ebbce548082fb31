//mmgen:file hasSlabs

package mem

// anyRoom is a page's room when its holes have not been measured since a free.
const anyRoom = 255

// A comb looks through a task's slabs for the lowest hole that holds a cell, so that the higher ones can drain.
type comb struct {
	page   offset // where it has got to
	at     offset // one past where it has got to in that page's slab, or zero
	widest offset // hole so far in that slab
	frees  uint32 // slabs.frees when it came to that slab
}

func (c comb) done() bool { return c.page >= arenaSize }

// step passes some pages, or one hole. If that hole fits, it makes the cell.
//
//go:noinline
func (c *comb) step(t taskIndex, size offset) (cell offset, made bool) {
	if c.at == 0 {
		for end := min(c.page+12*pageBytes, arenaSize); c.page < end; c.page += pageBytes {
			if offset(pageAt(c.page).room) >= size/granule {
				c.at, c.widest, c.frees = 1, 0, slabs.frees
				break
			}
		}
		return 0, false
	}
	p := pageAt(c.page)
	if h := handle(p.handle); p.cells != 0 && h.at().holding.task() == t {
		slab := h.place().block().at()
		from := inCell.seek(false, max(c.at-1, slab.start), slab.end)
		to := inCell.seek(true, from, min(from+size, slab.end))
		if to-from == size {
			p.cells++
			flipCell(from, size)
			return from, true
		}
		if c.at, c.widest = to+1, max(c.widest, to-from); to != slab.end {
			return 0, false
		}
		if c.frees == slabs.frees {
			p.room = uint8(c.widest / granule)
		}
	}
	c.page, c.at = c.page+pageBytes, 0
	return 0, false
}

// allocCell is allocPlain for a small size.
func (t Task) allocCell(size offset, w Wait) (*byte, error) {
	var c comb
	s := lock()
	for ; !c.done() && t.alive() && m.heap.quick != 0; s = lock() {
		at, made := c.step(t.slot(), span(size))
		if unlock(s); made {
			return pointerTo(at), nil
		}
	}
	wrong := t.unless(0)
	if wrong == 0 && !validSize(int(size+tagBytes)) {
		wrong = ErrSize
	}
	b, err := t.obtain(s, want{size: size + tagBytes, cell: uint8(span(size) / granule)}, patience{wait: w}, wrong)
	switch {
	case err != nil:
		return nil, err
	case handle(b) >= handleCount:
		return pointerTo(offset(b-handleCount) * granule), nil
	}
	return t.pointInto(b, tagBytes, nil)
}

// planCell is the first part of plan for a want that a cell would serve. If no slab has a hole
// for it, it wants a new slab, a whole number of such cells long.
// An attempt's result for a cell is its granule, counted from handleCount.
//
//go:noinline
func (a *attempt) planCell() {
	size, t := offset(a.cell)*granule, a.task.slot()
	at, made := a.comb.step(t, size)
	switch slab := (pageBytes + size - 1) / size * size; {
	case made:
		a.end(handleCount+handle(at/granule), 0)
	case !a.comb.done():
	case !hasQuotas || t.affords(slab):
		a.tagged, a.size = a.size, slab
	default:
		a.forgoSlab()
	}
}

// forgoSlab makes a want just a block with a tag, since no slab is to be had.
//
//go:noinline
func (a *attempt) forgoSlab() {
	if a.tagged != 0 {
		a.size = a.tagged
	}
	a.tagged, a.looked, a.failed, a.job = 0, false, false, 0
	if hasQuotas && !a.task.slot().affords(a.size) {
		a.end(0, ErrQuota)
	}
}

// openSlab makes a slab of a pinned block, with one cell at its start.
func (h handle) openSlab(size offset) offset {
	at := h.place().block().at().start
	*pageAt(at) = page{handleRef(h), 1, anyRoom}
	flipCell(at, size)
	return at
}

// buildSlab serves a from a new slab. That takes all of a gap whose rest would be too short for another.
//
//go:noinline
func (a *attempt) buildSlab(gap block) {
	size, t := a.size, a.task.slot()
	if gap.gap() < 2*pageBytes && (!hasQuotas || t.affords(gap.gap())) {
		size = gap.gap()
	}
	h := gap.newBlock(size, 0, t)
	h.pin(&h.at().holding)
	a.end(handleCount+handle(h.openSlab(offset(a.cell)*granule)/granule), 0)
}

func (p plain) isCell() bool { return p.size != 0 && inCell.has(p.at) }

// resizeCell reports whether the cell could be given a size where it is. It lets go of the lock.
func resizeCell(s lockState, p *byte, cell plain, size offset) bool {
	if size = span(size); size <= cell.size {
		return cutCell(s, p, cell, size) == nil
	}
	end := cell.at + size
	fits := size <= largestCell && end <= handle(cell.buf).place().block().at().end && inCell.seek(true, cell.at+cell.size, end) == end
	if fits {
		flip(cell.at+cell.size, end)
	}
	leave(s)
	return fits
}

// cutCell frees a cell from an offset on, and the slab with its last cell. It lets go of the lock.
//
//go:noinline
func cutCell(s lockState, p *byte, cell plain, size offset) error {
	for hasWipe && cell.isCell() && cell.size > size+wipeBytes {
		cell.cut(cell.size - wipeBytes)
		s = pause(s)
		cell = findPlain(p)
	}
	if !cell.isCell() || cell.size < size {
		leave(s)
		return ErrStale
	}
	slab := cell.cut(size)
	if slab.cells == 0 {
		*slab = page{}
		leave(s)
		_ = cell.holder.Release(cell.buf) // if its task has ended meanwhile, it is garbage
		return nil
	}
	// Only the slab's own task can use the hole.
	if firstSleeper() != 0 && (cell.holder == System || cell.holder.slot().waiter().requests != 0) {
		callRound()
		s = wakeServer(pause(s))
	}
	leave(s)
	return nil
}

// cut shortens a cell, or with size zero unmakes it. It returns the slab's page.
func (p plain) cut(size offset) *page {
	slab := pageAt(handle(p.buf).place().block().at().start)
	if hasWipe {
		clear(arenaBytes(p.at+size, min(p.size-size, wipeBytes)))
	}
	if size == 0 {
		slab.cells--
		flipCell(p.at, p.size)
	} else {
		flip(p.at+size, p.at+p.size)
	}
	slab.room = anyRoom
	slabs.frees++
	return slab
}

// abandonPaged is abandon for a slab or a large pointer. Each cell is a leak of its own, and the slab is none.
//
//go:noinline
func (h handle) abandonPaged(s lockState, count *uint32) lockState {
	slab, t := h.place().block().at(), h.at().holding.task()
	switch p := pageAt(slab.start); {
	case p.cells != 0:
		at := inCell.seek(true, slab.start, slab.end)
		size := cellSize(at)
		p.cells, p.room = p.cells-1, anyRoom
		flipCell(at, size)
		*count++
		if hasHeapStats {
			countLeak(size)
		}
		return report(s, Leak{t.task(), h.buf(), 0, int(size)})
	case p.room == 0:
		*p = page{}
		return s
	}
	if hasWipe {
		var whole bool
		if s, whole = h.buf().wipe(s, 0); !whole {
			return s
		}
	}
	*pageAt(slab.start) = page{}
	if hasQuotas {
		t.refund(h)
	}
	if hasCompaction {
		h.unanchor()
	}
	return h.forfeit(s)
}
