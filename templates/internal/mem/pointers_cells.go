//mmgen:file hasSlabs

package mem

// anyRoom is a page's room when its holes have not been measured since a free.
const anyRoom = 255

// A comb looks through a task's slabs for the lowest hole that holds a cell, so that the higher ones can drain.
type comb struct {
	page    offset // where it has got to
	at      offset // where it has got to in that page's slab; zero on its way to one, and 1 at its start
	widest  offset // hole so far in that slab
	changes uint32 // slabs.changes when it came to that slab
}

func (c comb) done() bool { return c.page >= slabs.top }

// step passes some pages, or one hole. If that hole fits, it makes the cell.
//
//go:noinline
func (c *comb) step(t taskIndex, size offset) (cell offset, made bool) {
	if c.at == 0 {
		for end := min(c.page+12*pageBytes, slabs.top); c.page < end; c.page += pageBytes {
			if offset(pageAt(c.page).room) >= size/granule {
				c.at, c.widest, c.changes = 1, 0, slabs.changes
				break
			}
		}
		return 0, false
	}
	p := pageAt(c.page)
	if h := handle(p.handle); p.cells != 0 && h.at().holding.task() == t {
		slab := h.place().block().at()
		from := slab.start
		if c.at != 1 || cellAt(from) {
			from = nextHole(min(max(c.at, from)+granule, slab.end), slab.end)
		}
		to := nextCell(from, min(from+size, slab.end))
		if to-from == size {
			p.cells++
			flipCell(from, size)
			return from, true
		}
		if c.at, c.widest = to, max(c.widest, to-from); to != slab.end {
			return 0, false
		}
		if c.changes == slabs.changes {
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
	asked := want{size: size + tagBytes, cell: uint8(span(size) / granule)}
	if c.done() && m.heap.quick != 0 {
		asked.stage = stageCombed
	}
	b, err := t.obtain(s, asked, patience{wait: w}, wrong)
	if handle(b) >= handleCount {
		return pointerTo(offset(b-handleCount) * granule), nil
	}
	return t.pointInto(b, tagBytes, span(size), err)
}

// A cellStage is how far an attempt has got for a want that a cell would serve.
type cellStage uint8

const (
	stageCombing  cellStage = iota
	stageCombed             // no slab has a hole for it
	stageCounting           // there is no room for a new one, so it counts the small blocks
	stageSlab               // it wants a new slab, a whole number of such cells long
	stageTag                // it wants a small block, with a tag
)

// planCell is plan for the stages that want no heap. An attempt's result for a cell is its granule, counted from handleCount.
//
//go:noinline
func (a *attempt) planCell() {
	size, t := offset(a.cell)*granule, a.task.slot()
	switch a.stage {
	case stageCombing:
		if at, made := a.comb.step(t, size); made {
			a.end(handleCount+handle(at/granule), 0)
		} else if a.comb.done() {
			a.stage = stageCombed
		}
	case stageCombed:
		if a.stage, a.size = stageSlab, (pageBytes+size-1)/size*size; hasQuotas && !t.affords(a.size) {
			a.forgoSlab()
		}
	default:
		a.countSmallBlocks()
	}
}

//go:noinline
func (a *attempt) forgoSlab() {
	a.stage, a.size = stageCounting, offset(a.cell)*granule+tagBytes
	a.counted, a.small, a.looked, a.failed, a.job = chunkSlots, 0, false, false, 0
	if hasQuotas && !a.task.slot().affords(a.size) {
		a.end(0, ErrQuota)
	}
}

// countSmallBlocks leaves seven eighths of the table to the others, so that a spell of a full heap cannot use it up for good.
func (a *attempt) countSmallBlocks() {
	for end := min(a.counted+8, blockSlots); a.counted < end; a.counted++ {
		if a.counted.inArena() && a.counted.bytes() < pageBytes {
			a.small++
		}
	}
	switch {
	case a.small >= (blockSlots-chunkSlots)/8:
		a.end(0, ErrNoMemory)
	case a.counted == blockSlots:
		a.stage = stageTag
	}
}

// slabIn returns the size of a slab in a gap. It takes all of one whose rest would be too short for another.
func (a *attempt) slabIn(gap block) offset {
	if gap.gap() < 2*pageBytes && (!hasQuotas || a.task.slot().affords(gap.gap())) {
		return gap.gap()
	}
	return a.size
}

// openSlab makes a slab of a pinned block, with one cell at its start.
func (h handle) openSlab(size offset) {
	at := h.place().block().at().start
	*pageAt(at) = page{handleRef(h), 1, anyRoom}
	slabs.top = max(slabs.top, at+1)
	flipCell(at, size)
}

func (p plain) isCell() bool { return p.size != 0 && cellAt(p.at) }

// resizeCell gives a cell a size where it is, which for zero frees it. The slab goes with its last cell.
// It lets go of the lock.
//
//go:noinline
func resizeCell(s lockState, p *byte, cell plain, size offset) errorCode {
	for cell.isCell() {
		changes := slabs.changes
		if s = pause(s); changes == slabs.changes && cell.holder.alive() { // finding it has taken a section
			if !hasWipe || cell.size <= size+wipeBytes {
				return cell.setCell(s, size)
			}
			cell.moveEnd(cell.size - wipeBytes)
		}
		s = pause(s)
		cell = findPlain(p)
	}
	leave(s)
	return ErrStale
}

func (p plain) setCell(s lockState, size offset) errorCode {
	slab, end := handle(p.buf).place().block().at(), p.at+size
	if size > p.size && (size > largestCell || end > slab.end || nextCell(p.at+p.size, end) != end) {
		leave(s)
		return ErrNoMemory
	}
	p.moveEnd(size)
	page := pageAt(slab.start)
	if page.room = anyRoom; size == 0 {
		page.cells--
	}
	if page.cells != 0 {
		leave(p.holder.offerHoles(s))
		return 0
	}
	page.handle, page.room = 0, 0
	leave(s)
	_ = p.holder.Release(p.buf) // if its task has ended meanwhile, it is garbage
	return 0
}

// offerHoles is for a new hole in a slab of t's, which only a call for t can use.
func (t Task) offerHoles(s lockState) lockState {
	if firstSleeper() == 0 || t != System && t.slot().waiter().requests == 0 {
		return s
	}
	callRound()
	return wakeServer(pause(s))
}

func (p plain) moveEnd(size offset) {
	if hasWipe && size < p.size {
		clear(arenaBytes(p.at+size, p.size-size))
	}
	if flipCell(p.at, p.size); size != 0 {
		flipCell(p.at, size)
	}
	slabs.changes++
}

// abandonPaged is abandon for a slab or a large pointer. Each cell is a leak of its own, and the slab is none.
//
//go:noinline
func (h handle) abandonPaged(s lockState, count *uint32) lockState {
	slab, t := h.place().block().at(), h.at().holding.task()
	switch p := pageAt(slab.start); {
	case p.cells != 0:
		at := nextCell(slab.start, slab.end)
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
