//mmgen:file hasSlabs

package mem

// To find a pointer's block, the arena is divided into pages, and a table has a handle for each page.
// A slab is named by every page whose last byte it covers. A large pointer is named only by the first
// such page, which is the one that it starts in. Both are at least a page long, so they have one.
const (
	pageBytes = 128
	pageCount = (arenaSize + pageBytes - 1) / pageBytes
)

// The slabTable is all the bookkeeping of slabs and large pointers.
type slabTable struct {
	pagedBytes offset // the sum of all slabs and large pointers
	holeBytes  offset // the sum of all holes
	records    [blockSlots - firstAllocBlock]slabRecord
	racks      [taskSlots - systemSlot]rack
	pages      [pageCount]handleRef
	marks      markTable
}

//go:nobounds
func pageAt(at offset) *handleRef { return &slabs.pages[at/pageBytes] }

// enterInPages makes a large pointer of a new block, and returns where it starts.
func (h handle) enterInPages() offset {
	b := h.place().block()
	slabs.pagedBytes += b.bytes()
	*pageAt(b.at().start) = handleRef(h)
	return b.at().start
}

// removeFromPages is the reverse of enterInPages.
func (h handle) removeFromPages() {
	b := h.place().block()
	slabs.pagedBytes -= b.bytes()
	*pageAt(b.at().start) = 0
}

// isPaged reports whether h, which is in use, is a slab or a large pointer.
func (h handle) isPaged() bool { return handle(*pageAt(h.place().block().at().start)) == h }

// startsAt reports whether h, which is from the table of pages, names a block that starts at an offset.
func (h handle) startsAt(at offset) bool { return h != 0 && h.place().block().at().start == at }

// isCell reports whether a pointer lies in a slab.
func (p plain) isCell() bool { return edgeMark.isAt(p.at) }

// findInPages returns the handle of the cell or the large pointer that starts at an offset, or zero if none does.
func findInPages(at offset) handle {
	h := handle(*pageAt(at))
	switch {
	case holeMark.isAt(at):
		return 0
	case edgeMark.isAt(at):
		return slabAround(at)
	case h.startsAt(at):
		return h
	}
	return 0
}

// slabAround returns the handle of the slab that a cell lies in.
func slabAround(cell offset) handle {
	h := handle(*pageAt(cell))
	if h == 0 || h.place().block().at().start > cell {
		return handle(*pageAt(cell - pageBytes)) // The slab ends within the cell's page.
	}
	return h
}

// setPages makes all of b's pages name a handle.
func (b slab) setPages(h handle) {
	// At most longestSlab/pageBytes + 1 passes.
	for last := b.start() | (pageBytes - 1); last < b.end(); last += pageBytes {
		*pageAt(last) = handleRef(h)
	}
}
