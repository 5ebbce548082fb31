//mmgen:file hasTasks

package mem

// Get returns a buffer from p, not cleared, or ErrNoMemory.
// {hasHeap} If p has none it reclaims. ErrLimit is for no handle left, and is not waited on.
// {hasStatic && hasGarbageFree} If p has none it collects.
// {hasSleep} Then it sleeps. A w other than NoWait bounds the whole call, and ends in ErrTimeout.
// Constant time when p has a buffer. Not for interrupt handlers.
func (t Task) Get(p Pool, w Wait) (Buf, error) {
	s := enterQuickly()
	if !t.canTake(p) {
		return t.get(s, p, w)
	}
	b := poolIndex(p).take(t.slot()).buf()
	leaveQuickly(s)
	return b, nil
}

// TryGet is Get for interrupt handlers. Constant time.
// {hasStatic} It only looks at p.
// {hasHeap} If p has shrunk and the heap has a gap at hand, p grows again; but TryGet never reclaims.
// {hasChunks && hasWipe && hasCompaction} A buffer that is moving into p's last free slot is first copied whole, in pieces.
// {hasChunks && hasSleep} It holds back for those that sleep on p, and for a sleeper as urgent as t
// {hasChunks && hasSleep} that p's spare chunks are about to serve.
func (t Task) TryGet(p Pool) (Buf, error) {
	s := enterQuickly()
	if !t.canTake(p) {
		return t.tryGet(s, p)
	}
	b := poolIndex(p).take(t.slot()).buf()
	if hasTrace {
		recordAsTry()
	}
	leaveQuickly(s)
	return b, nil
}

// Take is Get and Pin in one, and Release undoes it. Not for interrupt handlers.
func (t Task) Take(p Pool, w Wait) (Buf, []byte, error) {
	s := enterQuickly()
	if !t.canTake(p) {
		return t.pinned(t.get(s, p, w))
	}
	h := poolIndex(p).take(t.slot())
	h.pin(&h.at().holding)
	b, data := h.buf(), poolIndex(p).bytes(h)
	leaveQuickly(s)
	return b, data, nil
}

// TryTake is TryGet and Pin in one. Constant time. Safe in an interrupt handler.
func (t Task) TryTake(p Pool) (Buf, []byte, error) {
	s := enterQuickly()
	if !t.canTake(p) {
		return t.pinned(t.tryGet(s, p))
	}
	h := poolIndex(p).take(t.slot())
	if hasTrace {
		recordAsTry()
	}
	h.pin(&h.at().holding)
	b, data := h.buf(), poolIndex(p).bytes(h)
	leaveQuickly(s)
	return b, data, nil
}

// pinned finishes a Take that had to go the long way.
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

func (p Pool) named() bool { return hasPools && p-1 < namedPools }

// canTake reports whether p has a buffer for t, and nothing else needs a look.
func (t Task) canTake(p Pool) bool {
	return t.alive() && (hasHeap && p <= namedPools || !hasHeap && p.named()) && poolIndex(p).ready() && (!hasQuotas || t.slot().affords(poolIndex(p).size()))
}

// mayAsk returns what is wrong with t asking p for a buffer, if anything is.
func (t Task) mayAsk(p Pool) errorCode {
	switch {
	case t.unless(0) != 0 || !p.named() && (!hasTaskPools || !p.made()):
		return t.unless(ErrStale)
	case hasQuotas && !t.slot().affords(p.index().size()):
		return ErrQuota
	}
	return 0
}

// index returns the entry of a pool that exists.
func (p Pool) index() poolIndex {
	if hasTaskPools {
		return poolIndex(p & poolMask)
	}
	return poolIndex(p)
}

// get and tryGet go on from a canTake that failed, and let go of the lock.
//
//go:noinline
func (t Task) get(s lockState, p Pool, w Wait) (Buf, error) {
	if hasHeap || hasSleep || hasTrace {
		return t.obtain(s, wantOf(p), patience{wait: w}, t.mayAsk(p))
	}
	if hasGarbageFree && t.mayAsk(p) == 0 {
		s, _ = collect(s)
	}
	leave(s)
	return t.TryGet(p)
}

//go:noinline
func (t Task) tryGet(s lockState, p Pool) (Buf, error) {
	err := t.mayAsk(p)
	if hasChunks && err == 0 {
		return t.tryToGrow(s, p)
	}
	if hasStatic && err == 0 {
		err = ErrNoMemory
		if hasStats || hasTrace {
			t.slot().watchRefusal(p.index(), p.index().size())
		}
	}
	leaveQuickly(s)
	return 0, err
}
