//mmgen:file hasHeap

package mem

// A job makes a gap, in steps that each fit one critical section. It tries the cheapest
// remedy first, and stops as soon as a gap fits. The idle job needs more than any gap
// holds, so it goes through them all. Every step leaves the heap sound, so a job
// may be given up at any time.
type job struct {
	need, align offset
	bytes       uint32 // what the phase has added up
	index       uint32 // the class, pool or handle that it has got to
	cursor      block  // where its walk has got to
	number      uint32
	//mmgen:if hasGarbageFree
	sweep sweep
	//mmgen:if hasCompaction
	compaction
	phase    phase
	reclaims bool // or else it ends with its first phase
}

type phase uint8

const (
	phaseIdle phase = iota
	//mmgen:if hasGarbageFree
	phaseSweep  // free what ended tasks left
	phaseSearch // look at every gap that is large enough
	phaseWiden  // make room above a block that is to grow
	//mmgen:if hasChunks
	phaseTally // see whether the pools could spare enough at all
	//mmgen:if hasChunks
	phaseShed // give back unused chunks, from the highest down
	//mmgen:if hasTaskPools
	phaseBuild // make a new pool, a chunk at a time
	//mmgen:if hasCompaction
	phaseCompact // the first of compaction's own
)

// knowledge has a bit for each conclusion that still holds. Letting go of memory clears them.
// The work that leads to one sets its bit at the start, so that a change meanwhile is not lost.
type knowledge uint8

const (
	knownTidy    knowledge = 1 << iota // the idle job has nothing to do
	knownRefusal                       // refused and refusedAlign
	//mmgen:if hasChunks || hasSleep
	knownSpare // spare
)

type reclaimState struct {
	known         knowledge
	serving, idle job
	found         block  // the gap that was last found or made
	jobs, failed  uint32 // the numbers of the last job, and of the last that failed
	passes        uint32 // that the idle job has ended
	refused       offset // a need that cannot be met
	refusedAlign  offset
	widened       Buf // what phaseWiden makes room for
	//mmgen:if hasChunks
	spare uint32 // the most bytes that the pools could give back
}

// room returns a size that no gap can be made to exceed.
func room() offset {
	switch {
	case !hasChunks:
		return m.heap.free
	case m.heap.known&knownSpare == 0:
		return arenaSize
	default:
		return offset(min(uint32(m.heap.free)+m.heap.spare, arenaSize))
	}
}

// hopeless reports whether a job is known to fail.
func hopeless(need, align offset) bool {
	return need > room() || m.heap.known&knownRefusal != 0 && need >= m.heap.refused && (!aligns() || align >= m.heap.refusedAlign)
}

// changed notes that memory was let go or unpinned: a buffer of p, if that is not zero.
//
//go:inline
func changed(s lockState, p poolIndex) lockState {
	if hasSleep && firstSleeper() != 0 {
		return tellSleepers(s, p)
	}
	m.heap.known = 0
	return s
}

// reconsider notes a change whose size is not known.
func reconsider() {
	m.heap.known = 0
	if hasSleep {
		callRound()
	}
}

// begin returns the job's number. It assigns field by field, which is shorter than a call of memset.
func (j *job) begin(first phase, need, align offset, reclaims bool) uint32 {
	m.heap.jobs++
	j.need, j.align, j.number, j.reclaims = need, align, m.heap.jobs, reclaims
	j.start(first)
	if hasGarbageFree && first == phaseSweep {
		j.sweep = newSweep()
	}
	if hasCompaction {
		j.thorough = need == never
	}
	if m.heap.known&knownRefusal == 0 {
		m.heap.known |= knownRefusal
		m.heap.refused = never
	}
	return j.number
}

// start begins a phase, whose walk starts from the head of the ring.
func (j *job) start(next phase) { j.phase, j.cursor, j.index, j.bytes = next, 0, 0, 0 }

//go:noinline
func (j *job) step(s lockState) lockState {
	switch s = pause(s); { // the step needs a whole section
	case j.phase == phaseIdle || j != &m.heap.serving && m.heap.serving.phase != phaseIdle:
	case hasCompaction && moving():
		stepMove()
	case hasGarbageFree && j.phase == phaseSweep:
		return j.collect(s)
	case j.phase == phaseSearch:
		j.search()
	case resized && j.phase == phaseWiden:
		return j.widen(s)
	case !j.cursor.inArena(): // it was freed meanwhile
		j.cursor, j.bytes = 0, 0
	case hasChunks && j.phase == phaseTally:
		j.tally()
	case hasChunks && j.phase == phaseShed:
		return j.shed(s)
	case hasTaskPools && j.phase == phaseBuild:
		j.buildPool()
	case hasCompaction:
		j.compact()
	}
	return s
}

//mmgen:if hasGarbageFree
func (j *job) collect(s lockState) lockState {
	if j.reclaims && j.sweep.next <= holderCount {
		m.heap.known |= knownTidy // the rest of this pass will see all that has been freed
	}
	switch {
	case !j.sweep.done():
		return j.sweep.step(s)
	case j.reclaims:
		j.beginReclaiming()
	default:
		j.phase = phaseIdle
	}
	return s
}

func (j *job) search() {
	best := m.heap.found
	if j.index == 0 {
		best = 0
	}
	c, at, best := searchGaps(class(j.index), j.cursor, best, j.need, j.align)
	j.index, j.cursor, m.heap.found = uint32(c), at, best
	switch {
	case c != 0:
	case !j.reclaims || best.fits(j.need, j.align):
		j.phase = phaseIdle
	case hasChunks:
		m.heap.known |= knownSpare
		m.heap.spare = arenaSize
		j.start(phaseTally)
	default:
		j.beginReclaiming()
	}
}

// tally adds up the most that a few pools could give back. A request that
// even that would not serve leaves the pools as they are.
//
//mmgen:if hasChunks
func (j *job) tally() {
	for range 4 {
		j.index++
		j.bytes = min(j.bytes+poolIndex(j.index).spareBytes(), arenaSize)
		if j.index == poolSlots-1 {
			m.heap.spare = j.bytes
			j.beginReclaiming()
			return
		}
	}
}

func (j *job) beginReclaiming() {
	switch {
	case j.need != never && j.need > room():
		j.fail()
	case hasChunks && (j.need == never || m.heap.spare != 0):
		if j.need != never {
			m.heap.known &^= knownTidy // this may undo some of the idle job's work
		}
		j.start(phaseShed)
		if hasCompaction {
			j.packed = false
		}
	case hasCompaction:
		j.beginSliding()
	default:
		j.fail()
	}
}

// shed looks at one block, and gives it back if it is an unused chunk.
//
//mmgen:if hasChunks
func (j *job) shed(s lockState) lockState {
	switch b := j.cursor.below(); {
	case j.cursor.fits(j.need, j.align):
		j.succeed(j.cursor)
	case b == 0:
		if hasCompaction {
			j.afterShedding()
		} else {
			j.fail()
		}
	case hasCompaction && b.isChunk() && b.at().leaving:
		b.setLeaving(false)
	case b.spare():
		return b.giveBack(s)
	default:
		j.cursor = b
	}
	return s
}

func (j *job) succeed(gap block) { j.phase, m.heap.found = phaseIdle, gap }

func (j *job) fail() {
	if j.phase = phaseIdle; j.need == never {
		m.heap.passes++
		if hasTrace {
			record(eventReclaim, 0, 0, 0)
		}
		return
	}
	m.heap.failed, m.heap.refused = j.number, j.need
	if aligns() {
		m.heap.refusedAlign = j.align
	}
}
