//mmgen:file hasHeap

package mem

// TryGet returns a buffer from p, or ErrNoMemory. The buffer's bytes are not
// cleared. If p has shrunk and the heap has a gap at hand, p grows again; but
// TryGet never reclaims. It returns ErrLimit when every handle is in use.
// {hasSleep} It holds back for those that sleep on p, and for a sleeper as urgent as t
// {hasSleep} that p's spare chunks are about to serve.
//
// Constant time. Safe in an interrupt handler.
func (t Task) TryGet(p Pool) (Buf, error) {
	if !hasQuotas && !hasGuards && p <= namedPools {
		s := lock()
		if t.canGetQuickly(p) {
			b := poolIndex(p).lendQuickly(t.slot())
			if hasTrace {
				recordAsTry()
			}
			unlock(s)
			return b, nil
		}
		unlock(s)
	}
	return t.tryGet(p)
}

// Get returns a buffer from p, and reclaims if there is none.
// {hasSleep} Then it sleeps for up to w. It returns ErrNoMemory for NoWait and ErrTimeout
// {hasSleep} for a wait that ran out. ErrLimit, for no handle left, is not waited on.
// {!hasSleep} Then it returns ErrNoMemory, or ErrLimit for no handle left. Nobody waits,
// {!hasSleep} whatever w is.
//
// Constant time when p has a buffer or room to grow.
// {hasSleep} Just after memory was let go, sleepers as urgent as t are tried first.
// Not for interrupt handlers.
func (t Task) Get(p Pool, w Wait) (Buf, error) {
	if !hasQuotas && !hasGuards && p <= namedPools {
		s := lock()
		if t.canGetQuickly(p) {
			b := poolIndex(p).lendQuickly(t.slot())
			unlock(s)
			return b, nil
		}
		unlock(s)
	}
	return t.get(p, w)
}

// canGetQuickly reports whether p has a buffer for t, and nothing else needs a look.
// It is a named pool or zero, which never has one.
func (t Task) canGetQuickly(p Pool) bool {
	return *t.slot().id() == t && poolIndex(p).stock().open != 0 && m.quickHandles != 0
}

//go:noinline
func (t Task) tryGet(p Pool) (Buf, error) {
	s, b, err := t.getAtHand(p, false)
	if hasTrace && err == 0 {
		recordAsTry()
	}
	if (hasStats || hasTrace) && err.scarce() {
		t.slot().refused(p.index(), p.index().at().size)
	}
	leave(s)
	return b, err.orNil()
}

//go:noinline
func (t Task) get(p Pool, w Wait) (Buf, error) {
	s, b, err := t.getAtHand(p, true)
	leave(s)
	if err.scarce() {
		return t.await(p, wish{kind: wishBuffer}, w)
	}
	return b, err.orNil()
}

// getAtHand does what can be done in constant time. It returns with the lock held.
func (t Task) getAtHand(p Pool, canReclaim bool) (lockState, Buf, errorCode) {
	s := enter()
	if !p.live() {
		return s, 0, t.unless(ErrStale)
	}
	if p.index().source() == 0 {
		s = t.replenish(s, p)
	}
	b, err := t.takeBuffer(p, canReclaim)
	return s, b, err
}

// replenish finds p a free buffer without reclaiming, if it can: the one held
// for a move, or a new chunk's.
//
//go:noinline
func (t Task) replenish(s lockState, pool Pool) lockState {
	p := pool.index()
	if p.at().unbuilt != 0 && p.full() && t.mayTake(p) == 0 {
		s = pause(s)
		gap, found := p.gapToGrow()
		s = pause(s)
		if found && pool.live() && p.mayGrowInto(gap) {
			p.oweChunk(gap)
		}
		s = pause(s)
	}
	for hasCompaction && p.source() == 0 && m.move.holdsSlotOf(p) {
		dropMove()
		s = pause(s)
	}
	return s
}

// mayTake returns what, other than a lack of buffers, keeps t from one of p's.
func (t Task) mayTake(p poolIndex) errorCode {
	switch {
	case !t.alive():
		return ErrTask
	case hasQuotas && !t.slot().affords(p.at().size):
		return ErrQuota
	case hasSleep && !p.sleepers().empty():
		return ErrNoMemory
	case *unusedHandles() != 0:
		return 0
	case p.exhausted():
		return ErrNoMemory
	default:
		return ErrLimit
	}
}

func (t Task) takeBuffer(pool Pool, canReclaim bool) (Buf, errorCode) {
	if hasTaskPools && !pool.live() {
		return 0, t.unless(ErrStale)
	}
	p := pool.index()
	if err := t.mayTake(p); err != 0 {
		return 0, err
	}
	if c := p.source(); c == 0 || hasSleep && t.slot().owes(c, canReclaim) {
		return 0, ErrNoMemory
	}
	return p.lend(t.slot()), 0
}

// scarce reports whether reclaiming might turn e into success.
func (e errorCode) scarce() bool { return e == ErrNoMemory || e == ErrLimit }
