//mmgen:file hasHeap

package mem

// A job is reclaiming, cut into steps that each fit one critical section. It
// tries the cheapest remedy first and stops as soon as its request is served.
// The job without a request wants everything, so it goes through every phase.
//
// Blocks come and go between steps. Every walk heads one way through the
// addresses or a table, and so ends whatever happens meanwhile.
type job struct {
	need  offset // bytes of heap
	align offset
	bytes offset // what the phase has added up
	until uint32 // the sweep whose end phaseSweep waits for
	//mmgen:if hasCompaction
	scan uint32 // the last handle that phasePack looked at
	//mmgen:if hasCompaction
	stragglers uint32 // buffers still to be moved out of leaving chunks
	cursor     blockIndex
	pool       poolIndex // the last one that phaseTally counted
	request    requestIndex
	phase      phase
	swept      bool
	shed       bool // has been through phaseShed once
	thorough   bool // stopping at need did not do, or there is no need to stop at
	//mmgen:if hasCompaction
	picky bool // phaseWeigh takes only chunks that are at most half full
	//mmgen:if hasCompaction
	resumed bool // the cursor's half-slid chunk has had its chance
}

type phase uint8

const (
	phaseIdle    phase = iota
	phaseProbe         // look at the tables, and for a free buffer
	phaseGlance        // look for a gap, in constant time
	phaseSearch        // look at every gap, from the lowest up
	phaseSweep         // clear up after ended tasks
	phaseTally         // see whether the pools could spare enough at all
	phaseFindRun       // look for unused chunks, side by side, whose room would do
	phaseShedRun       // give those back
	phaseShed          // or else give back unused chunks, from the highest down
	//mmgen:if hasCompaction
	phaseChoose // find a chunk that could move,
	//mmgen:if hasCompaction
	phaseWeigh // and see whether to empty it
	//mmgen:if hasCompaction
	phasePack // move their buffers to the pool's other chunks
	//mmgen:if hasCompaction
	phaseSurvey // find gaps that add up to need, with nothing anchored between
	//mmgen:if hasCompaction
	phaseRewind // go back to the first of them that is needed
	//mmgen:if hasCompaction
	phaseSlide // slide blocks down, so that the gaps merge
	phasePlace // build in the gap at the cursor
	//mmgen:if hasTaskPools
	phaseAdopt // make a new pool, a chunk at a time
	//mmgen:if hasTaskPools
	phaseBuild
	//mmgen:if hasSleep
	phaseJoinPool // put the request to sleep
	//mmgen:if hasSleep
	phaseJoinQueue
)

func (j *job) begin(r requestIndex) {
	j.request, j.phase = r, phaseProbe
	j.swept, j.shed, j.thorough = false, false, false
	if hasSleep && sleepersHead.empty() {
		m.queue.changed = false
	}
}

func (j *job) step() {
	switch j.phase {
	case phaseProbe:
		j.probe()
	case phaseGlance:
		j.glance()
	case phaseSearch:
		j.search()
	case phaseSweep:
		j.sweep()
	case phaseTally:
		j.tally()
	case phaseFindRun:
		j.findRun()
	case phaseShedRun:
		j.shedRun()
	case phaseShed:
		j.shedChunk()
	//mmgen:if hasCompaction
	case phaseChoose:
		j.choose()
	//mmgen:if hasCompaction
	case phaseWeigh:
		j.weigh()
	//mmgen:if hasCompaction
	case phasePack:
		j.pack()
	//mmgen:if hasCompaction
	case phaseSurvey:
		j.survey()
	//mmgen:if hasCompaction
	case phaseRewind:
		j.rewind()
	//mmgen:if hasCompaction
	case phaseSlide:
		j.slide()
	case phasePlace:
		j.place()
	//mmgen:if hasTaskPools
	case phaseAdopt:
		j.adoptChunk()
	//mmgen:if hasTaskPools
	case phaseBuild:
		j.buildChunk()
	//mmgen:if hasSleep
	case phaseJoinPool:
		j.joinPool()
	//mmgen:if hasSleep
	case phaseJoinQueue:
		j.joinQueue()
	default:
	}
}

// reclaiming reports whether j has gone beyond looking at the gaps that there are.
func (j *job) reclaiming() bool { return j.phase > phaseSearch || j.phase == phaseSearch && j.shed }

// up starts a phase that walks from the lowest block.
func (j *job) up(next phase) {
	j.phase, j.cursor, j.bytes = next, blockIndex(0).above(), 0
}

// down starts a phase that walks from the highest. It looks at the block below its cursor.
func (j *job) down(next phase) { j.phase, j.cursor = next, 0 }

// stepOff makes a walk that has got to b, which is going, go on from the block above it.
func (j *job) stepOff(b blockIndex) {
	if j.cursor == b {
		j.cursor = b.above()
	}
}

