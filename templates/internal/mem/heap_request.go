//mmgen:file hasHeap

package mem

// never is more bytes than any heap has. It is the need of a request that no gap would serve.
const never = ^offset(0)

// allocateFromHeap serves r, and makes room for it if it must.
// {hasSleep} The sleepers have the first claim on any room, so it tries to serve them before r.
func (c *call) allocateFromHeap(s lockState, r *request) (lockState, handle, errorCode) {
	if moveUnderWay() {
		// The task that began the move may have gone, and the quick paths are closed until it ends.
		s = pause(s)
		nudgeMove()
		s = pause(s)
	}
	if hasSleep {
		r.priority = r.task.waiter().priority
	}
	if r.needsNoSearch() {
		return s, 0, c.task.errOrTaskEnded(ErrNoMemory)
	}
	w := search{call: *c}
	var err errorCode
	if hasSleep {
		s, err = w.findRoomBehindSleepers(s, r)
	} else {
		s, err = w.makeRoom(s, r)
	}
	if !c.task.alive() {
		err = ErrTask
	}
	if err != 0 {
		return s, 0, err
	}
	return s, r.serve(w.gap), 0
}

// needsNoSearch reports whether a search for r could only end in ErrNoMemory. A full heap is asked often, so this saves time.
func (r *request) needsNoSearch() bool {
	if hasGarbageFree && garbage() || hasSleep && sleepersAreDue() {
		return false
	}
	return r.knownNotToFit() && r.mistake() == 0 && r.fullTable() == 0
}

// tryToGrow is the slow path of TryGet. It takes a free slot or a gap at hand, and never makes room.
// It lets go of the lock.
//
//mmgen:if hasChunks
//go:noinline
func (t Task) tryToGrow(s lockState, p Pool) (b Buf, _ error) {
	r := p.request()
	r.task = t.slot()
	var gap block
	err := t.errIfCannotAsk(p)
	if err == 0 {
		s = pause(s)
		s, gap = r.gapWithoutWaiting(s)
		s = pause(s)
		err = t.errIfCannotAsk(p)
	}
	if err == 0 {
		err = r.obstacleToTry(gap)
	}
	if err == 0 {
		b = r.serve(gap).buf()
		afterTryGet()
		s = pause(s)
	}
	if err.isShortage() {
		r.task.afterRefusal(r.pool, r.bytes())
	}
	leave(s)
	return b, err.orNil()
}

// gapForChunk returns a gap at hand for the next chunk of r's pool, if that needs one.
//
//mmgen:if hasChunks
func (r *request) gapForChunk() block {
	need := r.pool.need()
	if need == 0 || need == never {
		return 0
	}
	return gapAtHand(need, r.alignment())
}

// obstacleToTry is obstacle for TryGet.
// {hasSleep} That cannot serve the sleepers first, and so it leaves them what they may need.
//
//mmgen:if hasChunks
func (r *request) obstacleToTry(gap block) errorCode {
	if hasSleep {
		r.priority = r.task.waiter().priority
	}
	err := r.obstacle(gap)
	if hasSleep && err == 0 && r.mustLetSleepersFirst() {
		return ErrNoMemory
	}
	return err
}

// need returns the bytes of heap that r needs now. That is zero if it needs none, and never if none would help.
func (r *request) need() offset {
	switch {
	case hasChunks && r.pool != 0:
		return r.pool.need()
	case r.isResize():
		return r.growth()
	case hasTaskPools && r.count != 0:
		return blockBytes(r.size) * r.count
	}
	return blockBytes(r.size)
}

func (r *request) alignment() offset {
	if hasAlign && hasChunks && r.pool != 0 {
		return r.pool.alignment()
	}
	return r.align.bytes()
}

// obstacle returns zero if r can be served in this section, from a gap or from a free slot.
// Otherwise it returns the error that r would get.
func (r *request) obstacle(gap block) errorCode {
	err := r.mistake()
	if err != 0 {
		return err
	}
	need, full := r.need(), r.fullTable()
	switch {
	case need == never:
		return ErrNoMemory
	case full != 0:
		return full.reached()
	case strictOrder && r.blockedBySleeper():
		return ErrNoMemory
	case r.isResize():
		return r.obstacleToResize()
	case need != 0 && !gap.fits(need, r.alignment()):
		return ErrNoMemory
	case r.moveIsInTheWay(gap):
		return ErrNoMemory
	}
	return 0
}

// mistake returns the error for a request that has become invalid since its call began, or zero. More memory would not help it.
func (r *request) mistake() errorCode {
	switch {
	case r.task.isCanceled():
		return ErrCanceled
	case hasTaskPools && r.pool != 0 && r.pool.id() != r.poolID:
		return ErrStale
	case r.isResize() && r.errIfCannotResize() != 0:
		return r.errIfCannotResize()
	case r.fitsHole():
		return ErrStale // Its caller takes the hole instead.
	case r.isOverQuota():
		return ErrQuota
	}
	return 0
}

// fullTable returns the limit of a table that r needs an entry of and that is full, or zero.
func (r *request) fullTable() limit {
	switch {
	case r.isResize():
		return 0
	case hasTaskPools && r.count != 0:
		if !tablesHoldPool(r.count) {
			return limitTaskPools
		}
	case r.pool == 0 && m.heap.unusedBlocks == 0:
		return limitBlocks
	case m.heap.unusedHandles == handleCount:
		return limitBuffers
	}
	return 0
}

// serve gives r its memory, in a section in which r has no obstacle. It returns the handle.
// {hasTaskPools} For a new pool it returns the pool's entry.
//
//go:noinline
func (r *request) serve(gap block) handle {
	switch {
	case hasChunks && r.pool != 0:
		return r.serveBuffer(gap)
	case r.isResize():
		return r.serveResize()
	case hasTaskPools && r.count != 0:
		return handle(r.openPool(gap))
	}
	return gap.newBlock(r.size, r.align, r.task)
}

// serveBuffer builds a chunk if the pool is full, and takes a slot. Both happen in one section,
// or another task could give the chunk back as often as this one builds it.
//
//mmgen:if hasChunks
func (r *request) serveBuffer(gap block) handle {
	p := r.pool
	if !p.full() {
		p.beforeTake()
		return p.take(r.task)
	}
	p.grow(gap)
	h := p.take(r.task)
	if hasSleep && firstSleeper() != 0 {
		retrySleepers() // The rest of the chunk may serve one of them.
	} else {
		noteChange()
	}
	return h
}
