//mmgen:file hasPointers

package mem

// searchForPointer is the slow path. It has a frame of its own, so that the quick path needs little stack.
//
//go:noinline
func (t Task) searchForPointer(size offset, align alignShift, w Wait) (*byte, error) {
	c := call{task: t, wait: w}
	c.startClock()
	for {
		p, err := c.askForBlock(size, align)
		if hasSlabs && err == 0 && cellFor(size, align) != 0 {
			t.openSlab(p, cellFor(size, align))
		}
		if !hasSlabs || err != ErrStale {
			return p, err.orNil()
		}
		p = t.takeHole(cellFor(size, align), align) // Another call may have taken it first.
		if p != nil {
			return p, nil
		}
	}
}

// askForBlock gets a block for a pointer, and returns the pointer into it.
// {hasSlabs} For a cell that is to be a new slab. If there is no room for one of the usual size, a shorter one will do, and that
// {hasSlabs} is what it waits for. The wait ends with ErrStale as soon as a hole in an old slab would serve.
func (c *call) askForBlock(size offset, align alignShift) (p *byte, _ errorCode) {
	r := request{size: blockFor(size, align), align: align, task: c.task.slot()}
	//mmgen:if hasSlabs
	cell := cellFor(size, align)
	if hasSlabs && cell != 0 {
		r.size = slabFor(cell)
	}
	s := enter()
	err := c.task.errIfMayNotAsk()
	if err != 0 {
		leave(s)
		return nil, err
	}
	s, h, err := c.allocateBlock(s, &r)
	if hasSlabs && cell != 0 && (err == ErrNoMemory || hasQuotas && err == ErrQuota) {
		r.size = blockFor(cell, align)
		s, h, err = c.allocateBlock(s, &r)
		r.cell = uint8(cell / granule)
	}
	if err == ErrNoMemory && c.maySleep() {
		s, h, err = c.sleepUntilServed(s, &r)
		if err == 0 {
			s = c.task.beforePin(s, h.buf()) // The block may have begun to move before its task woke.
			err = c.task.errIfEnded()
		}
	}
	if err == 0 {
		p = h.pointInto()
	}
	_ = c.conclude(s, &r, err)
	return p, err
}

// allocateBlock serves r if that can be done without sleeping.
//
//go:inline
func (c *call) allocateBlock(s lockState, r *request) (lockState, handle, errorCode) {
	if hasSlabs && nothingToReclaim() {
		return c.takeLowestGap(s, r)
	}
	return c.allocate(s, r)
}

// nothingToReclaim reports whether the heap holds only the pointers of live tasks, and no sleeper has a claim on it.
// So it is in a firmware that uses the heap only through malloc.
//
//mmgen:if hasSlabs
func nothingToReclaim() bool {
	return slabs.pagedBytes+m.heap.free == arenaSize && firstSleeper() == 0 && (!hasGarbageFree || !garbage())
}

// takeLowestGap is the whole search when there is nothing to reclaim. The remedies could do no more,
// and they would walk over every block, and need twice the stack.
//
//mmgen:if hasSlabs
//go:noinline
func (c *call) takeLowestGap(s lockState, r *request) (lockState, handle, errorCode) {
	for pass := 1; ; pass++ {
		scan := newGapScan(blockBytes(r.size))
		for n := 0; n < mostSteps && !scan.done(); n++ {
			scan.step(blockBytes(r.size), r.alignment())
			s = pause(s)
		}
		r.priority = r.task.waiter().priority
		err := c.task.errOrTaskEnded(r.obstacle(scan.best))
		if err == 0 {
			return s, r.serve(scan.best), 0
		}
		// If the scan did find a gap, then another task has taken it meanwhile.
		if err != ErrNoMemory || scan.best == 0 || pass == mostPasses {
			return s, 0, err
		}
		s = pause(s)
	}
}
