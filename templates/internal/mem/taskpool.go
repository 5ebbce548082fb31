//mmgen:file hasTaskPools

package mem

// A taskPool is the rest of the record of a pool that NewPool made.
type taskPool struct {
	id       Pool         // its slot bits are zero unless the pool is live
	owner    Task         // zero until it is whole
	requests requestIndex // how many open requests name it
	next     poolIndex    // in the unused list
	state    poolState
}

type poolState uint8

const (
	poolUnused poolState = iota
	poolMade
	poolDying
)

const firstTaskPool = namedPools + 1

func initTaskPools() {
	for p := poolIndex(poolSlots - 1); p >= firstTaskPool; p-- {
		p.made().id = Pool(epoch) >> poolBits << poolBits
		p.stock().headroom = 1
		p.recycle()
	}
	for c := blockIndex(namedChunks + 1); c < chunkSlots; c++ {
		c.push(&m.sweep.spare, byPool)
	}
	m.sweep.spareChunks = chunkSlots - namedChunks - 1
}

func (p poolIndex) recycle() {
	p.made().state = poolUnused
	p.made().next = m.freePool
	m.freePool = p
}

// NewPool makes a pool of count buffers of size bytes, aligned to 8, from one
// gap of the heap. Any task may use it, and it shrinks and grows like any other.
// {hasGarbageFree} Once t has ended and it is empty, the next collection removes it, and it is ErrStale.
// It reclaims, sleeps and fails as Alloc does; ErrLimit is for the spec's
// task_pools, or for more buffers than their tables hold.
//
// Linear in count when a gap is at hand. Not for interrupt handlers.
func (t Task) NewPool(size, count int, w Wait) (Pool, error) {
	if !validSize(size) || count <= 0 || count > arenaSize ||
		uint64(span(offset(size)+canaryBytes))*uint64(count) > arenaSize {
		return 0, t.refuseSize()
	}
	p, err := t.await(0, wish{kind: wishPool, size: offset(size), buffers: offset(count)}, w)
	return Pool(p), err
}

// chunkShift returns the log of the buffers in each chunk of a wished pool:
// about a quarter of them, so that the pool can shrink.
func (w *wish) chunkShift() uint8 {
	shift := uint8(slotBits)
	for shift != 0 && uint32(w.buffers) <= 2<<shift {
		shift--
	}
	return shift
}

func (w *wish) poolStride() offset { return span(w.size + canaryBytes) }

// poolRoom reports whether the tables have room for a wished pool.
func (w *wish) poolRoom() bool {
	return m.freePool != 0 && uint32(w.buffers-1)>>w.chunkShift() < m.sweep.spareChunks
}

// openPool starts on the pool that j's request wants. Should the request be
// withdrawn before the pool is whole, the next sweep finds it ownerless.
func (j *job) openPool() {
	r := j.request.at()
	p := m.freePool
	m.freePool = p.made().next
	*p.made() = taskPool{id: p.made().id + 1<<poolBits | Pool(p), requests: 1, state: poolMade}
	*p.at() = pool{size: r.size, stride: r.poolStride()}
	*p.stock() = stock{headroom: 1}
	if hasAlign {
		p.at().align = granule
	}
	r.pool = p
	j.phase = phaseAdopt
}

// adoptChunk gives the new pool its next chunk, or hands the pool over.
func (j *job) adoptChunk() {
	r := j.request.at()
	p := r.pool
	left := r.buffers - offset(p.at().capacity)
	if left == 0 {
		p.made().owner = *r.task.id()
		if hasTrace {
			p.recordNew(r.task)
		}
		j.request.grant(Buf(p.made().id))
		return
	}
	c := blockIndex(m.sweep.spare)
	m.sweep.spare = c.link(byPool).next
	m.sweep.spareChunks--
	p.adopt(c, uint8(min(left, 1<<r.chunkShift())))
	j.phase = phaseBuild
}

func (j *job) buildChunk() {
	j.request.at().pool.oweChunk(j.cursor)
	j.phase = phaseAdopt
}

// abandoned reports whether nobody has a use for p any more.
func (p poolIndex) abandoned() bool {
	made := p.made()
	return made.state == poolMade && made.requests == 0 && p.inUse() == 0 &&
		(made.owner == 0 || hasGarbageFree && !made.owner.alive())
}

// dismantle takes one step towards removing p, and reports whether none is left to take.
func (p poolIndex) dismantle() (done bool) {
	switch {
	case p.abandoned():
		p.made().state = poolDying
		p.made().id &^= 1<<poolBits - 1
	case p.made().state != poolDying:
		return true
	case hasCompaction && p.stock().closing != 0:
		blockIndex(p.stock().closing).setLeaving(false)
	case p.stock().open != 0:
		blockIndex(p.stock().open).owe(deedGiveBack)
	case p.at().unbuilt != 0:
		c := blockIndex(p.at().unbuilt)
		c.restack(&p.at().unbuilt, &m.sweep.spare)
		c.at().pool = 0
		m.sweep.spareChunks++
	default:
		p.recycle()
		touch()
	}
	return false
}
