//mmgen:file hasTasks

package mem

// A handle is the low half of a Buf, and picks a record. The high half must match
// the record's generation.
type handle uint32

type bufferRecord struct {
	generation generation
	holding    holding // zero while the buffer is free
	//mmgen:if hasHeap
	place placeRef // where the bytes are now; in an unused record, the next unused handle
}

type recordTable [handleCount]bufferRecord

// A holding has a task's slot in its low bits, and above them that task's pins of the buffer.
const (
	onePin  holding = 1 << taskBits
	allPins holding = 255 * onePin
	withPin holding = 256 * onePin // a pin of the manager's own, which Unpin and Release cannot take off
)

func (h holding) task() taskIndex { return taskIndex(h & taskMask) }
func (h holding) pins() holding   { return h & (allPins | withPin) }
func (h holding) pinned() bool    { return h.pins() != 0 }

//go:nobounds
func (h handle) at() *bufferRecord { return &records[h-firstHandle] }

func (h handle) buf() Buf     { return Buf(h.at().generation)<<32 | Buf(h) }
func (h handle) inUse() bool  { return h.at().holding != 0 }
func (h handle) exists() bool { return h-firstHandle < handleCount }

// current reports whether b names a record in its present generation.
func (b Buf) current() bool { return handle(b).exists() && b.matchesRecord() }

func (b Buf) matchesRecord() bool { return uint32(handle(b).at().generation) == uint32(b>>32) }

// holdsQuickly is the whole test of a quick path: t is alive, and holds b with exactly these pins.
// {hasSharing} It fails for a shared buffer.
func (t Task) holdsQuickly(pins holding, b Buf) bool {
	h := handle(b)
	return h.onQuickPath() && t.alive() && b.matchesRecord() && h.at().holding == holding(t.slot())+pins
}

// holdOn returns t's holding of b, or the reason why it has none.
func (t Task) holdOn(b Buf) (*holding, errorCode) {
	if !t.alive() || !b.current() || !handle(b).inUse() {
		// Any pointer will do here. With nil, TinyGo would add a test to every caller.
		return &records[0].holding, t.errOrTaskEnded(ErrStale)
	}
	state := handle(b).holdingOf(t.slot())
	if state.task() != t.slot() {
		return state, ErrNotHolder
	}
	return state, 0
}

func (h handle) isHeldBy(t taskIndex) bool { return h.holdingOf(t).task() == t }

// grantTo makes t the holder of a buffer of p that has just got its memory.
//
//go:inline
func (h handle) grantTo(t taskIndex, p poolIndex) handle {
	h.at().holding = holding(t)
	h.afterGrant(t, p)
	return h
}

// Free gives b back. It returns ErrStale for a freed or forged b, ErrNotHolder if t
// does not hold b, and ErrPinned while t has b pinned.
// {hasSharing} A shared buffer stays until its last holder has freed it.
// {!hasWipe} Constant time. Safe in an interrupt handler.
// {hasWipe} Linear in the bytes, which it zeroes. Safe in an interrupt handler.
func (t Task) Free(b Buf) error {
	s := enterQuickly()
	if !hasWipe && t.holdsQuickly(0, b) {
		handle(b).beforeFree(t.slot(), 0)
		handle(b).releaseQuickly()
		leaveQuickly(s)
		return nil
	}
	return t.freeSlowly(s, 0, b)
}

// Release is Unpin and Free in one. It changes nothing unless t has b pinned exactly once.
// Inside a With of b it returns ErrPinned.
// {!hasWipe} Constant time. Safe in an interrupt handler.
// {hasWipe} Linear in the bytes, which it zeroes. Safe in an interrupt handler.
func (t Task) Release(b Buf) error {
	s := enterQuickly()
	if !hasWipe && t.holdsQuickly(onePin, b) {
		handle(b).beforeFree(t.slot(), onePin)
		handle(b).releaseQuickly()
		leaveQuickly(s)
		return nil
	}
	return t.freeSlowly(s, onePin, b)
}

// freeSlowly goes on with a Free or Release that could not take the quick path. It lets go of the lock.
// {freeIsAlwaysQuick} In this manager that is always a mistake of the caller's.
func (t Task) freeSlowly(s lockState, pins holding, b Buf) error {
	if freeIsAlwaysQuick {
		err := t.errIfCannotFree(pins, b)
		leaveQuickly(s)
		return err.orNil()
	}
	leaveQuickly(s)
	return t.free(pins, b)
}

// free ends t's hold on b, which t should have pinned so many times.
//
//mmgen:if !freeIsAlwaysQuick
//go:noinline
func (t Task) free(pins holding, b Buf) error {
	s := enter()
	h := handle(b)
	if hasWipe {
		s = t.wipeBeforeFree(s, pins, b)
	}
	err := t.errIfCannotFree(pins, b)
	if err == 0 {
		h.beforeFree(t.slot(), pins)
		h.letGo(t.slot())
	}
	leave(s)
	return err.orNil()
}

func (t Task) errIfCannotFree(pins holding, b Buf) errorCode {
	state, err := t.holdOn(b)
	switch {
	case err != 0:
		return err
	case state.pins() < pins:
		return ErrNotPinned
	case state.pins() > pins:
		return ErrPinned
	}
	return 0
}

// {hasSharing} letGo ends t's hold on h. The buffer is freed when no task holds it.
// {!hasSharing} letGo ends t's hold on h, which frees it.
func (h handle) letGo(t taskIndex) {
	if h.hasOtherHolders() {
		h.dropHold(t)
	} else {
		h.beforeLastHolderGoes()
		h.release()
	}
}

// expire makes every Buf that names h stale.
//
//go:inline
func (h handle) expire() {
	h.beforeExpire()
	h.at().generation++
}

// Give passes t's hold on b to another task. It fails as Free does, or with ErrTask
// if the other task has ended.
// {hasSharing} If the other task holds b already, t just lets go.
// {!overlapToServe} Constant time. Safe in an interrupt handler.
// {overlapToServe} Constant time, unless it gives System a large block that is half moved, and so must
// {overlapToServe} finish the move. Safe in an interrupt handler.
func (t Task) Give(b Buf, to Task) error {
	s := enter()
	s = t.beforeGive(s, b, to)
	state, err := t.holdOn(b)
	switch {
	case err != 0:
	case !to.alive():
		err = ErrTask
	case state.pinned():
		err = ErrPinned
	case to == t:
	case handle(b).exceedsQuotaOf(to.slot()):
		err = ErrQuota
	default:
		handle(b).onGive(t.slot(), to.slot())
		handle(b).passHold(t.slot(), to.slot())
	}
	leave(s)
	return err.orNil()
}

// Size returns b's size in bytes. It fails as Pin does. Constant time. Safe in an interrupt handler.
func (t Task) Size(b Buf) (size int, _ error) {
	s := lock()
	_, err := t.holdOn(b)
	if err == 0 {
		size = int(handle(b).size())
	}
	unlock(s)
	return size, err.orNil()
}

func (c *checker) checkRecords() {
	for h := handle(firstHandle); h.exists() && !c.failed(); h++ {
		if h.inUse() {
			c.checkRecord(h)
		}
		c.next()
	}
}

func (c *checker) checkHolding(h handle, state holding) {
	t := state.task()
	awaitsSweep := hasGarbageFree && garbage()
	c.expect(t != 0 && t < taskSlots && (!t.vacant() || awaitsSweep), badHolder)
	c.countHolding(h, state)
}
