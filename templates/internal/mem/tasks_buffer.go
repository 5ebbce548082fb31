//mmgen:file hasTasks

package mem

// A handle is the low half of a Buf, and picks a record. The high half must match
// the record's generation, which changes when the buffer is freed.
type handle uint32

type bufferRecord struct {
	generation generation
	holding    holding // zero while it is free
	//mmgen:if hasHeap
	place placeRef // where the bytes are now; while it is free, the next free handle
}

type recordTable [handleCount]bufferRecord

// A holding is a task's slot in its low bits, and above them how many times that
// task has the buffer pinned.
const (
	onePin  holding = 1 << taskBits
	allPins holding = 255 * onePin
)

func (h holding) task() taskIndex { return taskIndex(h & taskMask) }
func (h holding) pinned() bool    { return h&allPins != 0 }

// hasPins returns the error for any other number of pins.
func (h holding) hasPins(pins holding) errorCode {
	switch {
	case h&allPins < pins:
		return ErrNotPinned
	case h&allPins > pins:
		return ErrPinned
	}
	return 0
}

//go:nobounds
func (h handle) at() *bufferRecord { return &records[h-firstHandle] }

func (h handle) buf() Buf { return Buf(h.at().generation)<<32 | Buf(h) }

// current reports whether b names a record, in its present generation.
func (b Buf) current() bool {
	return handle(b)-firstHandle < handleCount && uint32(handle(b).at().generation) == uint32(b>>32)
}

// holds is the test for a common case: that t is alive, and holds b by itself with just so many pins.
func (t Task) holds(pins holding, b Buf) bool {
	if hasHeap {
		h := handle(b)
		return h < m.heap.quick && t.alive() && h.at().holding == holding(t.slot())+pins && uint32(h.at().generation) == uint32(b>>32)
	}
	return t.alive() && b.current() && handle(b).at().holding == holding(t.slot())+pins
}

// claim returns t's holding of b, or else why it has none.
func (t Task) claim(b Buf) (*holding, errorCode) {
	if !t.alive() || !b.current() || handle(b).at().holding == 0 {
		return &records[0].holding, t.unless(ErrStale) // not nil, which TinyGo would test for
	}
	state := &handle(b).at().holding
	if hasSharing && state.shared() {
		state = &handle(b).findHold(t.slot()).hold().holding
	}
	if state.task() != t.slot() {
		return state, ErrNotHolder
	}
	return state, 0
}

// grantTo makes t the holder of a buffer that has just got its memory.
func (h handle) grantTo(t taskIndex) handle {
	h.at().holding = holding(t)
	if hasQuotas || hasGuards {
		h.watchGrant(t)
	}
	return h
}

// Free gives b back. It returns ErrStale for a freed or forged b, ErrNotHolder,
// {!hasWipe} or ErrPinned while t has b pinned. Constant time. Safe in an interrupt handler.
// {hasWipe} or ErrPinned while t has b pinned. Linear in the bytes, which it zeroes. Safe in an interrupt handler.
// {hasSharing} A shared buffer stays until its last holder has freed it.
func (t Task) Free(b Buf) error {
	s := enterQuickly()
	if !hasWipe && t.holds(0, b) {
		if hasHeap || hasQuotas || hasTrace {
			handle(b).freeQuickly(t.slot(), 0)
		} else {
			handle(b).release()
		}
		leaveQuickly(s)
		return nil
	}
	if hasHeap || hasSharing || hasWipe {
		unlock(s)
		return t.free(0, b)
	}
	err := t.mayFree(0, b)
	leave(s)
	return err.orNil()
}

// Release is Unpin and Free in one. It changes nothing unless t has b pinned just
// {!hasWipe} once. Constant time. Safe in an interrupt handler.
// {hasWipe} once. Linear in the bytes, which it zeroes. Safe in an interrupt handler.
func (t Task) Release(b Buf) error {
	s := enterQuickly()
	if !hasWipe && t.holds(onePin, b) {
		if hasHeap || hasQuotas || hasTrace {
			handle(b).freeQuickly(t.slot(), onePin)
		} else {
			handle(b).release()
		}
		leaveQuickly(s)
		return nil
	}
	if hasHeap || hasSharing || hasWipe {
		unlock(s)
		return t.free(onePin, b)
	}
	err := t.mayFree(onePin, b)
	leave(s)
	return err.orNil()
}

