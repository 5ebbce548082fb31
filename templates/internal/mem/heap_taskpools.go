//mmgen:file hasTaskPools

package mem

// A taskPool is the rest of the record of a pool that NewPool made.
type taskPool struct {
	id    Pool // its entry's bits are zero unless the pool exists
	owner Task
	next  poolIndex // in the unused list
	state poolState
}

type poolState uint8

const (
	poolUnused poolState = iota
	poolBuilding
	poolMade
	//mmgen:if hasGarbageFree
	poolDying
)

type taskPools struct {
	spare       block // the stack of chunks that no pool has
	spareChunks uint32
	unused      poolIndex
	pools       [taskPoolSlots]taskPool
}

const (
	firstTaskPool = namedPools + 1
	poolMask      = 1<<poolBits - 1
)

//go:nobounds
func (p poolIndex) made() *taskPool { return &m.taskPools.pools[p-firstTaskPool] }

// made reports whether p is from NewPool, and has not gone.
func (p Pool) made() bool {
	return p.index() >= firstTaskPool && p.index() < poolSlots && p.index().made().id == p
}

func initTaskPools(firstChunk block) {
	for p := poolIndex(poolSlots - 1); p >= firstTaskPool; p-- {
		p.made().id = Pool(epoch) &^ poolMask
		p.recycle()
	}
	for b := firstChunk; b < chunkSlots; b++ {
		b.disown()
	}
}

func (p poolIndex) recycle() {
	p.made().state, p.made().next = poolUnused, m.taskPools.unused
	m.taskPools.unused = p
}

func (b block) disown() {
	b.push(&m.taskPools.spare, byPool)
	b.at().pool = 0
	m.taskPools.spareChunks++
}

// NewPool makes a pool of count buffers of size bytes, aligned to 8, from one
// gap of the heap. Any task may use it, and it shrinks and grows like any other.
// {hasGarbageFree} Once t has ended and it is empty, the next collection removes it, and it is ErrStale.
// It reclaims, waits and fails as Alloc does; ErrLimit is for the spec's
// task_pools, or for more buffers than their tables hold.
// Linear in count when a gap is at hand. Not for interrupt handlers.
func (t Task) NewPool(size, count int, w Wait) (Pool, error) {
	s := enter()
	err := t.unless(0)
	if err == 0 && (!validSize(size) || !validSize(count) || uint64(blockBytes(offset(size)))*uint64(count) > uint64(blockBytes(largestBlock))) {
		err = ErrSize
	}
	p, failure := t.obtain(s, want{size: offset(size), count: offset(count)}, patience{wait: w}, err)
	return Pool(p), failure
}

// chunkShift returns the log of the buffers in each chunk of a new pool:
// about a quarter of them, so that the pool can shrink.
func chunkShift(buffers uint32) uint32 {
	shift := uint32(slotBits)
	for shift != 0 && buffers <= 2<<shift {
		shift--
	}
	return shift
}

func (w *want) tablesHoldPool() bool {
	return m.taskPools.unused != 0 && uint32(w.count-1)>>chunkShift(uint32(w.count)) < m.taskPools.spareChunks
}

// openPool makes an empty pool, and begins the job that builds its chunks in a gap.
func (w *want) openPool(owner Task, gap block) poolIndex {
	p := m.taskPools.unused
	m.taskPools.unused = p.made().next
	*p.made() = taskPool{id: p.made().id + 1<<poolBits | Pool(p), owner: owner, state: poolBuilding}
	*p.at(), *p.stock() = pool{}, stock{size: w.size, stride: blockBytes(w.size)}
	if hasAlign {
		p.at().align = granule
	}
	if hasStats {
		*p.counts() = poolCounts{}
	}
	if hasTrace {
		record(eventPoolCount, owner.slot(), uint32(p), uint32(w.count))
		record(eventNewPool, owner.slot(), uint32(p), uint32(w.size))
	}
	j := &m.heap.serving
	j.phase, j.number, j.cursor, j.index, j.need, j.align = phaseBuild, 0, gap, uint32(p), w.count, w.count
	return p
}

// buildPool adopts or builds one chunk. Here the job's index is the pool, its align the pool's
// count, and its need the buffers that have no chunk yet.
func (j *job) buildPool() {
	switch p := poolIndex(j.index); {
	case p.growth() != 0 && j.cursor.fits(p.growth(), granule):
		p.grow(j.cursor, p.growth())
	case j.need != 0:
		b, slots := m.taskPools.spare, min(j.need, 1<<chunkShift(uint32(j.align)))
		m.taskPools.spare = b.under(byPool)
		m.taskPools.spareChunks--
		j.need -= slots
		p.adopt(b, uint8(slots))
	default:
		p.made().state, j.phase = poolMade, phaseIdle
		m.heap.known &^= knownTidy
	}
}

// finishPool helps to build a new pool, and returns it.
func finishPool(s lockState, p poolIndex) (lockState, Buf) {
	id := p.id()
	for s = pause(s); p.made().state == poolBuilding; s = pause(s) {
		s = m.heap.serving.step(s)
	}
	return s, Buf(id)
}

// dismantle takes one step towards removing p if nobody has a use for it, and reports whether none is left to take.
//
//mmgen:if hasGarbageFree
func (p poolIndex) dismantle(s lockState) (_ lockState, done bool) {
	self := p.made()
	open, unbuilt := *p.source(), p.at().unbuilt
	switch {
	case self.state == poolMade && !self.owner.alive() && p.stock().inUse == 0 && (!hasSleep || !p.hasSleepers()):
		self.state = poolDying
		self.id &^= poolMask
	case self.state != poolDying:
		return s, true
	case hasCompaction && open != 0 && open.at().leaving:
		open.setLeaving(false)
	case open != 0:
		s = open.giveBack(s)
	case unbuilt != 0:
		p.at().unbuilt = unbuilt.under(byPool)
		unbuilt.disown()
	default:
		p.recycle()
	}
	return s, false
}

func (c *checker) checkTaskPools() {
	unused := uint32(0)
	for p := poolIndex(firstTaskPool); p < poolSlots; p++ {
		if p.made().state == poolUnused {
			unused++
		}
		c.next()
	}
	for p := m.taskPools.unused; p >= firstTaskPool && p < poolSlots && unused < poolSlots; p = p.made().next {
		unused--
		c.next()
	}
	c.total(unused == 0, badPool)
	c.sums.pools += weight(0) * m.taskPools.spareChunks
	c.checkStack(&m.taskPools.spare, byPool)
}
