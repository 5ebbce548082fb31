//mmgen:file hasHeap

package mem

// Pin returns b's bytes, with len and cap both its size. They stay where they
// are until the matching Unpin, and the slice must not be used after it. Pins
// nest 255 deep; one more is ErrLimit. It returns ErrStale or ErrNotHolder for
// a b that t does not hold.
//
// {!mayOverlap} Constant time. Safe in an interrupt handler.
// {mayOverlap} Safe in an interrupt handler. Constant time, but for a buffer that is half
// {mayOverlap} way through sliding over itself: Pin then finishes that one copy, with
// {mayOverlap} interrupts let in between its pieces.
func (t Task) Pin(b Buf) ([]byte, error) {
	s := lock()
	if !hasGuards && b.quickFor(t, 0) {
		h := b.index()
		if hasTrace {
			record(eventPin, t.slot(), h, 0)
		}
		h.at().holding += onePin
		at := h.place()
		if hasCompaction {
			at.block().at().anchors++
		}
		data := at.bytes()
		unlock(s)
		return data, nil
	}
	unlock(s)
	return t.pin(b)
}

func (p place) bytes() []byte { return bytesAt(p.address(), p.size()) }

//go:noinline
func (t Task) pin(b Buf) ([]byte, error) {
	s, c, err := t.claimStill(b)
	if err == 0 && *c.holding&pinMask == pinMask {
		err = ErrLimit
	}
	if err != 0 {
		leave(s)
		return nil, err
	}
	if hasTrace {
		record(eventPin, t.slot(), c.handle, 0)
	}
	if hasCompaction && !c.holding.pinned() {
		c.place().block().at().anchors++
	}
	*c.holding += onePin
	data := c.place().bytes()
	leave(s)
	return data, nil
}

// claimStill claims b, once it is not moving. The move is dropped if it can be.
func (t Task) claimStill(b Buf) (lockState, claim, errorCode) {
	s, c, err := t.claim(b)
	for hasCompaction && err == 0 && m.move.covers(c.place()) {
		at := c.place()
		for s = pause(s); mayOverlap && m.move.tears(at); s = pause(s) {
			stepMove()
		}
		if m.move.covers(at) {
			dropMove()
		}
		leave(s)
		s, c, err = t.claim(b)
	}
	return s, c, err
}

// Unpin undoes one Pin of t's. It returns ErrNotPinned if there is none, and
// otherwise fails as Pin does.
//
// Constant time. Safe in an interrupt handler.
func (t Task) Unpin(b Buf) error {
	s := lock()
	if !hasGuards && b.quickFor(t, onePin) {
		h := b.index()
		if hasTrace {
			record(eventUnpin, t.slot(), h, 0)
		}
		h.at().holding -= onePin
		if hasCompaction {
			h.place().block().at().anchors--
		}
		m.touched = true
		unlock(s)
		return nil
	}
	unlock(s)
	return t.unpin(b)
}

//go:noinline
func (t Task) unpin(b Buf) error {
	s, c, err := t.claim(b)
	if err == 0 && !c.holding.pinned() {
		err = ErrNotPinned
	}
	if err == 0 {
		if hasTrace {
			record(eventUnpin, t.slot(), c.handle, 0)
		}
		*c.holding -= onePin
		if !c.holding.pinned() {
			if hasCompaction {
				c.place().block().at().anchors--
			}
			touch()
		}
		if hasGuards {
			c.handle.unpinned(t.slot())
		}
	}
	leave(s)
	return err.orNil()
}

// With calls f with b's bytes, which are pinned until f returns or panics.
// It fails as Pin does.
func (t Task) With(b Buf, f func(data []byte)) error {
	data, err := t.Pin(b)
	if err != nil {
		return err
	}
	defer t.letGo(b)
	f(data)
	return nil
}

// letGo is Unpin for a task that may have ended meanwhile, and so has no pins left.
func (t Task) letGo(b Buf) { _ = t.Unpin(b) }

// Size returns the size of b in bytes. It fails as Pin does.
//
// Constant time. Safe in an interrupt handler.
func (t Task) Size(b Buf) (int, error) {
	s, c, err := t.claim(b)
	var size offset
	if err == 0 {
		size = c.place().size()
	}
	unlock(s)
	return int(size), err.orNil()
}
