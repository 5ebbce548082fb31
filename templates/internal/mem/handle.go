//mmgen:file hasHeap

package mem

// A handle ties a Buf to the place where its bytes are now. Nothing points the
// other way, which saves RAM and keeps Get and Free short; the rare work that
// needs it walks the table.
type handle struct {
	generation uint32
	place      placeRef // for an unused handle, the next unused one
	holding    holding  // zero for an unused handle
}

// A place is a block in its high bits and, for a chunk, a slot in the rest.

func (b blockIndex) place(slot uint8) place { return place(b)<<slotBits | place(slot) }

func (p place) block() blockIndex { return blockIndex(p >> slotBits) }
func (p place) slot() uint8       { return uint8(p & (1<<slotBits - 1)) }
func (p place) bit() word         { return 1 << (p % (1 << slotBits)) }
func (p place) inPool() bool      { return p < chunkSlots<<slotBits }
func (p place) pool() poolIndex   { return p.block().pool() }

// size returns the bytes that the holder may use.
func (p place) size() offset {
	if p.inPool() {
		return p.pool().at().size
	}
	return p.block().at().size - canaryBytes
}

// address returns where the bytes are in the arena.
func (p place) address() offset {
	b := p.block()
	at := b.at().start
	if p.inPool() {
		at += offset(p.slot()) * p.pool().at().stride
		if hasCompaction && p.slot() >= b.chunk().split {
			at += b.hole()
		}
	}
	return at
}

// A holding is a task's slot in its low bits, and above them how many times
// that task has the buffer pinned. A buffer that one task holds and has not
// pinned is thus told by one comparison.
const (
	onePin  holding = 1 << taskBits
	pinMask holding = 255 * onePin
)

func (h holding) task() taskIndex { return taskIndex(h & taskMask) }
func (h holding) pinned() bool    { return h&pinMask != 0 }

func initHandles() {
	m.quickSlots = handleSlots
	for h := handleIndex(handleSlots - 1); h != 0; h-- {
		h.at().generation = epoch
		h.recycle(&m.quickHandles)
	}
}

func (b Buf) index() handleIndex { return handleIndex(b) }

// current reports whether b has the generation of an entry in the table.
func (b Buf) current() bool {
	return uint32(b) < handleSlots && b.index().at().generation == uint32(b>>32)
}

// quickFor reports whether a quick path may run, and t alone holds b with so many pins.
func (b Buf) quickFor(t Task, pins holding) bool {
	if b.index() >= m.quickSlots {
		return false
	}
	h := b.index().at()
	return *t.slot().id() == t && h.holding == holding(t.slot())+pins && h.generation == uint32(b>>32)
}

func (h handleIndex) place() place { return place(h.at().place) }

func (h handleIndex) buf() Buf { return Buf(h.at().generation)<<32 | Buf(h) }

// issue takes h off the front of a list, and gives it to t for a place.
func (h handleIndex) issue(list *handleIndex, t taskIndex, at place) Buf {
	*list = handleIndex(h.at().place)
	h.at().place = placeRef(at)
	h.grantTo(t)
	return h.buf()
}

func (h handleIndex) grantTo(t taskIndex) {
	h.at().holding = holding(t)
	if hasQuotas {
		t.charge(h.place())
	}
	if hasGuards {
		h.arm()
	}
}

// expire makes every Buf that names h stale.
func (h handleIndex) expire() { h.at().generation++ }

func (h handleIndex) recycle(list *handleIndex) {
	h.at().holding = 0
	h.at().place = placeRef(*list)
	*list = h
}

// A claim is one task's hold on one buffer, good until the lock is let go.
type claim struct {
	handle  handleIndex
	holding *holding
}

func (c claim) place() place { return c.handle.place() }

// claim enters, and checks that t is alive and holds b.
//
//go:inline
func (t Task) claim(b Buf) (lockState, claim, errorCode) {
	s, state, err := t.findHolding(b)
	return s, claim{b.index(), state}, err
}

// findHolding searches a shared buffer's holders in a section of its own, and
// then starts again with what it found.
//
//go:noinline
func (t Task) findHolding(b Buf) (lockState, *holding, errorCode) {
	s, h := enter(), b.index()
	//mmgen:if hasSharing
	x, searched := holdIndex(0), false
	for {
		switch {
		case !t.alive():
			return s, nil, ErrTask
		case !b.current() || h.at().holding == 0:
			return s, nil, ErrStale
		case !hasSharing || !h.at().holding.shared():
			if h.at().holding.task() != t.slot() {
				return s, nil, ErrNotHolder
			}
			return s, &h.at().holding, 0
		case hasSharing && handleIndex(x.at().handle) == h && x.at().holding.task() == t.slot():
			return s, &x.at().holding, 0
		case hasSharing && searched && x == 0:
			return s, nil, ErrNotHolder
		}
		if hasSharing {
			s = pause(s)
			if searched = h.at().holding.shared(); searched {
				_, x = h.findHold(t.slot())
			}
			s = pause(s)
		}
	}
}