func (j *job) probe() {
	r := j.request.at()
	if r.kind == wishBuffer && r.pool.exhausted() {
		if hasSleep {
			r.lack = 0
		}
		j.sweepOr(ErrNoMemory)
		return
	}
	if !r.tablesHaveRoom() {
		j.sweepOr(ErrLimit)
		return
	}
	if !j.lendOpen() {
		j.phase = phaseGlance
	}
}

func (j *job) glance() {
	r := j.request.at()
	j.need, j.align = r.need(), granule
	if hasSleep {
		r.lack = j.need
	}
	if j.need == 0 { // a TryGet has built the pool's last chunk meanwhile
		j.phase = phaseProbe
		return
	}
	if r.kind == wishBuffer {
		j.align = r.pool.alignment()
	}
	if !firstFit || r.kind == wishBuffer {
		if gap, ok := gapFor(j.need, j.align); ok {
			j.phase, j.cursor = phasePlace, gap
			return
		}
	}
	j.up(phaseSearch)
}

func (w *wish) tablesHaveRoom() bool {
	if hasTaskPools && w.kind == wishPool {
		return w.poolRoom()
	}
	return *unusedHandles() != 0 && (w.kind == wishBuffer || m.heap.freeBlock != 0)
}

// lendOpen serves a wish for a buffer from a free slot, if there is one.
func (j *job) lendOpen() bool {
	r := j.request.at()
	if r.kind != wishBuffer || *unusedHandles() == 0 {
		return false
	}
	ok := r.pool.source() != 0
	if hasSleep && ok && j.request.yield() {
		return true
	}
	if ok {
		j.request.grant(r.pool.lend(r.task))
	}
	return ok
}

// sweepOr sweeps if j has not yet, and otherwise gives up.
func (j *job) sweepOr(err errorCode) {
	switch {
	case !j.swept && sweepDue():
		j.phase, j.until = phaseSweep, nextSweep()
	case err == ErrLimit && j.request.at().state == requestFresh: // a sleeper sleeps on
		j.request.end(err)
	default:
		j.refuse()
	}
}

func (j *job) sweep() {
	if !sweptBy(j.until) {
		stepSweep()
		return
	}
	j.swept = true
	if j.request == 0 {
		j.down(phaseShed)
	} else {
		j.phase = phaseProbe
	}
}

func (j *job) search() {
	b := j.cursor
	switch {
	case b.fits(j.need, j.align):
		j.phase = phasePlace
	case b != 0 && m.heap.free >= j.need:
		j.cursor = b.above()
	case !j.swept && sweepDue():
		j.phase, j.until = phaseSweep, nextSweep()
	case !j.shed:
		j.phase, j.pool, j.bytes = phaseTally, 0, m.heap.free
	case !hasCompaction || m.heap.free < j.need:
		j.fail()
	case hasCompaction:
		j.beginSlide()
	}
}

// tally adds up, a pool a step, the most that reclaiming could free. A request
// that even that would not serve leaves the pools as they are.
func (j *job) tally() {
	switch {
	case hasSleep && j.request == m.queue.turn && m.queue.hopeless != 0 && j.need >= m.queue.hopeless:
		j.giveUp()
	case j.bytes >= j.need:
		m.touched, j.bytes = true, 0
		j.down(phaseFindRun)
	case j.pool == poolSlots-1:
		if hasSleep {
			m.queue.hopeless = j.need
		}
		j.giveUp()
	default:
		j.pool++
		j.bytes = j.pool.withSpare(j.bytes)
	}
}

// fail ends an attempt that found no room. The second attempt holds nothing back.
func (j *job) fail() {
	if j.thorough {
		if hasSleep && j.request != 0 && j.align == granule {
			m.queue.hopeless = j.need
		}
		j.giveUp()
		return
	}
	j.thorough = true
	if hasCompaction {
		j.shed = false
	}
	j.down(phaseShed)
}

func (j *job) giveUp() {
	if j.request == 0 {
		j.phase = phaseIdle
		m.passes++
		if hasTrace {
			record(eventReclaim, 0, 0, 0)
		}
	} else if !j.lendOpen() {
		j.refuse()
	}
}

// place builds in the gap that was found. Something may have come between, so
// what probe saw is looked at again.
func (j *job) place() {
	r := j.request.at()
	switch {
	case hasSleep && j.request.yield():
	case !r.tablesHaveRoom():
		j.sweepOr(ErrLimit)
	case r.kind == wishBuffer:
		if r.pool.growth() == j.need && r.pool.full() && j.cursor.fits(j.need, j.align) {
			r.pool.oweChunk(j.cursor)
		}
		// Should others take the new buffers first, reclaiming starts afresh.
		j.phase, j.shed, j.thorough = phaseProbe, false, false
	case hasTaskPools && r.kind == wishPool:
		j.openPool()
	default:
		j.request.grant(lendBlock(j.cursor, r.size, r.task))
	}
}
