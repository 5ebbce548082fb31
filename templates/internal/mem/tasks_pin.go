//mmgen:file hasTasks

package mem

// Pin returns b's bytes, which must not be used after the matching Unpin. Pins nest
// 255 deep; one more is ErrLimit. It returns ErrStale or ErrNotHolder for a b that t
// {!hasCompaction || !mayOverlap && !hasWipe} does not hold. Constant time. Safe in an interrupt handler.
// {hasCompaction && (mayOverlap || hasWipe)} does not hold. Safe in an interrupt handler. Constant time, but for a buffer that
// {hasCompaction && mayOverlap && !hasWipe} is half way through sliding over itself: Pin then finishes that copy, in pieces.
// {hasCompaction && hasWipe} is half moved: Pin then finishes that copy, in pieces.
func (t Task) Pin(b Buf) ([]byte, error) {
	if hasHeap {
		s := lock()
		if t.holds(0, b) {
			handle(b).pin(&handle(b).at().holding)
			data := handle(b).bytes()
			unlock(s)
			return data, nil
		}
		unlock(s)
	}
	return t.pin(false, b)
}

// pin is all of Pin. With counts itself in.
//
//go:noinline
func (t Task) pin(with bool, b Buf) (data []byte, _ error) {
	s := enter()
	if hasCompaction && moving() {
		s = t.stopMove(s, b)
	}
	state, err := t.claim(b)
	if err == 0 && *state&allPins == allPins {
		err = ErrLimit
	}
	if err == 0 {
		handle(b).pin(state)
		if data = handle(b).bytes(); with {
			*t.slot().inWith()++
		}
	}
	leave(s)
	return data, err.orNil()
}

func (h handle) pin(state *holding) {
	if hasCompaction && !state.pinned() {
		h.anchor()
	}
	if hasTrace {
		record(eventPin, state.task(), uint32(h), 0)
	}
	*state += onePin
}

// Unpin undoes one Pin of t's. It returns ErrNotPinned if there is none, and otherwise
// fails as Pin does. Constant time. Safe in an interrupt handler.
func (t Task) Unpin(b Buf) error {
	if hasHeap {
		s := lock()
		if t.holds(onePin, b) {
			handle(b).unpinQuickly()
			unlock(s)
			return nil
		}
		unlock(s)
	}
	return t.unpin(false, b)
}

// unpin is all of Unpin. With counts itself out.
//
//go:noinline
func (t Task) unpin(with bool, b Buf) error {
	s, slot := enter(), t.slot()
	if with && slot.task() == t && *slot.inWith() != 0 { // unless its function has called Init
		if *slot.inWith()--; !t.alive() {
			s = t.retire(s)
		}
	}
	state, err := t.claim(b)
	if err == 0 && !state.pinned() {
		err = ErrNotPinned
	}
	if err == 0 {
		*state -= onePin
		if hasGuards || hasTrace {
			handle(b).watchUnpin(*state)
		}
		if hasCompaction && !state.pinned() {
			s = handle(b).unpinned(s)
		}
	}
	leave(s)
	return err.orNil()
}

// With calls f with b's bytes, pinned until f returns or panics. It fails as Pin does.
// If t is ended meanwhile, the bytes stay f's until it returns, and With returns ErrTask.
func (t Task) With(b Buf, f func(data []byte)) error {
	data, err := t.beginWith(b)
	if err != nil {
		return err
	}
	t.use(b, data, f)
	s := lock() // endWith cannot tell: TinyGo allocates what a deferred call points to
	ended := t.unless(0)
	unlock(s)
	return ended.orNil()
}

func (t Task) use(b Buf, data []byte, f func([]byte)) {
	defer t.endWith(b)
	f(data)
}

func (t Task) beginWith(b Buf) ([]byte, error) {
	s := enterQuickly()
	if !t.holds(0, b) {
		unlock(s)
		return t.pin(true, b)
	}
	handle(b).pin(&handle(b).at().holding)
	*t.slot().inWith()++
	data := handle(b).bytes()
	leaveQuickly(s)
	return data, nil
}

func (t Task) endWith(b Buf) {
	s := enterQuickly()
	if t.holds(onePin, b) {
		*t.slot().inWith()--
		handle(b).unpinQuickly()
		leaveQuickly(s)
		return
	}
	unlock(s)
	_ = t.unpin(true, b) // f may have unpinned b, or ended t
}

func (h handle) unpinQuickly() {
	h.at().holding -= onePin
	if hasTrace || hasGuards && !hasHeap {
		h.watchUnpin(h.at().holding)
	}
	if hasCompaction {
		h.unanchor()
		m.heap.known = 0
	}
}
