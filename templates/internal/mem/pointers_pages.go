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
	frees uint32 // of cells
	pages [pageCount]page
	marks [arenaSize/granule/32 + 1][2]uint32 // 32 granules of each plane
}

// A plane is a bitmap of the arena's granules.
type plane uint32

const (
	inCell    plane = 0
	inMidCell plane = 1 // not a cell's first
)

//go:nobounds
func pageAt(at offset) *page { return &slabs.pages[at/pageBytes] }

// paged reports whether h, which is in use, is a slab or a large pointer.
func (h handle) paged() bool { return handle(pageAt(h.place().block().at().start).handle) == h }

//go:nobounds
func (p plane) word(at offset) *uint32 { return &slabs.marks[at/granule/32][p] }

func (p plane) has(at offset) bool { return *p.word(at)>>(at/granule%32)&1 != 0 }

// seek returns the first granule from at that is marked, or is not, or else limit.
//
//go:noinline
func (p plane) seek(marked bool, at, limit offset) offset {
	for ; at < limit; at = at | (32*granule - 1) + 1 {
		w := *p.word(at)
		if !marked {
			w = ^w
		}
		if w >>= at / granule % 32; w != 0 {
			return min(at+offset(lowestBit32(w))*granule, limit)
		}
	}
	return limit
}

// flip turns over the marks from one granule up to another, in both planes.
//
//go:noinline
func flip(at, limit offset) {
	for ; at < limit; at = at | (32*granule - 1) + 1 {
		run := ^uint32(0) >> (32 - min((limit-at)/granule, 32)) << (at / granule % 32)
		*inCell.word(at) ^= run
		*inMidCell.word(at) ^= run
	}
}

// flipCell makes a cell of a slab, or unmakes it.
func flipCell(at, size offset) {
	flip(at, at+size)
	*inMidCell.word(at) ^= 1 << (at / granule % 32)
}

func cellSize(at offset) offset { return inMidCell.seek(false, at+granule, arenaSize) - at }

// findInPages returns the handle and size of a cell or a large pointer that starts at an offset.
func findInPages(at offset) (handle, offset) {
	h := handle(pageAt(at).handle)
	if !inCell.has(at) {
		if h == 0 || pageAt(at).room != 0 || pageAt(at).cells != 0 || h.place().block().at().start != at {
			return 0, 0
		}
		return h, h.size()
	}
	if inMidCell.has(at) {
		return 0, 0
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
	for at := offset(0); at < arenaSize; at += 32 * granule {
		c.expect(*inMidCell.word(at)&^*inCell.word(at) == 0, badPage)
		cells -= uint32(bits.OnesCount32(*inCell.word(at) &^ *inMidCell.word(at)))
		c.next()
	}
	c.total(cells == 0, badPage)
}
