//mmgen:file hasSlabs

package mem

// To find a pointer's block, the arena is divided into pages. The block of a slab or of a large pointer
// is at least a page long. So at most one of these starts in any page, and the table of pages names it.
const (
	pageBytes = 128
	pageCount = (arenaSize + pageBytes - 1) / pageBytes
)

// The slabTable is all the bookkeeping of slabs and large pointers.
type slabTable struct {
	holeBytes offset // the sum of all holes
	edges     marks  // where each cell and each hole starts
	holes     marks  // which of those are holes
	racks     [taskSlots - systemSlot]rack
	records   [blockSlots - chunkSlots]slabRecord
	pages     [pageCount]handleRef
}

//go:nobounds
func pageAt(at offset) *handleRef { return &slabs.pages[at/pageBytes] }

// isPaged reports whether h, which is in use, is a slab or a large pointer.
func (h handle) isPaged() bool { return handle(*pageAt(h.place().block().at().start)) == h }

// isCell reports whether a pointer lies in a slab.
func (p plain) isCell() bool { return p.handle != 0 && slabs.edges.has(p.at) }

// findInPages describes the cell or the large pointer that starts at an offset, if there is one.
func findInPages(at offset) plain {
	if slabs.holes.has(at) {
		return plain{}
	}
	if slabs.edges.has(at) {
		h := slabAround(at)
		return plain{h, at, slab(h.place().block()).endOf(at) - at}
	}
	h := handle(*pageAt(at))
	if h == 0 || h.place().block().at().start != at {
		return plain{}
	}
	return plain{h, at, h.size()}
}

// slabAround returns the handle of the slab that a cell lies in.
func slabAround(cell offset) handle {
	// At most longestSlab/pageBytes + 2 passes.
	for at := cell; ; at -= pageBytes {
		h := handle(*pageAt(at))
		if h != 0 && h.place().block().at().start <= cell {
			return h
		}
	}
}
