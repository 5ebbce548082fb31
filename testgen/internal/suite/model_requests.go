//mmgen:file hasTasks

package suite

// A request may collect garbage on its way. So the model judges its outcome
// afterwards, by what is in use then.

// A suiteRequest is a call that asks for memory.
type suiteRequest struct {
	task  Task
	pool  *suiteModelPool // nil for a block
	size  int
	quick bool // TryGet or TryTake
	take  bool // Take or TryTake
	align int  // for AllocAligned, or zero
}

func (r suiteRequest) call() (b Buf, data []byte, err error) {
	switch {
	case hasHeap && r.align != 0:
		b, err = r.task.AllocAligned(r.size, r.align, NoWait)
	case hasHeap && r.pool == nil:
		b, err = r.task.Alloc(r.size, NoWait)
	case r.take && r.quick:
		return r.task.TryTake(r.pool.pool)
	case hasTypes && r.take && r.pool.typed.take != nil:
		return r.takeTyped()
	case r.take:
		return r.task.Take(r.pool.pool, NoWait)
	case r.quick:
		b, err = r.task.TryGet(r.pool.pool)
	default:
		b, err = r.task.Get(r.pool.pool, NoWait)
	}
	return b, nil, err
}

// takeTyped returns all of the buffer's bytes, which may be more than its type has.
//
//mmgen:if hasTypes
func (r suiteRequest) takeTyped() (Buf, []byte, error) {
	s := &suiteState
	b, data, err := r.pool.typed.take(r.task, NoWait)
	if err == nil {
		s.isZero(data)
		data = s.pin(r.task, b)
		s.ok("Unpin", r.task.Unpin(b))
	}
	return b, data, err
}

// misuse returns the error for a request that is wrong in itself.
func (d *suiteModel) misuse(r suiteRequest) error {
	switch {
	case d.task(r.task) == nil:
		return ErrTask
	case r.pool != nil && !r.pool.alive:
		return ErrStale
	case r.pool == nil && (r.size <= 0 || r.size > suiteLargest-max(r.align-8, 0)):
		return ErrSize
	}
	if hasQuotas && d.overQuota(r.task, r.size) {
		return ErrQuota
	}
	return nil
}

func (s *suite) modelRequest(r suiteRequest, retry bool) {
	d := &s.model
	if d.full() {
		return
	}
	shortages := s.seen.shortages
	b, data, err := r.call()
	s.that("a request gives a buffer or an error", (b == 0) != (err == nil))
	// The pool of an ended task may have gone, even if it took this very call to collect its last buffer.
	mayBeGone := r.pool != nil && d.abandoned(r.pool)
	if mayBeGone && suiteIs(err, ErrStale) {
		r.pool.alive = false
	}
	if want := d.misuse(r); want != nil {
		s.returns("a request that is wrong in itself", err, want)
		return
	}
	if err == nil {
		s.modelGranted(r, b, data)
		s.equal("calls of the low-memory hook", s.seen.shortages, shortages)
		return
	}
	s.modelRefused(r, err)
	if !r.quick && suiteIs(err, ErrNoMemory) {
		if hasLowMemory {
			s.equal("calls of the low-memory hook", s.seen.shortages, shortages+1)
		}
		if retry && !mayBeGone {
			s.modelReclaim()
			s.beginCall()
			s.returns("a refused request after Reclaim", suiteTakeErr(r.call()), ErrNoMemory)
			s.modelRefused(r, err)
		}
	}
}

func (s *suite) modelGranted(r suiteRequest, b Buf, data []byte) {
	d := &s.model
	s.that("the handle is new", b != 0 && b != d.stale && d.buffer(b) == nil)
	d.buffers = d.buffers[:len(d.buffers)+1]
	d.buffers[len(d.buffers)-1] = suiteModelBuffer{id: b, pool: r.pool, size: r.size, align: r.align, seed: suiteSeed(b), loose: true}
	d.addHold(r.task, b)
	n := d.inUse(r.pool)
	s.between("handles in use", len(d.buffers), 1, suiteBuffers)
	if r.pool != nil {
		s.between("buffers in use", n, 1, r.pool.count)
		r.pool.peak = max(r.pool.peak, n)
	} else {
		s.between("blocks in use", n, 1, suiteBlocks)
	}
	if !r.take {
		data = s.pin(r.task, b)
	}
	s.modelPlace(d.buffer(b), data)
	suiteFill(data, suiteSeed(b))
	if d.hold(r.task, b).pins = 1; !r.take || len(d.buffers)%4 != 0 {
		s.modelUnpin(r.task, b)
	}
}

