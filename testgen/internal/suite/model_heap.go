//mmgen:file hasHeap

package suite

// With a heap, the model must also say which refusals are allowed. A buffer with no pool is a block.

func (s *suite) modelHeapRefused(c suiteCall, err error) {
	d := &s.model
	n := d.inUse(c.pool)
	switch {
	case c.pool != nil && n == c.pool.count:
		s.returns("a request to a pool at its count", err, ErrNoMemory)
	case len(d.buffers) == suiteBuffers || c.pool == nil && n == suiteBlocks:
		s.returns("a request with a table full", err, ErrLimit)
	case c.pool == nil:
		s.returns("a refusal", err, ErrNoMemory)
		s.modelHasNoRoom(suiteSpan(c.size) + suiteMostPadding(c.align))
	default:
		s.returns("a refusal", err, ErrNoMemory)
		s.that("the reserve is in use", n >= c.pool.reserve)
		if hasStats {
			stats := c.pool.pool.Stats()
			s.equal("Capacity of a pool that refuses", stats.Capacity, stats.InUse)
		}
		if c.reclaims() {
			s.modelHasNoRoom(c.pool.chunkNeed())
		}
	}
	if c.retry && c.reclaims() && suiteIs(err, ErrNoMemory) {
		s.modelReclaim()
		s.beforeCall()
		s.seen.shortages, c.retry = 0, false
		s.returns("a refused request after Reclaim", suiteTakeErr(c.request()), ErrNoMemory)
		s.modelRefused(c, err)
	}
}

// modelHasNoRoom is for a request that was refused for want of so many bytes. What may not move cuts the heap
// into stretches. The model cannot tell which stretch has the free bytes. But if even their mean is need, one must fit.
func (s *suite) modelHasNoRoom(need int) {
	s.afterRefusal(need)
	d := &s.model
	free, stretches := int64(suiteArena-suitePadding), int64(len(suiteRegions))
	for i := range d.buffers {
		b := &d.buffers[i]
		if b.pool == nil {
			free -= int64(suiteSpan(b.size) + suiteMostPadding(b.align))
		}
		if d.immovable(b) || d.stiff(b) {
			stretches++
		}
	}
	for i := range d.pools {
		if p := &d.pools[i]; p.alive {
			free -= d.mostBytes(p)
		}
	}
	s.that("a request is refused only when reclaiming would not make room", free < stretches*int64(need))
}

func (s *suite) modelReclaim() {
	s.beforeCall()
	if hasStats {
		before := HeapStats().Free
		s.equal("what Reclaim gains", Reclaim(), HeapStats().Free-before)
	} else {
		s.between("what Reclaim gains", Reclaim(), 0, suiteArena)
	}
	s.modelReclaimed()
}

// modelReclaimed is for when no reclaiming is left to do.
func (s *suite) modelReclaimed() {
	s.modelCollected()
	s.that("Step has nothing left to do", !Step())
	if hasStats {
		d := &s.model
		for i := range d.pools {
			if p := &d.pools[i]; p.alive {
				s.that("a reclaimed pool keeps no more than it must", int64(p.pool.Stats().Capacity*p.stride) <= d.mostBytes(p))
			}
		}
	}
}

func (s *suite) modelSteps(n int) {
	for range n {
		s.beforeCall()
		if !Step() {
			s.modelReclaimed()
			return
		}
	}
}

