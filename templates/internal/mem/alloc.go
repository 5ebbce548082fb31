//mmgen:file hasHeap

package mem

// Alloc returns a heap block of size bytes, aligned to 8 and not cleared, or
// ErrSize for a size that is not positive or exceeds the arena. If no gap fits it
// goes on as Get does, and ErrLimit is for the spec's heap.blocks too.
//
// {!firstFit} Constant time when a gap is at hand. Not for interrupt handlers.
// {firstFit} Linear in the blocks when a gap fits. Not for interrupt handlers.
func (t Task) Alloc(size int, w Wait) (Buf, error) {
	if firstFit || hasQuotas || hasGuards || !validSize(size) {
		return t.alloc(size, w)
	}
	bytes := offset(size) + canaryBytes
	s := lock()
	if t.quick() && m.heap.freeBlock != 0 {
		if gap, ok := findGap(span(bytes)); ok {
			if hasTrace {
				record(eventAlloc, t.slot(), m.quickHandles, uint32(size))
			}
			b := m.quickHandles.issue(&m.quickHandles, t.slot(), newBlock(gap, bytes).place(0))
			unlock(s)
			return b, nil
		}
	}
	unlock(s)
	return t.alloc(size, w)
}

//go:noinline
func (t Task) alloc(size int, w Wait) (Buf, error) {
	if !validSize(size) {
		return 0, t.refuseSize()
	}
	bytes := offset(size) + canaryBytes
	if !firstFit {
		if b, ok := t.allocAtHand(bytes); ok {
			return b, nil
		}
	}
	return t.await(0, wish{kind: wishBlock, size: bytes}, w)
}

// allocAtHand is the quick path for when others sleep, or something moves.
func (t Task) allocAtHand(bytes offset) (b Buf, ok bool) {
	s := enter()
	gap, ok := gapFor(span(bytes), granule)
	s = pause(s)
	ok = ok && t.alive() && canLendBlock() && gap.at().gap >= span(bytes) && gap.unclaimed()
	if hasQuotas {
		ok = ok && t.slot().affords(bytes-canaryBytes)
	}
	if ok {
		b = lendBlock(gap, bytes, t.slot())
	}
	leave(s)
	return b, ok
}

func validSize(size int) bool { return size > 0 && size <= arenaSize-canaryBytes }

func (t Task) refuseSize() error {
	s := lock()
	err := t.unless(ErrSize)
	unlock(s)
	return err
}

func canLendBlock() bool { return m.heap.freeBlock != 0 && *unusedHandles() != 0 }

// lendBlock makes a block at the start of a gap, and gives it to t.
//
//go:noinline
func lendBlock(gap blockIndex, bytes offset, t taskIndex) Buf {
	if hasTrace {
		record(eventAlloc, t, *unusedHandles(), uint32(bytes-canaryBytes))
	}
	m.deeds.gap = gap
	unusedBlock(bytes).owe(deedOccupy)
	return promise(t, 0)
}

func unusedBlock(bytes offset) blockIndex {
	b := m.heap.freeBlock
	m.heap.freeBlock = b.above()
	b.at().size = bytes
	return b
}

func newBlock(gap blockIndex, bytes offset) blockIndex {
	b := unusedBlock(bytes)
	b.occupy(gap)
	return b
}

//mmgen:if !hasGuards || hasCompaction
func (b blockIndex) free() {
	b.vacate()
	b.recycle()
}

func (b blockIndex) recycle() {
	b.at().above = blockRef(m.heap.freeBlock)
	m.heap.freeBlock = b
}
