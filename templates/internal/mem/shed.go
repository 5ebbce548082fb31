//mmgen:file hasHeap

package mem

// spare reports whether b is a chunk that can be given back as it is.
//
//go:noinline
func (b blockIndex) spare() bool { return b.isChunk() && b.unused() && !b.chunk().kept }

// findRun adds one block to the run of gaps and spare chunks that ends at the
// cursor. Such a run serves a request with no copying.
func (j *job) findRun() {
	j.bytes += j.cursor.at().gap
	switch b := j.cursor.below(); {
	case j.bytes >= j.need:
		j.phase = phaseShedRun
	case b == 0:
		j.down(phaseShed)
	case b.spare():
		j.cursor, j.bytes = b, j.bytes+b.at().size
	default:
		j.cursor, j.bytes = b, 0
	}
}

// shedRun gives back the run's lowest chunk, which moves the cursor to the next.
func (j *job) shedRun() {
	switch b := j.cursor; {
	case b.fits(j.need, j.align):
		j.phase = phasePlace
	case !b.spare():
		j.down(phaseShed)
	case hasCompaction && b.chunk().leaving:
		b.setLeaving(false)
	default:
		b.owe(deedGiveBack)
	}
}

// enough reports whether the heap will have what j needs, once it has gained j.bytes.
func (j *job) enough() bool {
	return !j.thorough && (m.heap.free >= j.need || j.bytes >= j.need-m.heap.free)
}

// shedChunk looks at one block, and gives it back if it is an unused chunk.
// It runs before packing, and again after it for the chunks that were emptied.
func (j *job) shedChunk() {
	b := j.cursor.below()
	j.bytes = 0
	switch {
	case j.request != 0 && j.shedEnough():
		j.shed = true
		j.up(phaseSearch)
	case b == 0:
		j.shedAll()
	case hasCompaction && b.isChunk() && b.chunk().leaving:
		b.setLeaving(false)
	case b.spare():
		b.owe(deedGiveBack)
	default:
		j.cursor = b
	}
}

func (j *job) shedEnough() bool { return j.enough() || j.cursor.fits(j.need, j.align) }

func (j *job) shedAll() {
	switch {
	case hasCompaction && !j.shed:
		j.stragglers, j.picky = 0, true
		j.down(phaseChoose)
	case j.request != 0:
		j.up(phaseSearch)
	case hasCompaction:
		j.beginSlide()
	default:
		j.giveUp()
	}
	j.shed = true
}
