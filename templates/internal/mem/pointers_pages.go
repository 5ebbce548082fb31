//mmgen:file hasSlabs

package mem

import "math/bits"

// A small pointer is a cell of a slab. A slab is a block that holds several cells, all of one task, and a
// hole is a run of free bytes in a slab. Nothing about cells is kept in the arena, where an overrun could reach it.
//
// To find a pointer's block, the arena is divided into pages. A large pointer is one that is too large for a cell.
// Its block is at least a page long, and so is a slab. So at most one of these starts in any page, and the page names it.
const (
	pageCount   = (arenaSize + pageBytes - 1) / pageBytes
	largestCell = pageBytes - granule
)

// A page names the slab or the large pointer that starts in it, if there is one.
type page struct {
	handle handleRef
	cells  uint8 // how many cells the slab has
	room   uint8 // no hole in the slab has more granules than this; zero for a large pointer
}

// The slabTable is all the bookkeeping of slabs and large pointers.
type slabTable struct {
	changes uint32 // counts the cells that were freed or resized
	top     offset // no slab has started at or above this
	pages   [pageCount]page
	marks   [arenaSize/markedBytes + 1]marks
}

// A marks has two bits for each of 32 granules. One says that a cell starts at the granule,
// and the other that a cell ends just before it.
type marks struct{ starts, ends uint32 }

const markedBytes = 32 * granule

//go:nobounds
func pageAt(at offset) *page { return &slabs.pages[at/pageBytes] }

// isPaged reports whether h, which is in use, is a slab or a large pointer.
func (h handle) isPaged() bool { return handle(pageAt(h.place().block().at().start).handle) == h }

//go:nobounds
func marksAt(at offset) *marks { return &slabs.marks[at/markedBytes] }

func markOf(at offset) uint32 { return 1 << (at / granule % 32) }

func cellAt(at offset) bool { return marksAt(at).starts&markOf(at) != 0 }

// flipCell sets the two marks of a new cell, or clears those of an existing one.
func flipCell(at, size offset) {
	marksAt(at).starts ^= markOf(at)
	marksAt(at + size).ends ^= markOf(at + size)
}

// seek returns the offset of the first granule, from at onwards, whose bit is set in the word that pick
// returns. If there is none before limit, it returns limit.
//
//go:inline
func seek(at, limit offset, pick func(*marks) uint32) offset {
	found := pick(marksAt(at)) & -markOf(at)
	for at &^= markedBytes - 1; found == 0; found = pick(marksAt(at)) {
		at += markedBytes
		if at > limit {
			return limit
		}
	}
	return min(at+offset(lowestBit32(found))*granule, limit)
}

func nextCell(at, limit offset) offset {
	return seek(at, limit, func(w *marks) uint32 { return w.starts })
}

func nextHole(at, limit offset) offset {
	return seek(at, limit, func(w *marks) uint32 { return w.ends &^ w.starts })
}

func cellSize(at offset) offset {
	return seek(at+granule, arenaSize, func(w *marks) uint32 { return w.ends }) - at
}

// findInPages returns the handle and size of a cell or a large pointer that starts at an offset.
func findInPages(at offset) (handle, offset) {
	if cellAt(at) {
		return slabOf(at), cellSize(at)
	}
	p := pageAt(at)
	h, isSlab := handle(p.handle), p.room != 0 || p.cells != 0
	if h == 0 || isSlab || h.place().block().at().start != at {
		return 0, 0
	}
	return h, h.size()
}

// slabOf returns the slab that an offset lies in. A slab is shorter than two pages, so the loop is short.
func slabOf(at offset) handle {
	for below := at; ; below -= pageBytes {
		h := handle(pageAt(below).handle)
		if h != 0 && h.place().block().at().start <= at {
			return h
		}
	}
}

// checkPages checks each page against its block, and that the marks show as many cells as the pages count.
func (c *checker) checkPages() {
	cells := uint32(0)
	for at := offset(0); at < arenaSize && !c.failed(); at += pageBytes {
		c.checkPage(at)
		cells += uint32(pageAt(at).cells)
		c.next()
	}
	ends := cells
	for i := range slabs.marks {
		cells -= uint32(bits.OnesCount32(slabs.marks[i].starts))
		ends -= uint32(bits.OnesCount32(slabs.marks[i].ends))
		c.next()
	}
	c.total(cells == 0 && ends == 0, badPage)
}

func (c *checker) checkPage(at offset) {
	h := handle(pageAt(at).handle)
	if h == 0 {
		return
	}
	c.expect(h < handleCount && h.at().holding.pinned() && !h.place().inPool(), badPage)
	if !c.failed() {
		b := h.place().block()
		c.expect(b.at().start-at < pageBytes && b.bytes() >= pageBytes, badPage)
	}
}
