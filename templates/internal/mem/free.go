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
		h.discard(&m.quickHandles)
		unlock(s)
		return nil
	}
	unlock(s)
	return t.free(b)
}

//go:noinline
func (t Task) free(b Buf) error {
	s := lock()
	c, err := t.claimUnpinned(b)
	if hasSharing && err == 0 && c.handle.lastHold() {
		c.handle.unshare()
		s = pause(s)
		c, err = t.claimUnpinned(b)
	}
	if err == 0 {
		if hasTrace {
			record(eventFree, t.slot(), c.handle, 0)
		}
		if hasQuotas {
			t.slot().refund(c.place())
		}
		if hasSharing && c.handle.at().holding.shared() {
			c.handle.dropHold(c.link)
		} else {
			c.handle.release()
		}
	}
	leave(s)
	return err.orNil()
}

func (t Task) claimUnpinned(b Buf) (claim, errorCode) {
	c, err := t.claim(b)
	if err == 0 && c.holding.pinned() {
		err = ErrPinned
	}
	return c, err
}

// discard gives back the memory and the handle, and tells nobody.
//
//go:inline
func (h handleIndex) discard(list *handleIndex) {
	at := h.place()
	h.expire()
	h.recycle(list)
	if at.inPool() {
		at.pool().stock().headroom++
		at.putSlot()
	} else {
		at.block().free()
	}
}

// release is discard for the careful path. A buffer goes straight to the most
// urgent task that sleeps on its pool, so no newcomer can come between.
func (h handleIndex) release() {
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
		r.at().result = h.buf()
		r.finish(0)
		return
	}
	h.discard(unusedHandles())
	touch()
}

// Give passes t's hold on b to another task. It fails as Free does, or with
// ErrTask if the other has ended.
// {hasSharing} If the other holds b already, t just lets go.
//
// Constant time. Safe in an interrupt handler.
func (t Task) Give(b Buf, to Task) error {
	s := lock()
	err := t.give(b, to)
	leave(s)
	return err.orNil()
}

func (t Task) give(b Buf, to Task) errorCode {
	c, err := t.claim(b)
	switch {
	case err != 0:
		return err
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
		c.handle.passHold(c.link, to.slot())
		return 0
	}
	*c.holding = holding(to.slot())
	return 0
}
