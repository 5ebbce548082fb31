//mmgen:file hasHeap

package mem

import (
	"context"
	"math/bits"
)

// A place is where a handle's bytes are now. Its high bits are a block.
// {hasChunks} If that is a chunk, its low bits are a slot.
// Nothing points back from a place to its handle, so the rare work that needs that walks the records.
type place uint32

func (b block) place(slot uint32) place { return place(b)<<slotBits | place(slot) }

func (h handle) place() place { return place(h.at().place) }
func (p place) block() block  { return block(p >> slotBits) }
func (p place) inPool() bool  { return hasChunks && p < firstAllocBlock<<slotBits }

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
	return withoutCanary(b.bytes() - offset(b.at().shape%granule))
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
	return pastHole(at, p)
}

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
	h.at().holding = 0
	h.at().place = placeRef(m.heap.unusedHandles)
	m.heap.unusedHandles = h
}

// Alloc returns a heap block of size bytes, aligned to 8 and not cleared. It returns ErrSize for
// a size that is not positive, or that even an idle heap cannot hold. If no gap fits, it goes
// on as Get does. ErrLimit may also mean that the spec's heap.blocks are all in use.
// {strictOrder} No heap is free to t while a more urgent task sleeps for some, so waiting Forever can deadlock.
// {!firstFit} Constant time when a gap is at hand. Not for interrupt handlers.
// {firstFit} Linear in the gaps when one fits. Not for interrupt handlers.
// {hasHooks} It is inlined, so that mm_alloc and mm_malloc each save a call.
// {hasHooks}
// {hasHooks}go:inline
func (t Task) Alloc(size int, w Wait) (Buf, error) {
	s := enterQuickly()
	if validSize(size) && t.mayAsk() {
		var gap block
		var fits bool
		if firstFit {
			s, gap = lowestGap(s, blockBytes(offset(size)))
			fits = t.mayAsk() && gap.fits(blockBytes(offset(size)), granule)
		} else {
			gap, fits = findGap(blockBytes(offset(size)))
		}
		if fits && t.canAllocQuickly(offset(size)) {
			b := gap.newBlock(offset(size), 0, t.slot()).buf()
			leaveQuickly(s)
			return b, nil
		}
	}
	leaveQuickly(s)
	return t.allocSlowly(size, 0, w)
}

//go:inline
func (t Task) canAllocQuickly(size offset) bool {
	return m.heap.unusedHandles.onQuickPath() && m.heap.unusedBlocks != 0 && !t.slot().overQuota(size)
}

// lowestGap is the quick path's scan for first fit. It leaves the quick paths open between its
// sections, and stops if they close. The caller must test whether the gap fits.
//
//mmgen:if firstFit
//go:noinline
func lowestGap(s lockState, bytes offset) (lockState, block) {
	scan := newGapScan(bytes)
	for !scan.done() && m.heap.quick != 0 {
		scan.step(bytes, granule)
		leaveQuickly(s)
		s = enterQuickly()
	}
	return s, scan.best
}

// AllocContext is to Alloc what GetContext is to Get. Not for interrupt handlers.
//
//mmgen:if hasGoroutines
func (t Task) AllocContext(ctx context.Context, size int) (Buf, error) {
	if ctx.Err() != nil {
		return 0, ctx.Err()
	}
	c := t.newCallUnder(ctx)
	b, err := c.alloc(size, 0)
	return b, contextError(ctx, err)
}

// AllocAligned is Alloc for a block whose address is always a multiple of align. It also returns
// ErrSize if align is no power of two, or if the padding might not fit an idle heap.
// Not for interrupt handlers.
func (t Task) AllocAligned(size, align int, w Wait) (Buf, error) {
	s := lock()
	usesAllocAligned = true
	unlock(s)
	powerOfTwo := align > 0 && align&(align-1) == 0
	if !powerOfTwo || size > largestBlock-max(align-granule, 0) {
		size = 0 // alloc refuses this, after it has checked the task.
	}
	return t.allocSlowly(size, alignShift(bits.Len(uint(align-1)/granule)), w)
}

// allocSlowly is called without the lock.
//
//go:noinline
func (t Task) allocSlowly(size int, align alignShift, w Wait) (Buf, error) {
	c := call{task: t, wait: w}
	c.startClock()
	return c.alloc(size, align)
}

// alloc is the slow path of Alloc.
func (c *call) alloc(size int, align alignShift) (Buf, error) {
	s := enter()
	err := c.task.errIfCannotAlloc(size)
	if err != 0 {
		leave(s)
		return 0, err
	}
	r := request{size: offset(size), align: align}
	return c.obtainBuf(s, &r)
}

func (t Task) errIfCannotAlloc(size int) errorCode {
	if !validSize(size) {
		return t.errOrTaskEnded(ErrSize)
	}
	return t.errIfMayNotAsk()
}

func validSize(size int) bool { return size > 0 && size <= largestBlock }

// blockBytes returns what a block of some size takes of the arena.
func blockBytes(size offset) offset { return roundUp(withCanary(size)) }

// newBlock gives t a block at the start of the gap below b.
//
//go:inline
func (b block) newBlock(size offset, align alignShift, t taskIndex) handle {
	made := m.heap.unusedBlocks
	m.heap.unusedBlocks = made.above()
	made.setShape(size, align)
	made.occupy(b, blockBytes(size), align.bytes())
	h := made.place(0).newHandle()
	h.afterNewBlock(t, size, align)
	return h.grantTo(t, 0)
}

// returnMemory frees h, and its slot or its block.
//
//go:inline
func (h handle) returnMemory() {
	at := h.place()
	h.recycle()
	if hasChunks && at.inPool() {
		at.pool().stock().inUse--
		at.freeSlot()
	} else {
		at.block().remove()
	}
}

// remove frees a block that came from Alloc.
//
//go:inline
func (b block) remove() {
	b.leaveArena(b.bytes())
	b.recycle()
}

// returnToHeapQuickly frees a buffer or a block on a quick path, where there is nobody to tell.
//
//go:inline
func (h handle) returnToHeapQuickly() {
	m.heap.changes++
	h.expire()
	h.returnMemory()
}

// returnToHeap frees a buffer or a block at any time.
// {hasSleep && hasChunks} A buffer goes straight to the most urgent sleeper on its pool.
//
//go:noinline
func (h handle) returnToHeap() {
	//mmgen:if hasChunks
	p := h.pool()
	h.expire()
	h.place().beforeFreeing()
	if hasSleep && hasChunks && p != 0 && p.hasSleeperForSlot() {
		h.handOver()
	} else {
		h.returnMemory()
	}
	if hasChunks && p != 0 {
		p.noteSpareBytes()
	} else {
		noteChange()
	}
}
