//mmgen:file hasSlabs

package mem

import "math/bits"

// Small pointers are cells of a slab: a block that holds several, all of one task. So they go
// when the sweep frees that block. Nothing about them is kept in the arena, where an overrun could reach it.
//
// A slab is at least a page long, and so is a pointer too large for a cell.
// At most one of these starts in any page, and the page names it.
const (
	pageCount   = (arenaSize + pageBytes - 1) / pageBytes
	largestCell = pageBytes - granule
)

type page struct {
	handle handleRef
	cells  uint8 // in the slab
	room   uint8 // granules: no hole in the slab is longer. Zero for a large pointer
}

type slabTable struct {
	changes uint32 // counts the cells that were freed or resized
	top     offset // no slab has started at or above this
	pages   [pageCount]page
	marks   [arenaSize/markedBytes + 1]marks
}

// marks has two bits for each of some granules: a cell starts there, and a cell ends just before.
type marks struct{ starts, ends uint32 }

const markedBytes = 32 * granule

//go:nobounds
func pageAt(at offset) *page { return &slabs.pages[at/pageBytes] }

// paged reports whether h, which is in use, is a slab or a large pointer.
func (h handle) paged() bool { return handle(pageAt(h.place().block().at().start).handle) == h }

//go:nobounds
func marksAt(at offset) *marks { return &slabs.marks[at/markedBytes] }

func markOf(at offset) uint32 { return 1 << (at / granule % 32) }

func cellAt(at offset) bool { return marksAt(at).starts&markOf(at) != 0 }

// flipCell makes a cell, or unmakes it.
func flipCell(at, size offset) {
	marksAt(at).starts ^= markOf(at)
	marksAt(at + size).ends ^= markOf(at + size)
}

// seek returns the first granule from at that pick has a bit for, or else limit.
//
//go:inline
func seek(at, limit offset, pick func(*marks) uint32) offset {
	found := pick(marksAt(at)) & -markOf(at)
	for at &^= markedBytes - 1; found == 0; found = pick(marksAt(at)) {
		if at += markedBytes; at > limit {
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
	h := handle(pageAt(at).handle)
	if !cellAt(at) {
		if h == 0 || pageAt(at).room != 0 || pageAt(at).cells != 0 || h.place().block().at().start != at {
			return 0, 0
		}
		return h, h.size()
	}
	// A slab is shorter than two pages.
	for below := at; h == 0 || h.place().block().at().start > at; h = handle(pageAt(below).handle) {
		below -= pageBytes
	}
	return h, cellSize(at)
}

// checkPages holds each page against its block, and the marks against the pages.
func (c *checker) checkPages() {
	cells := uint32(0)
	for at := offset(0); at < arenaSize && c.err == nil; at += pageBytes {
		if h := handle(pageAt(at).handle); h != 0 && c.expect(h < handleCount && h.at().holding.pinned() && !h.place().inPool(), badPage) {
			b := h.place().block()
			c.expect(b.at().start-at < pageBytes && b.bytes() >= pageBytes, badPage)
		}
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