func (s *suite) modelResize(c suiteCall) {
	d, t, b, size := &s.model, c.task, c.buf, c.size
	_, want := d.claim(t, b)
	buffer := d.buffer(b)
	switch {
	case want != nil:
	case size <= 0 || size > suiteLargest || buffer.pool != nil:
		want = ErrSize
	case buffer.shared:
		want = ErrPinned
	case hasQuotas && size > buffer.size && d.overQuota(t, size-buffer.size):
		want = ErrQuota
	}
	if asks := want == nil && suiteSpan(size) > suiteSpan(buffer.size) || hasQuotas && suiteIs(want, ErrQuota); asks && d.task(t).canceled {
		want = ErrCanceled
	}
	shortages := s.seen.shortages
	err := t.Resize(b, size, NoWait)
	if want != nil {
		s.returns("Resize", err, want)
		return
	}
	buffer = d.buffer(b) // a collection may have shifted the list
	d.loosen(buffer)
	if err != nil {
		s.returns("Resize", err, ErrNoMemory)
		s.that("only a Resize that needs more of the heap is refused", suiteSpan(size) > suiteSpan(buffer.size))
		s.equal("calls of the low-memory hook", s.seen.shortages, shortages+1)
		s.afterRefusedResize(buffer, size)
		d.countRefusal(nil)
		if c.retry {
			s.modelReclaim()
			s.beforeCall()
			s.returns("a refused Resize after Reclaim", t.Resize(b, size, NoWait), ErrNoMemory)
			d.countRefusal(nil)
		}
		return
	}
	kept := min(size, buffer.size)
	buffer.size = size
	data := s.pin(t, b)
	s.modelPlace(buffer, data)
	s.between("bytes that kept their value", suiteMismatch(data[:kept], buffer.seed), kept-1, kept)
	suiteFill(data, buffer.seed)
	s.ok("Unpin", t.Unpin(b))
}

// loosen forgets where b lies, if it may move.
func (d *suiteModel) loosen(b *suiteModelBuffer) {
	if !d.immovable(b) {
		b.at = 0
	}
}

// suiteLongestTear is the largest block or buffer that may always slide by less than its own length.
const suiteLongestTear = 256

// stiff reports whether b may move only by its whole length, so that no request can count on it making way.
func (d *suiteModel) stiff(b *suiteModelBuffer) bool {
	return !suiteMaySlide(d.hold(System, b.id) != nil || hasQueues && d.hold(suiteQueued, b.id) != nil, b.span())
}

// suiteMaySlide reports whether so many bytes may slide by less than their length, to save a request.
func suiteMaySlide(handlerMayPin bool, bytes int) bool {
	return mayOverlap || bytes <= suiteLongestTear || overlapToServe && !handlerMayPin
}

// span returns the bytes of the arena that b takes.
func (b *suiteModelBuffer) span() int {
	if b.pool != nil {
		return b.pool.stride
	}
	return suiteSpan(b.size)
}

// suiteMostPadding returns the most bytes that must be skipped to reach an alignment.
func suiteMostPadding(align int) int { return max(align-8, 0) }

// chunkNeed returns a size of gap that holds any chunk of p, and no more than that takes.
func (p *suitePool) chunkNeed() int { return (p.chunk*p.stride+7)&^7 + suiteMostPadding(p.align) }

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
	if slot == nil || t == System { // System's pools would never go.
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
	case d.task(t).canceled:
		s.returns("NewPool", err, ErrCanceled)
	case stride*count > suiteLargest+suiteCanary:
		s.returns("NewPool", err, ErrSize)
	case kept == suiteTaskPools:
		s.returns("NewPool past the limit", err, ErrLimit)
		d.countRefusal(nil)
	case err != nil:
		s.returns("NewPool", err, ErrNoMemory)
		s.modelHasNoRoom(stride * count)
		s.modelReclaim()
		s.beforeCall()
		s.returns("a refused NewPool after Reclaim", suiteErr(t.NewPool(size, count, NoWait)), ErrNoMemory)
		d.countRefusal(nil)
		d.countRefusal(nil)
	default:
		for i := range d.pools {
			s.that("the Pool is new", p != 0 && p != d.pools[i].pool)
		}
		made := suitePool{pool: p, size: size, stride: stride, align: 8, count: count, chunk: count}
		*slot = suiteModelPool{suitePool: made, owner: t, alive: true}
	}
}
