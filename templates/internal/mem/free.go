//mmgen:file hasHeap

package mem

// Free ends t's hold on b, and the last holder's Free gives the memory back.
// It returns ErrStale for a freed or forged b, ErrNotHolder, or ErrPinned while
// t has b pinned.
//
// Constant time. Safe in an interrupt handler.
func (t Task) Free(b Buf) error {
	s := lock()
	if !hasGuards && b.quickFor(t, 0) {
		h := b.index()
		if hasTrace {
			record(eventFree, t.slot(), h, 0)
		}
		if hasQuotas {
			t.slot().refund(h.place())
		}
		m.touched = true
		if at := h.retire(&m.quickHandles); at.inPool() {
			at.pool().stock().headroom++
			if at.markFree() {
				at.block().reopen()
			}
		} else {
			at.block().free()
		}
		unlock(s)
		return nil
	}
	unlock(s)
	return t.free(b)
}

//go:noinline
func (t Task) free(b Buf) error {
	s, c, err := t.claim(b)
	if err == 0 && c.holding.pinned() {
		err = ErrPinned
	}
	if err == 0 {
		h := c.handle
		if hasTrace {
			record(eventFree, t.slot(), h, 0)
		}
		if hasQuotas {
			t.slot().refund(c.place())
		}
		if hasSharing && h.at().holding.shared() && !h.lastHold() {
			h.oweDrop(t.slot())
		} else {
			h.oweRelease()
		}
	}
	leave(s)
	return err.orNil()
}

// retire makes h unused, and returns the place that it had.
//
//go:inline
func (h handleIndex) retire(list *handleIndex) place {
	at := h.place()
	h.expire()
	h.recycle(list)
	return at
}

func (h handleIndex) oweRelease() {
	m.touched, m.deeds.handle = true, h
	owe(deedRelease)
}

// release gives back h and its memory. A buffer goes straight to the most
// urgent task that sleeps on its pool, so no newcomer can come between.
func (h handleIndex) release() {
	if hasSharing && h.at().holding.shared() {
		h.unshare()
		owe(deedRelease)
		return
	}
	if hasGuards {
		h.disarm()
	}
	if hasCompaction {
		forgetMove(h.place())
	}
	if at := h.place(); hasSleep && at.inPool() && !at.pool().sleepers().empty() {
		r := requestIndex(at.pool().sleepers().next() - waitNodes)
		h.expire()
		h.grantTo(r.at().task)
		if hasTrace {
			record(eventGet, r.at().task, h, uint32(at.pool()))
		}
		r.grant(h.buf())
		return
	}
	if at := h.retire(unusedHandles()); at.inPool() {
		at.pool().stock().headroom++
		at.putSlot()
	} else {
		at.block().owe(deedVacate)
	}
	if hasSleep {
		stir()
	}
}

// Give passes t's hold on b to another task. It fails as Free does, or with
// ErrTask if the other has ended.
// {hasSharing} If the other holds b already, t just lets go.
//
// Constant time. Safe in an interrupt handler.
func (t Task) Give(b Buf, to Task) error {
	s, c, err := t.claim(b)
	if err == 0 {
		err = t.give(c, to)
	}
	leave(s)
	return err.orNil()
}

func (t Task) give(c claim, to Task) errorCode {
	switch {
	case !to.alive():
		return ErrTask
	case c.holding.pinned():
		return ErrPinned
	case to == t:
		return 0
	}
	if hasQuotas {
		if err := c.handle.admit(to.slot()); err != 0 {
			return err
		}
		t.slot().refund(c.place())
	}
	if hasTrace {
		record(eventGive, t.slot(), c.handle, uint32(to.slot()))
	}
	if hasSharing && c.handle.at().holding.shared() {
		c.handle.oweDrop(t.slot())
		c.handle.oweHold(to.slot())
		return 0
	}
	*c.holding = holding(to.slot())
	return 0
}