//mmgen:if hasHeap || hasQuotas || hasTrace
//go:inline
func (h handle) freeQuickly(t taskIndex, pins holding) {
	if hasQuotas || hasTrace {
		h.watchFree(t, pins)
	}
	if hasHeap {
		h.releaseQuickly(pins)
	} else {
		h.release()
	}
}

// mayFree returns what is wrong with t freeing b, which it should have pinned so often.
func (t Task) mayFree(pins holding, b Buf) errorCode {
	state, err := t.claim(b)
	if err == 0 {
		err = state.hasPins(pins)
	}
	return err
}

// free is all of Free.
//
//mmgen:if hasHeap || hasSharing || hasWipe
//go:noinline
func (t Task) free(pins holding, b Buf) error {
	s, h := enter(), handle(b)
	err := t.mayFree(pins, b)
	if hasSharing && err == 0 && h.at().holding.shared() {
		return t.freeShared(pause(s), pins, b)
	}
	if hasWipe && err == 0 {
		var whole bool
		if s, whole = b.wipe(s, 0); !whole {
			leave(s)
			return t.free(pins, b)
		}
	}
	if err == 0 {
		if hasQuotas || hasTrace {
			h.watchFree(t.slot(), pins)
		}
		if hasCompaction && pins != 0 {
			h.unanchor()
		}
		if hasHeap {
			s = pause(h.releaseToHeap(s))
		} else {
			h.release()
		}
	}
	leave(s)
	return err.orNil()
}

// expire makes every Buf that names h stale.
func (h handle) expire() {
	if hasGuards {
		h.disarm()
	}
	h.at().generation++
}

// Give passes t's hold on b to another task. It fails as Free does, or with ErrTask
// if the other has ended. Constant time. Safe in an interrupt handler.
// {hasSharing} If the other holds b already, t just lets go.
func (t Task) Give(b Buf, to Task) error {
	s := enter()
	state, err := t.claim(b)
	switch {
	case err != 0:
	case !to.alive():
		err = ErrTask
	case state.pinned():
		err = ErrPinned
	case hasSharing && handle(b).at().holding.shared():
		return t.giveShared(pause(s), b, to)
	case hasQuotas && to != t && !to.slot().affords(handle(b).size()):
		err = ErrQuota
	default:
		if (hasQuotas || hasTrace) && to != t {
			handle(b).watchGive(t.slot(), to.slot(), true)
		}
		*state = holding(to.slot())
	}
	leave(s)
	return err.orNil()
}

// Size returns b's size in bytes. It fails as Pin does. Constant time. Safe in an interrupt handler.
func (t Task) Size(b Buf) (size int, _ error) {
	s := lock()
	_, err := t.claim(b)
	if err == 0 {
		size = int(handle(b).size())
	}
	unlock(s)
	return size, err.orNil()
}

func (c *checker) checkRecords() {
	for h := handle(firstHandle); h < firstHandle+handleCount; h++ {
		state := h.at().holding
		if hasHeap && state != 0 && !c.checkPlace(h) {
			return
		}
		if hasSharing && state.shared() {
			c.checkShared(h)
		} else if state != 0 {
			c.checkHolding(h, state)
		}
		c.next()
	}
}

func (c *checker) checkHolding(h handle, state holding) {
	t := state.task()
	c.expect(t != 0 && t < taskSlots && (!t.queued() || hasGarbageFree && garbage()), badHolder)
	if hasCompaction && state.pinned() {
		c.sums.anchors -= weight(uint32(h.place().block()))
	}
	if hasQuotas && t != orphanSlot {
		c.sums.tasks += weight(uint32(t)) * uint32(h.size())
	}
}
