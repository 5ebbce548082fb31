//mmgen:file hasTasks

package mem

// Pin returns b's bytes, which must not be used after the matching Unpin. Pins nest
// 255 deep; one more is ErrLimit. It returns ErrStale or ErrNotHolder for a b that t
// {!hasCompaction || !mayOverlap} does not hold. Constant time. Safe in an interrupt handler.
// {hasCompaction && mayOverlap} does not hold. Safe in an interrupt handler. Constant time, but for a buffer that
// {hasCompaction && mayOverlap} is half way through sliding over itself: Pin then finishes that copy, in pieces.
func (t Task) Pin(b Buf) ([]byte, error) {
	s, data, err := t.pin(b)
	leave(s)
	return data, err.orNil()
}

// pin returns with the lock held.
//
//go:inline
func (t Task) pin(b Buf) (lockState, []byte, errorCode) {
	s := enter()
	if hasCompaction && moving() {
		s = t.stopMove(s, b)
	}
	state, err := t.claim(b)
	if err == 0 && *state&allPins == allPins {
		err = ErrLimit
	}
	if err != 0 {
		return s, nil, err
	}
	return s, handle(b).pin(state), 0
}

func (h handle) pin(state *holding) []byte {
	if hasCompaction && !state.pinned() {
		h.anchor()
	}
	if hasTrace {
		record(eventPin, state.task(), uint32(h), 0)
	}
	*state += onePin
	return h.bytes()
}

// Unpin undoes one Pin of t's. It returns ErrNotPinned if there is none, and otherwise
// fails as Pin does. Constant time. Safe in an interrupt handler.
func (t Task) Unpin(b Buf) error {
	s, err := t.unpin(enter(), b)
	leave(s)
	return err.orNil()
}

//go:inline
func (t Task) unpin(s lockState, b Buf) (lockState, errorCode) {
	state, err := t.claim(b)
	if err == 0 && !state.pinned() {
		err = ErrNotPinned
	}
	if err != 0 {
		return s, err
	}
	*state -= onePin
	if hasGuards || hasTrace {
		handle(b).watchUnpin(*state)
	}
	if hasCompaction && !state.pinned() {
		return handle(b).unpinned(s), 0
	}
	return s, 0
}

// With calls f with b's bytes, pinned until f returns or panics. It fails as Pin does.
// If t is ended meanwhile, the bytes stay f's until it returns, and With returns ErrTask.
func (t Task) With(b Buf, f func(data []byte)) error {
	s, data, err := t.pin(b)
	if err != 0 {
		leave(s)
		return err
	}
	*t.slot().inWith()++
	leave(s)
	t.use(b, data, f)
	s = lock()
	err = t.unless(0)
	unlock(s)
	return err.orNil()
}

func (t Task) use(b Buf, data []byte, f func([]byte)) {
	defer t.endWith(b)
	f(data)
}

func (t Task) endWith(b Buf) {
	s, slot := enter(), t.slot()
	if slot.task() == t && *slot.inWith() != 0 { // or else f has called Init
		*slot.inWith()--
		if !t.alive() {
			s = slot.retire(s)
		}
	}
	s, _ = t.unpin(s, b) // f may have done it, or ended t
	leave(s)
}
