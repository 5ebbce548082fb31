//mmgen:file hasTasks

package suite

// request makes a call that asks for memory. The data is nil unless the call pins.
func (c suiteCall) request() (b Buf, data []byte, err error) {
	switch {
	case hasHeap && c.align != 0:
		b, err = c.task.AllocAligned(c.size, c.align, NoWait)
	case hasHeap && c.name == "Alloc":
		b, err = c.task.Alloc(c.size, NoWait)
	case hasTypes && c.name == "Take" && c.pool.typed.take != nil:
		return c.takeTyped()
	case c.name == "Take":
		return c.task.Take(c.pool.pool, NoWait)
	case c.name == "TryTake":
		return c.task.TryTake(c.pool.pool)
	case c.name == "TryGet":
		b, err = c.task.TryGet(c.pool.pool)
	default:
		b, err = c.task.Get(c.pool.pool, NoWait)
	}
	return b, nil, err
}

// takeTyped returns all of the buffer's bytes, which may be more than its type has.
//
//mmgen:if hasTypes
func (c suiteCall) takeTyped() (Buf, []byte, error) {
	s := &suiteState
	b, data, err := c.pool.typed.take(c.task, NoWait)
	if err == nil {
		s.isZero(data)
		data = s.pin(c.task, b)
		s.ok("Unpin", c.task.Unpin(b))
	}
	return b, data, err
}

// reclaims reports whether a request must make room before it is refused.
func (c suiteCall) reclaims() bool { return c.name != "TryGet" && c.name != "TryTake" }

// misuse returns the error for a request that is wrong in itself.
func (d *suiteModel) misuse(c suiteCall) error {
	switch {
	case d.task(c.task) == nil:
		return ErrTask
	case hasHeap && c.pool != nil && !c.pool.alive:
		return ErrStale
	case hasHeap && c.pool == nil && (c.size <= 0 || c.size > suiteLargest-suiteMostPadding(c.align)):
		return ErrSize
	case d.task(c.task).canceled:
		return ErrCanceled
	case hasQuotas && d.overQuota(c.task, c.size):
		return ErrQuota
	}
	return nil
}

// A request may collect garbage on its way. So the model judges its outcome afterwards, by what is in use then.
func (s *suite) modelRequest(c suiteCall) {
	d := &s.model
	if d.full() {
		return
	}
	s.seen.shortages = 0
	b, data, err := c.request()
	s.that("a request gives a buffer or an error", (b == 0) != (err == nil))
	if hasTaskPools && c.pool != nil && d.abandoned(c.pool) {
		// The pool of an ended task may have gone, even if it took this very call to collect its last buffer.
		c.pool.alive, c.retry = c.pool.alive && !suiteIs(err, ErrStale), false
	}
	switch want := d.misuse(c); {
	case want != nil:
		s.returns("a request that is wrong in itself", err, want)
	case err == nil:
		s.equal("calls of the low-memory hook", s.seen.shortages, 0)
		s.modelGranted(c, b, data)
	default:
		s.modelRefused(c, err)
	}
}

func (s *suite) modelGranted(c suiteCall, b Buf, data []byte) {
	d := &s.model
	s.that("the handle is new", b != d.stale && d.buffer(b) == nil)
	d.buffers = d.buffers[:len(d.buffers)+1]
	buffer := &d.buffers[len(d.buffers)-1]
	*buffer = suiteModelBuffer{id: b, pool: c.pool, size: c.size, seed: suiteSeed(b)}
	d.addHold(c.task, b)
	if hasHeap {
		buffer.align = c.align
		s.between("handles in use", len(d.buffers), 1, suiteBuffers)
	}
	if hasStatic || c.pool != nil {
		s.between("buffers in use", d.inUse(c.pool), 1, c.pool.count)
		if hasStats {
			c.pool.peak = max(c.pool.peak, d.inUse(c.pool))
		}
	} else {
		s.between("blocks in use", d.inUse(nil), 1, suiteBlocks)
	}
	staysPinned := data != nil && len(d.buffers)%4 == 0
	if c.name != "Take" && c.name != "TryTake" {
		data = s.pin(c.task, b)
	}
	d.hold(c.task, b).pins = 1
	s.modelPlace(buffer, data)
	suiteFill(data, buffer.seed)
	if !staysPinned {
		s.modelUnpin(c.task, b)
	}
}

func (s *suite) modelRefused(c suiteCall, err error) {
	d := &s.model
	if hasHeap || hasStats {
		d.countRefusal(c.pool)
	}
	if hasGarbageFree && c.reclaims() {
		s.equal("holds of ended tasks at a refusal", d.garbage(), 0)
	}
	if hasLowMemory && c.reclaims() && suiteIs(err, ErrNoMemory) {
		s.equal("calls of the low-memory hook", s.seen.shortages, 1)
	}
	if hasStatic {
		s.returns("a refusal", err, ErrNoMemory)
		s.equal("buffers in use in a pool that refuses", d.inUse(c.pool), c.pool.count)
	} else {
		s.modelHeapRefused(c, err)
	}
}

//mmgen:if hasHeap || hasStats
func (d *suiteModel) countRefusal(p *suiteModelPool) {
	d.refused++
	if hasStats && p != nil {
		p.refused++
	}
}
