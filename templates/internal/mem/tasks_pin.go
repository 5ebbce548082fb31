//mmgen:file hasTasks

package mem

// Pin returns b's bytes, which must not be used after the matching Unpin. Pins nest 255
// deep, and one more is ErrLimit. It returns ErrStale for a freed or forged b, and
// ErrNotHolder if t does not hold b.
// {!hasCompaction || !mayOverlap && !overlapToServe && !hasWipe} Constant time. Safe in an interrupt handler.
// {overlapToServe && !hasWipe} Constant time for System, and so safe in an interrupt handler. Any other task may first
// {overlapToServe && !hasWipe} have to finish a move of b, which takes time by b's size.
// {mayOverlap && !hasWipe} Safe in an interrupt handler. Constant time, unless b is half way through sliding over
// {mayOverlap && !hasWipe} itself. Pin then finishes that move, which takes time by b's size.
// {hasCompaction && hasWipe} Safe in an interrupt handler. Constant time, unless b is half moved. Pin then finishes
// {hasCompaction && hasWipe} that move, which takes time by b's size.
func (t Task) Pin(b Buf) ([]byte, error) {
	if hasQuickPins {
		s := enterQuickly()
		if t.holdsQuickly(0, b) {
			handle(b).addPin(&handle(b).at().holding, onePin)
			data := handle(b).bytes()
			leaveQuickly(s)
			return data, nil
		}
		leaveQuickly(s)
	}
	return t.pin(b)
}

// pin is Pin for every case.
//
//go:noinline
func (t Task) pin(b Buf) (data []byte, _ error) {
	s := enter()
	s = t.beforePin(s, b)
	state, err := t.holdToPin(b)
	if err == 0 {
		handle(b).addPin(state, onePin)
		data = handle(b).bytes()
	}
	leave(s)
	return data, err.orNil()
}

// holdToPin is holdOn for a holding that must have room for one more pin.
func (t Task) holdToPin(b Buf) (*holding, errorCode) {
	state, err := t.holdOn(b)
	if err == 0 && *state&allPins == allPins {
		err = ErrLimit
	}
	return state, err
}

// addPin adds onePin or withPin to a holding of h.
//
//go:inline
func (h handle) addPin(state *holding, pin holding) {
	h.onPin(*state)
	*state += pin
}

// Unpin undoes one Pin of t's. It returns ErrNotPinned if there is none, and otherwise
// fails as Pin does. Constant time. Safe in an interrupt handler.
func (t Task) Unpin(b Buf) error {
	if hasQuickPins {
		s := enterQuickly()
		if t.holdsQuickly(onePin, b) {
			handle(b).at().holding -= onePin
			handle(b).afterQuickUnpin()
			leaveQuickly(s)
			return nil
		}
		leaveQuickly(s)
	}
	return t.unpin(b)
}

// unpin is Unpin for every case.
//
//go:noinline
func (t Task) unpin(b Buf) error {
	s := enter()
	state, err := t.holdOn(b)
	if err == 0 && *state&allPins == 0 {
		err = ErrNotPinned
	}
	if err == 0 {
		*state -= onePin
		handle(b).afterUnpin(*state)
	}
	leave(s)
	return err.orNil()
}

// With calls f with b's bytes, which stay pinned until f returns or panics. It fails as Pin does.
// Nothing takes the bytes from f: Unpin cannot undo this pin, and Free, Release and Give return ErrPinned.
// {hasHeap} But f may shrink b with Resize, and must then leave the tail alone.
// Of two goroutines that are inside With of one buffer as the same task, only the first is kept safe in this way.
// If t is ended meanwhile, it keeps b until f has returned, and With returns ErrTask.
// {inlinesClosures} Under TinyGo it defers nothing, for the same reason as Run, so there a panic leaves b pinned.
// {onBoard} TinyGo may allocate the variables that f captures. Pin and Unpin never allocate.
// {inlinesClosures}
// {inlinesClosures}go:inline
func (t Task) With(b Buf, f func(data []byte)) error {
	data, pin, err := t.beginWith(b)
	if err != 0 {
		return err
	}
	if inlinesClosures && masksInterrupts {
		// This calls the program's own code.
		f(data)
		t.endWith(b, pin)
	} else {
		t.use(b, pin, data, f)
	}
	return t.errAfterWith()
}

// errAfterWith is apart from endWith, because TinyGo allocates whatever a deferred call points to.
// {inlinesClosures}
// {inlinesClosures}go:noinline
func (t Task) errAfterWith() error {
	s := lock()
	err := t.errIfEnded()
	unlock(s)
	return err.orNil()
}

func (t Task) use(b Buf, pin holding, data []byte, f func([]byte)) {
	defer t.endWith(b, pin)
	// This calls the program's own code.
	f(data)
}

// beginWith pins b, and notes that t is inside With, so that Exit leaves t's buffers alone.
// It returns the pin that it added. A With inside a With of the same buffer adds an ordinary one.
// {inlinesClosures}
// {inlinesClosures}go:noinline
func (t Task) beginWith(b Buf) (data []byte, pin holding, _ errorCode) {
	s := enter()
	s = t.beforePin(s, b)
	state, err := t.holdToPin(b)
	if err == 0 {
		pin = withPin
		if *state&withPin != 0 {
			pin = onePin
		}
		handle(b).addPin(state, pin)
		*t.slot().inWith()++
		data = handle(b).bytes()
	}
	leave(s)
	return data, pin, err
}

// endWith undoes beginWith. If t has ended meanwhile, it finishes what Exit had to leave undone.
// {inlinesClosures}
// {inlinesClosures}go:noinline
func (t Task) endWith(b Buf, pin holding) {
	s := enter()
	t.removePin(b, pin)
	// The slot is still t's, unless f has called Init.
	if t.slot().task() == t && *t.slot().inWith() != 0 {
		*t.slot().inWith()--
	}
	if t.ended() {
		s = t.retire(s)
	}
	leave(s)
}

// removePin takes onePin or withPin off t's holding of b, if t still has that.
func (t Task) removePin(b Buf, pin holding) {
	state, err := t.holdOn(b)
	if err == 0 && state.has(pin) {
		*state -= pin
		handle(b).afterUnpin(*state)
	}
}

// has reports whether h has a pin of one kind: onePin or withPin.
func (h holding) has(pin holding) bool {
	if pin == onePin {
		return h&allPins != 0
	}
	return h&withPin != 0
}
