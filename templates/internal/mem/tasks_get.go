//mmgen:file hasTasks

package mem

// Get returns a buffer from p, not cleared, or ErrNoMemory.
// {hasHeap} If p has no free buffer, it makes room for one. It returns ErrLimit, without waiting, if no handle is left.
// {hasStatic && hasGarbageFree} If p has no free buffer, it collects what ended tasks left.
// {hasSleep} If there is still none, it sleeps. A w other than NoWait bounds the whole call, and ends in ErrTimeout.
// Constant time when p has a buffer. Not for interrupt handlers.
func (t Task) Get(p Pool, w Wait) (Buf, error) {
	s := enterQuickly()
	if !t.canTakeQuickly(p) {
		return t.getSlowly(s, p, w)
	}
	b := poolIndex(p).take(t.slot()).buf()
	leaveQuickly(s)
	return b, nil
}

// TryGet is Get for interrupt handlers.
// {hasStatic} It only looks for a free buffer in p.
// {hasHeap} If p has no free buffer and the heap has a gap at hand, p grows. But TryGet never makes room.
// {hasChunks && hasWipe && hasCompaction} If a buffer is moving into p's last free slot, TryGet first finishes that move.
// {hasChunks && hasSleep} It leaves alone the memory that is about to go to a sleeper.
// Constant time. Safe in an interrupt handler.
func (t Task) TryGet(p Pool) (Buf, error) {
	s := enterQuickly()
	if !t.canTakeQuickly(p) {
		return t.tryGetSlowly(s, p)
	}
	b := poolIndex(p).take(t.slot()).buf()
	afterTryGet()
	leaveQuickly(s)
	return b, nil
}

// Take is Get and Pin in one, and Release undoes it. Not for interrupt handlers.
func (t Task) Take(p Pool, w Wait) (Buf, []byte, error) {
	s := enterQuickly()
	if !t.canTakeQuickly(p) {
		return t.pinned(t.getSlowly(s, p, w))
	}
	h := poolIndex(p).take(t.slot())
	h.addPin(&h.at().holding, onePin)
	b, data := h.buf(), poolIndex(p).bytes(h)
	leaveQuickly(s)
	return b, data, nil
}

// TryTake is TryGet and Pin in one. Constant time. Safe in an interrupt handler.
func (t Task) TryTake(p Pool) (Buf, []byte, error) {
	s := enterQuickly()
	if !t.canTakeQuickly(p) {
		return t.pinned(t.tryGetSlowly(s, p))
	}
	h := poolIndex(p).take(t.slot())
	afterTryGet()
	h.addPin(&h.at().holding, onePin)
	b, data := h.buf(), poolIndex(p).bytes(h)
	leaveQuickly(s)
	return b, data, nil
}

// pinned finishes a Take that could not take the quick path. It is given what Get returned, and runs without the lock.
//
//go:noinline
func (t Task) pinned(b Buf, err error) (_ Buf, data []byte, _ error) {
	if err == nil {
		data, err = t.Pin(b)
	}
	if err != nil {
		return 0, nil, err
	}
	return b, data, nil
}

// named reports whether p is one of the spec's pools.
func (p Pool) named() bool { return hasPools && p-1 < namedPools }

// canTakeQuickly reports whether p has a buffer that the quick path may give to t.
func (t Task) canTakeQuickly(p Pool) bool {
	return t.mayAsk() && p.ready() && !t.slot().overQuota(poolIndex(p).size())
}

// errIfCannotAsk returns what is wrong with t asking p for a buffer, or zero.
func (t Task) errIfCannotAsk(p Pool) errorCode {
	switch {
	case t.errIfEnded() != 0 || !p.exists():
		return t.errOrTaskEnded(ErrStale)
	case t.slot().isCanceled():
		return ErrCanceled
	case t.slot().overQuota(p.index().size()):
		return ErrQuota
	}
	return 0
}

// getSlowly goes on with a Get that could not take the quick path. It lets go of the lock.
//
//go:noinline
func (t Task) getSlowly(s lockState, p Pool, w Wait) (Buf, error) {
	if hasRequests {
		leaveQuickly(s)
		c := call{task: t, wait: w}
		c.startClock()
		return c.get(p)
	}
	if hasGarbageFree && t.errIfCannotAsk(p) == 0 {
		s, _ = collect(s)
	}
	leave(s)
	return t.TryGet(p)
}

// refuseTryGet goes on with a TryGet that found no buffer. It lets go of the lock.
//
//go:noinline
func (t Task) refuseTryGet(s lockState, p Pool) (Buf, error) {
	err := t.errIfCannotAsk(p)
	if err == 0 {
		err = ErrNoMemory
		t.slot().afterRefusal(p.index(), p.index().size())
	}
	leaveQuickly(s)
	return 0, err
}
