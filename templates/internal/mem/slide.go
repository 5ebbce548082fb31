//mmgen:file hasCompaction

package mem

// Sliding moves a block down into the gap below it, which joins the gap above.
// A first attempt slides only the blocks between the first gaps that add up to
// the need. A thorough one slides every block that it can.

func (j *job) beginSlide() {
	j.resumed = false
	if j.thorough {
		j.up(phaseSlide)
	} else {
		j.up(phaseSurvey)
	}
}

// slack returns the free bytes that sliding b would pass upwards.
func (b blockIndex) slack() offset { return b.at().gap + b.hole() }

func (j *job) survey() {
	b := j.cursor
	movable := b.movable()
	gathered := b.at().gap
	if movable {
		gathered = b.slack()
	}
	switch {
	case b.at().gap >= j.need-j.bytes:
		j.phase, j.bytes = phaseRewind, b.at().gap
	case b == 0:
		j.fail()
	case movable:
		j.cursor, j.bytes = b.above(), j.bytes+min(gathered, j.need-j.bytes)
	default:
		j.cursor, j.bytes = b.above(), 0
	}
}

func (j *job) rewind() {
	b := j.cursor.below()
	if j.bytes >= j.need || !b.movable() {
		j.phase = phaseSlide
		return
	}
	j.cursor, j.bytes = b, j.bytes+min(b.slack(), j.need-j.bytes)
}

func (j *job) slide() {
	b := j.cursor
	switch {
	case j.request != 0 && b.fits(j.need, j.align):
		j.phase = phasePlace
	case b == 0:
		j.fail()
	case !j.resumed && b.halfSlid() && b.movable():
		j.resumed = true
		startShift(b)
	default:
		j.cursor, j.resumed = b.above(), false
		if b.movable() && !b.halfSlid() {
			b.slideDown()
		}
	}
}

// slideDown starts to move b as far down as it can go.
//
// A chunk that moves by less than its own length goes a buffer at a time, with
// a hole travelling through it. Each buffer is then whole in one place or the
// other, so a Pin need not wait for the chunk.
func (b blockIndex) slideDown() {
	self := b.at()
	var pad offset
	if hasAlign && b.isChunk() {
		pad = b.pad(b.pool().alignment())
	}
	if self.gap <= pad {
		return
	}
	distance := self.gap - pad
	switch {
	case !mayOverlap && distance < b.itemBytes():
	case b.isChunk() && distance < self.size:
		self.start, self.gap = self.start-distance, pad
		b.chunk().split = 0
		b.owe(deedRefile)
		startShift(b)
	default:
		startSlide(b, distance)
	}
}

// itemBytes returns the most of b that must be in one piece.
func (b blockIndex) itemBytes() offset {
	if b.isChunk() {
		return b.pool().at().stride
	}
	return span(b.at().size)
}

// unsplit is above every slot.
const unsplit = 255

func (b blockIndex) halfSlid() bool { return b.isChunk() && b.chunk().split != unsplit }

// hole returns the free bytes inside a half-slid chunk, and zero for any other block.
func (b blockIndex) hole() offset {
	return b.above().floor() - b.at().start - span(b.at().size)
}
