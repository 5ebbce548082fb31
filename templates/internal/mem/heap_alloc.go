//mmgen:file hasHeap

package mem

import (
	"context"
	"math/bits"
)

// A place is where a handle's bytes are now: a block, in its high bits.
// {hasChunks} For a chunk, the rest are a slot.
// Nothing points back, so the rare work that needs that walks the records.
type place uint32

func (b block) place(slot uint32) place { return place(b)<<slotBits | place(slot) }

func (h handle) place() place { return place(h.at().place) }
func (p place) block() block  { return block(p >> slotBits) }
func (p place) inPool() bool  { return hasChunks && p < chunkSlots<<slotBits }

//mmgen:if hasChunks
func (p place) slot() uint32 { return uint32(p % (1 << slotBits)) }

func (p place) pool() poolIndex {
	if hasChunks {
		return p.block().at().pool
	}
	return 0
}

// size returns the bytes that the holder may use.
func (p place) size() offset {
	if hasChunks && p.inPool() {
		return p.pool().stock().size
	}
	b := p.block()
	if hasGuards {
		return b.bytes() - canaryBytes - offset(b.at().shape%granule)
	}
	return b.bytes() - offset(b.at().shape%granule)
}

// start returns where the bytes are in the arena.
func (p place) start() offset {
	if hasChunks && p.inPool() {
		return p.slotStart(p.pool())
	}
	return p.block().at().start
}

// slotStart is start for a buffer of a known pool.
//
//go:inline
func (p place) slotStart(pool poolIndex) offset {
	b := p.block()
	if !hasChunks {
		return b.at().start
	}
	at := b.at().start + offset(p.slot())*pool.stock().stride
	if hasCompaction && p.slot() >= uint32(b.at().split) {
		at += b.hole()
	}
	return at
}

//go:inline
func (p place) bytes() []byte { return arenaBytes(p.start(), p.size()) }

// newHandle takes an unused handle for a place.
//
//go:inline
func (p place) newHandle() handle {
	h := m.heap.unusedHandles
	m.heap.unusedHandles = handle(h.at().place)
	h.at().place = placeRef(p)
	return h
}

func (h handle) recycle() {
	h.at().holding, h.at().place = 0, placeRef(m.heap.unusedHandles)
	m.heap.unusedHandles = h
}

// Alloc returns a heap block of size bytes, aligned to 8 and not cleared, or ErrSize for
// a size that is not positive or that even an idle heap lacks. If no gap fits it goes
// on as Get does, and ErrLimit is for the spec's heap.blocks too.
// {strictOrder} No heap is free to t while a more urgent task sleeps for some. Waiting Forever can thus deadlock.
// {!firstFit} Constant time when a gap is at hand. Not for interrupt handlers.
// {firstFit} Linear in the gaps when one fits. Not for interrupt handlers.
func (t Task) Alloc(size int, w Wait) (Buf, error) {
	var gap block
	var ok bool
	if firstFit && validSize(size) {
		gap, ok = lowestGap(blockBytes(offset(size)))
	}
	s := lock()
	if validSize(size) && t.alive() {
		if firstFit {
			ok = ok && gap.fits(blockBytes(offset(size)), granule)
		} else {
			gap, ok = findGap(blockBytes(offset(size)))
		}
		if ok && t.canAlloc(offset(size)) {
			b := gap.newBlock(offset(size), 0, t.slot(), true).buf()
			unlock(s)
			return b, nil
		}
	}
	unlock(s)
	return t.alloc(size, 0, patience{wait: w})
}

// canAlloc reports whether a live task may have a block from any gap at hand.
//
//go:inline
func (t Task) canAlloc(size offset) bool {
	return m.heap.unusedHandles < m.heap.quick && m.heap.unusedBlocks != 0 && (!hasQuotas || t.slot().affords(size))
}

// AllocContext is to Alloc what GetContext is to Get. Not for interrupt handlers.
//
//mmgen:if hasGoroutines
func (t Task) AllocContext(ctx context.Context, size int) (Buf, error) {
	if err := ctx.Err(); err != nil {
		return 0, err
	}
	b, err := t.alloc(size, 0, patience{Forever, ctx})
	return b, contextError(ctx, err)
}

// AllocAligned is Alloc for a block whose address is always a multiple of align. It returns
// ErrSize too if that is no power of two, or if the padding might not fit an idle heap.
// Not for interrupt handlers.
func (t Task) AllocAligned(size, align int, w Wait) (Buf, error) {
	s := lock()
	allocAligned = true
	unlock(s)
	if align <= 0 || align&(align-1) != 0 || size > largestBlock-max(align-granule, 0) {
		size = 0
	}
	return t.alloc(size, alignShift(bits.Len(uint(align-1)/granule)), patience{wait: w})
}

//go:noinline
func (t Task) alloc(size int, align alignShift, w patience) (Buf, error) {
	s := enter()
	err := t.unless(0)
	if err == 0 && !validSize(size) {
		err = ErrSize
	}
	if hasQuotas && err == 0 && !t.slot().affords(offset(size)) {
		err = ErrQuota
	}
	return t.obtain(s, want{size: offset(size), align: align}, w, err)
}

func validSize(size int) bool { return size > 0 && size <= largestBlock }

// blockBytes returns what a block takes of the arena.
func blockBytes(size offset) offset {
	if hasGuards {
		return span(size + canaryBytes)
	}
	return span(size)
}

// newBlock gives t a block at the start of the gap below b. Only the common case files the rest at once.
//
//go:inline
func (b block) newBlock(size offset, align alignShift, t taskIndex, quickly bool) handle {
	made := m.heap.unusedBlocks
	m.heap.unusedBlocks = made.above()
	made.setShape(size, align)
	if left := made.occupy(b, blockBytes(size), align.bytes()); quickly {
		b.setGap(left)
	} else {
		b.refile()
	}
	if hasTrace && align != 0 {
		record(eventAlign, t, uint32(m.heap.unusedHandles), uint32(align.bytes()))
	}
	if hasTrace {
		record(eventAlloc, t, uint32(m.heap.unusedHandles), uint32(size))
	}
	return made.place(0).newHandle().grantTo(t)
}

// returnMemory frees h, and its slot or its block.
//
//go:inline
func (h handle) returnMemory(quickly bool) {
	at := h.place()
	h.recycle()
	switch b := at.block(); {
	case hasChunks && at.inPool():
		at.pool().stock().inUse--
		at.freeSlot()
	case quickly:
		b.vacateQuickly()
	default:
		b.vacate(b.bytes()).refile()
		b.recycle()
	}
}

//go:noinline
func (b block) vacateQuickly() {
	floor := b.floor()
	above := b.vacate(b.bytes())
	above.setGap(above.at().start - floor)
	b.recycle()
}

// releaseQuickly is for when m.heap.quick allows.
//
//go:inline
func (h handle) releaseQuickly(pins holding) {
	if hasCompaction && pins != 0 {
		h.unanchor()
	}
	m.heap.known = 0
	h.expire()
	h.returnMemory(true)
}

// releaseToHeap frees a buffer or a block at any time.
// {hasSleep && hasChunks} A buffer goes straight to the most urgent task that sleeps on its pool.
//
//go:noinline
func (h handle) releaseToHeap(s lockState) lockState {
	h.expire()
	p := h.pool()
	if hasCompaction && moving() {
		forgetMove(h.place())
	}
	if hasSleep && hasChunks && p != 0 && p.hasSleepers() {
		h.handOver()
		return changed(s, 0)
	}
	h.returnMemory(false)
	return changed(s, p)
}
