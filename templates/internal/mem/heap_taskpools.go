//mmgen:file hasTaskPools

package mem

// A taskPool is the rest of the record of a pool that NewPool made.
//
// Such a pool is opened in one section, which sets aside the chunks that it will need. They are
// then adopted and built one in each section. If the task doing that is killed, the record says what is left.
type taskPool struct {
	id        Pool // the bits that pick its entry are zero unless the pool exists
	owner     Task
	unadopted uint32    // the buffers that have no chunk yet
	gap       block     // where its chunks are to be built
	next      poolIndex // in the list of unused entries
	shift     uint8     // each chunk has 1<<shift slots
	state     poolState
}

type poolState uint8

const (
	poolUnused poolState = iota
	poolOpen
	//mmgen:if hasGarbageFree
	poolDying // it takes no more requests, and a sweep is taking it apart
)

type taskPools struct {
	spare       block  // the stack of the chunks that no pool has adopted
	spareChunks uint32 // how many of those are not set aside for a pool
	unused      poolIndex
	pools       [taskPoolSlots]taskPool
}

const (
	firstTaskPool = namedPools + 1
	poolMask      = 1<<poolBits - 1
)

//go:nobounds
func (p poolIndex) made() *taskPool { return &m.taskPools.pools[p-firstTaskPool] }

// isTaskPool reports whether p is from NewPool, and has not been removed.
func (p Pool) isTaskPool() bool {
	return p.index() >= firstTaskPool && p.index() < poolSlots && p.index().made().id == p
}

func initTaskPools(firstChunk block) {
	for p := poolIndex(poolSlots - 1); p >= firstTaskPool; p-- {
		p.made().id = Pool(epoch) &^ poolMask
		p.recycle()
	}
	for b := firstChunk; b < firstAllocBlock; b++ {
		b.disown()
	}
}

func (p poolIndex) recycle() {
	p.made().state = poolUnused
	p.made().next = m.taskPools.unused
	m.taskPools.unused = p
}

// disown makes a chunk that is not built a spare one.
func (b block) disown() {
	b.push(&m.taskPools.spare, byPool)
	b.at().pool = 0
	m.taskPools.spareChunks++
}

// NewPool makes a pool of count buffers of size bytes, aligned to 8, from one gap of the
// heap. Any task may use it, and it shrinks and grows like any other pool.
// {hasGarbageFree} Once t has ended and the pool is empty, the next collection removes it, and it is ErrStale from then on.
// It makes room, waits and fails as Alloc does. ErrLimit means that the spec's task_pools
// are all in use, or that their tables cannot hold so many buffers.
// Linear in count when a gap is at hand. Not for interrupt handlers.
func (t Task) NewPool(size, count int, w Wait) (id Pool, _ error) {
	c := call{task: t, wait: w}
	c.startClock()
	s := enter()
	err := t.errIfMayNotAsk()
	if err == 0 && !validPool(size, count) {
		err = ErrSize
	}
	r := request{size: offset(size), count: offset(count)}
	var result handle
	if err == 0 {
		s, result, err = c.obtain(s, &r)
	}
	if err == 0 {
		id = poolIndex(result).id()
		s = poolIndex(result).build(s)
	}
	return id, c.conclude(s, &r, err)
}

func validPool(size, count int) bool {
	if !validSize(size) || !validSize(count) {
		return false
	}
	return uint64(blockBytes(offset(size)))*uint64(count) <= uint64(blockBytes(largestBlock))
}

// chunkShift returns the logarithm of the slots in each chunk of a new pool.
// A chunk has about a quarter of the buffers, so that the pool can shrink.
func chunkShift(buffers offset) uint8 {
	shift := uint8(slotBits)
	// At most slotBits passes.
	for shift != 0 && buffers <= 2<<shift {
		shift--
	}
	return shift
}

// chunksFor returns how many chunks of 1<<shift slots hold so many buffers.
func chunksFor(buffers uint32, shift uint8) uint32 { return (buffers + 1<<shift - 1) >> shift }

func tablesHoldPool(buffers offset) bool {
	return m.taskPools.unused != 0 && chunksFor(uint32(buffers), chunkShift(buffers)) <= m.taskPools.spareChunks
}

// openPool makes a pool that has no chunk yet.
func (r *request) openPool(gap block) poolIndex {
	p, shift := m.taskPools.unused, chunkShift(r.count)
	m.taskPools.unused = p.made().next
	m.taskPools.spareChunks -= chunksFor(uint32(r.count), shift)
	id := p.made().id + 1<<poolBits | Pool(p)
	*p.made() = taskPool{id: id, owner: r.task.task(), unadopted: uint32(r.count), gap: gap, shift: shift, state: poolOpen}
	*p.at() = pool{}
	*p.stock() = stock{size: r.size, stride: blockBytes(r.size)}
	if hasAlign {
		p.at().align = granule
	}
	p.afterNewPool(r)
	return p
}

// build gives a pool that has just been opened its chunks. If another task takes the gap
// meanwhile, the rest stay unbuilt, just as if they had been given back.
func (p poolIndex) build(s lockState) lockState {
	self := p.made()
	for id := self.id; ; {
		s = pause(s)
		if self.id != id || self.unadopted == 0 {
			return s
		}
		b := p.adoptNext()
		if self.gap.fits(b.chunkBytes(), granule) && !self.gap.isMoveTarget() {
			p.grow(self.gap)
			p.noteSpareBytes()
		}
	}
}

// adoptNext gives p one of the chunks that were set aside for it.
func (p poolIndex) adoptNext() block {
	self, b := p.made(), m.taskPools.spare
	slots := min(self.unadopted, 1<<self.shift)
	m.taskPools.spare = b.under(byPool)
	self.unadopted -= slots
	p.adopt(b, uint8(slots))
	return b
}

// isAbandoned reports whether p's owner has ended, and nobody else has a use for p.
//
//mmgen:if hasGarbageFree
func (p poolIndex) isAbandoned() bool {
	self := p.made()
	if self.state != poolOpen {
		return self.state == poolDying
	}
	return !self.owner.alive() && p.stock().inUse == 0 && (!hasSleep || !p.hasSleepers())
}

// dismantle takes one step towards removing an abandoned pool.
//
//mmgen:if hasGarbageFree
func (p poolIndex) dismantle() {
	self, unbuilt := p.made(), p.at().unbuilt
	switch {
	case self.state == poolOpen:
		self.state = poolDying
		self.id &^= poolMask
	case self.unadopted != 0:
		p.adoptNext()
	case p.at().capacity != 0:
		p.beforeTake()
		p.stock().open.giveBack()
	case unbuilt != 0:
		p.at().unbuilt = unbuilt.under(byPool)
		unbuilt.disown()
	default:
		p.recycle()
		noteChange()
	}
}

func (c *checker) checkTaskPools() {
	unused, setAside := uint32(0), uint32(0)
	for p := poolIndex(firstTaskPool); p < poolSlots; p++ {
		if p.made().state == poolUnused {
			unused++
		}
		setAside += chunksFor(p.made().unadopted, p.made().shift)
		c.next()
	}
	for p := m.taskPools.unused; p >= firstTaskPool && p < poolSlots && unused < poolSlots; p = p.made().next {
		unused--
		c.next()
	}
	c.total(unused == 0, badPool)
	c.sums.pools += weight(0) * (m.taskPools.spareChunks + setAside)
	c.checkStack(&m.taskPools.spare, byPool)
}