func (s *suite) modelRefused(r suiteRequest, err error) {
	d := &s.model
	d.refused++
	n := d.inUse(r.pool)
	if hasGarbageFree && !r.quick {
		s.equal("holds of ended tasks at a refusal", d.garbage(), 0)
	}
	full := len(d.buffers) == suiteBuffers
	if r.pool != nil {
		r.pool.refused++
	} else {
		full = full || n == suiteBlocks
	}
	switch {
	case r.pool != nil && n == r.pool.count:
		s.returns("a request to a pool at its count", err, ErrNoMemory)
	case full:
		s.returns("a request with a table full", err, ErrLimit)
	case hasHeap && r.pool == nil:
		s.returns("a refusal", err, ErrNoMemory)
		s.modelHasNoRoom(suiteSpan(r.size) + suiteMostPadding(r.align))
	default:
		s.returns("a refusal", err, ErrNoMemory)
		s.that("the reserve is in use", n >= r.pool.reserve)
		if hasStats {
			stats := r.pool.pool.Stats()
			s.equal("Capacity of a pool that refuses", stats.Capacity, stats.InUse)
		}
		if hasHeap && !r.quick {
			s.modelHasNoRoom(r.pool.chunkNeed())
		}
	}
}

// mostBytes returns the most of the arena that p may keep once it is reclaimed.
func (d *suiteModel) mostBytes(p *suiteModelPool) int64 {
	movable, chunks := 0, 0
	for i := range d.buffers {
		switch b := &d.buffers[i]; {
		case b.pool != p:
		case d.immovable(b):
			chunks++
		default:
			movable++
		}
	}
	buffers := p.reserve + chunks*p.chunk
	if movable != 0 {
		buffers += movable + p.chunk - 1
	}
	// Each chunk may be rounded up and padded, and has a buffer in use.
	return int64(min(buffers, p.count))*int64(p.stride) + int64(chunks+movable)*int64(p.align+4) + int64(p.reserve*(p.stride%8))
}

//mmgen:if hasTaskPools
func (s *suite) modelNewPool(t Task, size, count int) {
	d := &s.model
	var slot *suiteModelPool
	for i := len(suitePools); i < len(d.pools); i++ {
		if !d.pools[i].alive {
			slot = &d.pools[i]
		}
	}
	if slot == nil {
		return
	}
	p, err := t.NewPool(size, count, NoWait)
	kept := 0
	for i := len(suitePools); i < len(d.pools); i++ {
		if d.pools[i].alive && !d.abandoned(&d.pools[i]) {
			kept++
		}
	}
	stride := suiteSpan(size)
	switch {
	case d.task(t) == nil:
		s.returns("NewPool", err, ErrTask)
	case stride*count > suiteLargest+suiteCanary:
		s.returns("NewPool", err, ErrSize)
	case kept == suiteTaskPools:
		s.returns("NewPool past the limit", err, ErrLimit)
		d.refused++
	case err != nil:
		s.returns("NewPool", err, ErrNoMemory)
		s.modelHasNoRoom(stride * count)
		s.modelReclaim()
		s.beginCall()
		s.returns("a refused NewPool after Reclaim", suiteErr(t.NewPool(size, count, NoWait)), ErrNoMemory)
		d.refused += 2
	default:
		for i := range d.pools {
			s.that("the Pool is new", p != 0 && p != d.pools[i].pool)
		}
		made := suitePool{pool: p, size: size, stride: stride, align: 8, count: count, chunk: count}
		*slot = suiteModelPool{suitePool: made, owner: t, alive: true}
	}
}
