//mmgen:file hasHeap

package mem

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
	case b.isChunk() && b.unused() && !b.chunk().kept:
		b.giveBack()
	default:
		j.cursor = b
	}
}

func (j *job) shedEnough() bool { return j.enough() || j.cursor.fits(j.need, j.align) }

func (j *job) shedAll() {
	switch {
	case hasCompaction && !j.shed:
		j.stragglers = 0
		j.down(phaseChooseSparse)
	case j.request != 0:
		j.up(phaseSearch)
	case hasCompaction:
		j.beginSlide()
	default:
		j.giveUp()
	}
	j.shed = true
}
