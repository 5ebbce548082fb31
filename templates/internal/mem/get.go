//mmgen:file hasHeap

package mem

// TryGet returns a buffer from p, or ErrNoMemory. The buffer's bytes are not
// cleared. If p has shrunk and the heap has a gap at hand, p grows again; but
// TryGet never reclaims, and never takes what a sleeper is owed. It returns
// ErrLimit when every handle is in use.
//
// Constant time. Safe in an interrupt handler.
func (t Task) TryGet(p Pool) (Buf, error) {
	if !hasQuotas && !hasGuards && p <= namedPools {
		s := lock()
		if t.canGetQuickly(p) {
			b := poolIndex(p).lendFrom(&poolIndex(p).stock().open, &m.quickHandles, t.slot())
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

// Get returns a buffer from p. If there is none it reclaims, and then sleeps
// for up to w. It returns ErrNoMemory for NoWait and ErrTimeout for a wait that
// ran out. ErrLimit, for no handle left, is never waited on.
//
// Constant time when p has a buffer or room to grow.
// {hasSleep} Just after memory was let go, sleepers as urgent as t are tried first.
// Not for interrupt handlers.
func (t Task) Get(p Pool, w Wait) (Buf, error) {
	if !hasQuotas && !hasGuards && p <= namedPools {
		s := lock()
		if t.canGetQuickly(p) {
			b := poolIndex(p).lendFrom(&poolIndex(p).stock().open, &m.quickHandles, t.slot())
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
	if err.scarce() {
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
	s := lock()
	b, err := t.takeBuffer(p, canReclaim)
	if err != ErrNoMemory || p.index().at().unbuilt == 0 {
		return s, b, err
	}
	// Finding a gap and building in it are together too long for one section.
	s = pause(s)
	gap, found := p.index().gapToGrow()
	s = pause(s)
	if found && p.live() && p.index().mayGrowInto(gap) {
		p.index().grow(gap)
		s = pause(s)
	}
	b, err = t.takeBuffer(p, canReclaim)
	return s, b, err
}

func (t Task) takeBuffer(pool Pool, canReclaim bool) (Buf, errorCode) {
	if !t.alive() {
		return 0, ErrTask
	}
	if !pool.live() {
		return 0, ErrStale
	}
	p := pool.index()
	if hasQuotas && !t.slot().affords(p.at().size) {
		return 0, ErrQuota
	}
	if p.exhausted() || hasSleep && !p.sleepers().empty() {
		return 0, ErrNoMemory
	}
	if *unusedHandles() == 0 {
		return 0, ErrLimit
	}
	if hasCompaction && *p.source() == 0 && m.move.holdsSlotOf(p) {
		dropMove()
	}
	if c := blockIndex(*p.source()); c == 0 || hasSleep && t.slot().owes(c, canReclaim) {
		return 0, ErrNoMemory
	}
	return p.lend(t.slot()), 0
}

// scarce reports whether reclaiming might turn e into success.
func (e errorCode) scarce() bool { return e == ErrNoMemory || e == ErrLimit }
