//mmgen:file hasCompaction

package mem

// A block that is to grow goes to a gap that holds all of it, if one is at hand. Or else
// the blocks above it are lifted. If that would not do, it and those below it slide down first.

// These are the parts of phaseWiden, which keeps them in the job's index.
const (
	wayStart  = iota
	wayLook   // for a gap
	wayLeave  // go to the gap that was found, if it holds the whole block
	waySurvey // go up until the gaps cover the job's bytes
	wayLift   // come back down, and lift each block
	wayRewind // go down until the gaps cover the job's bytes
	wayLower  // come back up, and slide each block down
)

// makeWay takes one step for b. The job is thorough once b has been moved.
func (j *job) makeWay(b block) {
	c := j.cursor
	if c == 0 || !c.inArena() {
		j.index = wayStart
	}
	switch j.index {
	case wayStart:
		if j.index, j.cursor = wayLeave, b; !j.thorough && !m.heap.found.fits(j.need, b.alignment()) {
			j.index = wayLook
		}
	case wayLook:
		j.index, m.heap.found = wayLeave, likelyGap(j.need, b.alignment())
	case wayLeave:
		j.index, j.bytes = waySurvey, uint32(b.shortOf(j.need))
		if gap := m.heap.found; !j.thorough && b.movable() && gap.fits(j.need, b.alignment()) {
			j.thorough = true
			b.moveInto(gap)
		}
	case waySurvey:
		j.surveyAbove(b, c.above())
	case wayLift:
		if j.cursor = c.below(); c == b {
			j.phase = phaseIdle
		} else if c.movable() {
			c.lift()
		}
	case wayRewind:
		if j.bytes > c.slack() && c.below().movable() {
			j.cursor, j.bytes = c.below(), j.bytes-c.slack()
		} else {
			j.index = wayLower
		}
	default:
		j.lower(b, c)
	}
	if moving() {
		m.heap.known &^= knownTidy | knownRefusal
	}
}

// surveyAbove counts the gap below next, and then what it would take to lift next.
func (j *job) surveyAbove(b, next block) {
	switch {
	case uint32(next.gap()) >= j.bytes:
		j.index = wayLift
	case next.movable():
		j.cursor, j.bytes = next, j.bytes-uint32(next.gap())
		if !next.mayTear() {
			j.bytes = max(j.bytes, uint32(next.bytes()))
		}
		j.bytes = (j.bytes + uint32(next.alignment()) - 1) &^ uint32(next.alignment()-1)
	case j.thorough || !b.movable():
		j.phase = phaseIdle
	default:
		j.index, j.cursor, j.bytes, j.thorough = wayRewind, b, uint32(b.shortOf(j.need)), true
	}
}

// lower slides c down. Only b may do so whatever its size, since its holder is in Resize.
func (j *job) lower(b, c block) {
	if j.cursor = c.above(); c == b {
		j.index = wayStart
	}
	switch {
	case !c.movable() || c.gap() <= c.pad(c.alignment()):
	case c == b:
		b.moveInto(b)
	default:
		c.slideDown()
	}
}

// mayTear reports whether all of b may move over itself.
func (b block) mayTear() bool { return mayOverlap || b.bytes() <= longestTear }

// lift starts to move b to the end of the gap above it.
func (b block) lift() {
	if distance := b.above().gap() &^ (b.alignment() - 1); distance != 0 && (b.mayTear() || distance >= b.bytes()) {
		b.moveInto(b.above())
		m.move.to = m.move.from + distance
	}
}
