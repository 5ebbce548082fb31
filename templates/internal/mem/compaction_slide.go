//mmgen:file hasCompaction

package mem

// Sliding moves a block down into the gap below it, which joins the gap above.
// A first try slides only the blocks between the lowest gaps that add up to the
// need. A thorough one packs every pool, and slides every block that it can.

// compaction is what these phases add to a job.
type compaction struct {
	tried block // the last that it began to move
	//mmgen:if hasChunks
	left  uint32 // buffers still to be moved out of leaving chunks
	tries uint8  // how often
	//mmgen:if hasChunks
	packed, sparse bool // it has been through phasePack; phaseChoose takes only chunks at most half full
	thorough       bool
}

const (
	phaseSurvey = phaseCompact + iota // find gaps that add up to need, with nothing anchored between
	phaseRewind                       // go back to the first of them that is needed
	phaseSlide                        // slide blocks down, so that the gaps merge
	//mmgen:if !mayOverlap
	phaseLook // find a gap for one that cannot slide
	//mmgen:if !mayOverlap
	phaseHop // move it there
	//mmgen:if hasChunks
	phaseChoose // find the chunks that their pools can do without
	//mmgen:if hasChunks
	phaseMark // mark one of them
	//mmgen:if hasChunks
	phasePack // move their buffers to the pools' other chunks
)

func (j *job) compact() {
	switch j.phase {
	case phaseSurvey:
		j.survey()
	case phaseRewind:
		j.rewind()
	//mmgen:if !mayOverlap
	case phaseLook:
		b := j.cursor.above()
		j.phase, j.index = phaseHop, uint32(likelyGap(b.bytes(), b.alignment()))
	//mmgen:if !mayOverlap
	case phaseHop:
		j.hop()
	//mmgen:if hasChunks
	case phaseChoose:
		j.choose()
	//mmgen:if hasChunks
	case phaseMark:
		j.mark()
	//mmgen:if hasChunks
	case phasePack:
		j.pack()
	default:
		j.slide()
	}
}

func (j *job) beginSliding() {
	j.tried = 0
	if j.need == never {
		j.start(phaseSlide)
	} else {
		j.start(phaseSurvey)
	}
}

// tryHarder follows a try that made no room.
func (j *job) tryHarder() {
	if j.thorough {
		j.fail()
		return
	}
	j.thorough = true
	j.beginReclaiming()
}

// slack returns the free bytes that sliding b would pass upwards.
func (b block) slack() uint32 {
	if hasChunks && b.isChunk() {
		return uint32(b.gap() + b.hole())
	}
	return uint32(b.gap())
}

// survey adds a few gaps to those that lie below them with nothing anchored between.
func (j *job) survey() {
	for range 3 {
		b := j.cursor.above()
		switch {
		case j.bytes+uint32(b.gap()) < uint32(j.need):
		case j.thorough:
			j.start(phaseSlide)
			return
		default:
			j.phase, j.bytes = phaseRewind, uint32(b.gap())
			return
		}
		if b == 0 {
			j.thorough = j.thorough || !hasChunks || m.heap.spare == 0 // only packing could change the answer
			j.tryHarder()
			return
		}
		if j.cursor, j.bytes = b, j.bytes+b.slack(); !b.movable() {
			j.bytes = 0
		}
	}
}

func (j *job) rewind() {
	if b := j.cursor; j.bytes < uint32(j.need) && b.movable() {
		j.cursor, j.bytes = b.below(), j.bytes+b.slack()
	} else {
		j.phase = phaseSlide
	}
}

// slide starts to move the block above the cursor, or passes it. A block gets
// a few tries only, since a handler may keep pinning it.
func (j *job) slide() {
	b := j.cursor.above()
	if b != j.tried {
		j.tried, j.tries = b, 0
	}
	switch j.tries++; {
	case b.fits(j.need, j.align):
		j.succeed(b)
	case b == 0:
		j.tryHarder()
	case j.tries > 3 || !b.movable():
		j.cursor = b
	case b.slideDown():
	case !mayOverlap && b.gap() != 0:
		j.phase = phaseLook
	default:
		j.cursor = b
	}
}

// hop is for a block that is too large to slide over itself. It goes to any gap
// that holds it, and the gap that it leaves lets those above it slide.
//
//mmgen:if !mayOverlap
func (j *job) hop() {
	b := j.cursor.above()
	if j.phase = phaseSlide; b != j.tried || !b.movable() {
		return
	}
	bytes, align := b.bytes(), b.alignment()
	if gap := block(j.index); b.gap() > b.pad(align) && gap.fits(bytes, align) {
		b.moveInto(gap)
	} else {
		j.cursor = b
	}
}

// slideDown starts to move b to the start of its gap, and reports whether it did.
func (b block) slideDown() bool {
	if hasChunks && b.isChunk() && b.at().split != unsplit {
		m.move.kind, m.move.block = moveSlots, b
		return true
	}
	align := b.alignment()
	pad := b.pad(align)
	if b.gap() <= pad {
		return false
	}
	//mmgen:if hasChunks || !mayOverlap
	distance := b.gap() - pad
	switch {
	case !mayOverlap && distance < b.itemBytes() && b.itemBytes() > longestTear:
		return false
	case hasChunks && b.isChunk() && distance < b.bytes():
		b.at().start -= distance
		b.at().split = 0
		b.refile()
		m.move.kind, m.move.block = moveSlots, b
	default:
		b.moveInto(b)
	}
	return true
}

// longestTear is the most bytes that may slide over themselves, and so the most that a Pin has to copy.
const longestTear = 2 * pieceBytes

// itemBytes returns the most of b that must be in one piece.
func (b block) itemBytes() offset {
	if hasChunks && b.isChunk() {
		return b.pool().stock().stride
	}
	return b.bytes()
}

func (b block) alignment() offset {
	if hasChunks && b.isChunk() {
		return b.pool().alignment()
	}
	return b.alignShift().bytes()
}
