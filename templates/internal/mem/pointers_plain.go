//mmgen:file hasPointers

package mem

// A plain pointer, as C wants it, is into a block that its holder keeps pinned.
// {hasSlabs} The table of pages finds nearly all of them. The rest are small, and aligned or made when no slab would fit.
// {hasSlabs} Those have a block each, and a tag in the 8 bytes before the pointer.
// {!hasSlabs} Each has a block, and a tag in the 8 bytes before the pointer.
// The tag says which handle to look at, and is believed only if that handle leads back
// to the same address. So a wrong pointer or an overwritten tag is refused, and harms nothing.

const (
	tagBytes = 8
	// tagKey keeps a handle that the firmware stores in a block from passing as a tag.
	tagKey Buf = 0x9e3779b97f4a7c15
)

// A plain is what a pointer was made for. The zero plain is for one that is refused.
type plain struct {
	buf      Buf
	holder   Task
	at, size offset
}

// lead returns the bytes of p's block that lie before it.
func (p plain) lead() offset { return p.at - handle(p.buf).place().block().at().start }

// stands reports whether a pointer that has a block of its own is still as it was found.
func (p plain) stands() bool {
	h := handle(p.buf)
	return p.buf.current() && p.holder.alive() && h.size() == p.lead()+p.size && (!hasSlabs || !p.isCell() && h.paged() == (p.lead() == 0))
}

func pointerTo(at offset) *byte { return bufferAt[byte](addressAt(arenaStart(), uintptr(at))) }

func tagBefore(at offset) *Buf { return bufferAt[Buf](address(pointerTo(at - tagBytes))) }

// blockFor returns the size of the block for a pointer, and how many of its bytes lie before that.
func blockFor(size, align int) (bytes, lead int) {
	switch lead = min(max(align, tagBytes), arenaSize); {
	case !validSize(size):
		return size, 0
	case hasSlabs && size > largestCell:
		return max(size, pageBytes), 0
	}
	return size + lead, lead
}

// allocPlain gives t a pointer. It reclaims, waits and fails as Alloc does.
//
//go:noinline
func (t Task) allocPlain(size int, w Wait) (*byte, error) {
	if hasSlabs && size > 0 && size <= largestCell {
		return t.allocCell(offset(size), w)
	}
	size, lead := blockFor(size, granule)
	s := lock()
	if !firstFit && validSize(size) && t.alive() && t.canAlloc(offset(size)) {
		if gap := likelyGap(blockBytes(offset(size)), granule); gap.gap() >= blockBytes(offset(size)) {
			b := gap.newBlock(offset(size), 0, t.slot(), true).buf()
			unlock(s)
			return t.pointInto(b, offset(lead), 0, nil)
		}
	}
	unlock(s)
	b, err := t.alloc(size, 0, patience{wait: w})
	return t.pointInto(b, offset(lead), 0, err)
}

// allocPlainAligned is allocPlain, at any alignment that AllocAligned takes.
func (t Task) allocPlainAligned(size, align int, w Wait) (*byte, error) {
	if align > 0 && granule%align == 0 {
		return t.allocPlain(size, w)
	}
	size, lead := blockFor(size, align)
	b, err := t.AllocAligned(size, align, w)
	return t.pointInto(b, offset(lead), 0, err)
}

// pointInto pins a new block, and returns the pointer that is lead bytes into it.
// {hasSlabs} If a cell was wanted and the block will do for a slab, it returns that cell.
//
//go:noinline
func (t Task) pointInto(b Buf, lead, cell offset, err error) (*byte, error) {
	if err == nil {
		_, err = t.pin(false, b)
	}
	if err != nil {
		return nil, err
	}
	s := enter()
	if !t.alive() {
		leave(s)
		return nil, ErrTask // and the block is garbage already
	}
	block := handle(b).place().block()
	at := block.at().start
	switch {
	case hasSlabs && cell != 0 && block.bytes() >= pageBytes:
		handle(b).openSlab(cell)
		s = t.offerHoles(s)
	case hasSlabs && lead == 0:
		*pageAt(at) = page{handle: handleRef(b)}
	default:
		at += lead
		*tagBefore(at) = b ^ tagKey
	}
	leave(s)
	return pointerTo(at), nil
}

// findPlain returns what p was made for, if its holder is alive. The lock is held.
//
//go:noinline
func findPlain(p *byte) plain {
	distance := distanceTo(arenaStart(), p)
	if distance%granule != 0 || distance >= arenaSize || !System.alive() {
		return plain{}
	}
	at := offset(distance)
	var h handle
	var size offset
	if hasSlabs {
		h, size = findInPages(at)
	}
	if h == 0 {
		h, size = findByTag(at)
	}
	if holder := h.at().holding.task().task(); h != 0 && holder.alive() {
		return plain{h.buf(), holder, at, size}
	}
	return plain{}
}

func findByTag(at offset) (handle, offset) {
	if at < tagBytes {
		return 0, 0
	}
	b := *tagBefore(at) ^ tagKey
	h := handle(b)
	if !b.current() || h.at().holding != holding(h.at().holding.task())+onePin || h.place().inPool() {
		return 0, 0
	}
	block := h.place().block()
	lead := block.alignShift().bytes()
	if block.at().start+lead != at || h.size() <= lead || hasSlabs && h.paged() {
		return 0, 0
	}
	return h, h.size() - lead
}

// plainSize returns the bytes that p may use, or zero if it is refused.
func plainSize(p *byte) int {
	s := lock()
	size := findPlain(p).size
	unlock(s)
	return int(size)
}

// freePlain returns ErrStale for a pointer that is foreign, interior, freed or an ended task's.
//
//go:noinline
func freePlain(p *byte) error {
	s := enter()
	found := findPlain(p)
	if hasSlabs && found.isCell() {
		return resizeCell(s, p, found, 0).orNil()
	}
	if hasSlabs && found.size != 0 && found.lead() == 0 {
		*pageAt(found.at) = page{}
	}
	if leave(s); found.size == 0 || found.holder.Release(found.buf) != nil {
		return ErrStale
	}
	return nil
}

// reallocPlain gives p a size, where it is if it can. An error leaves it as it was.
func reallocPlain(p *byte, size int) (*byte, error) {
	old, done := resizePlain(p, size)
	switch {
	case done:
		return p, nil
	case old.size == 0:
		return nil, ErrStale
	}
	moved, err := old.holder.allocPlain(size, NoWait)
	if err == nil {
		copy(bytesAt(address(moved), 0, uintptr(size)), arenaBytes(old.at, old.size))
		_ = freePlain(p) // it may have gone with its task
	} else if _, done = resizePlain(p, size); done { // reclaiming may have cleared the way
		return p, nil
	}
	return moved, err
}

// resizePlain reports whether p could be given a size where it is. It makes no room, since a copy may do.
//
//go:noinline
func resizePlain(p *byte, size int) (old plain, done bool) {
	s := enter()
	if old = findPlain(p); old.size == 0 || !validSize(size) {
		leave(s)
		return old, false
	}
	if hasSlabs && old.isCell() {
		return old, resizeCell(s, p, old, span(offset(size))) == 0
	}
	bytes := old.lead() + offset(size)
	if hasSlabs && old.lead() == 0 {
		bytes = max(bytes, pageBytes)
	}
	if hasWipe {
		s, _ = old.buf.wipe(s, bytes) // which gives up only if p has gone
	}
	h := handle(old.buf)
	if s = pause(s); !old.stands() || !old.holder.mayTakeAbove(h, bytes) {
		leave(s)
		return old, false
	}
	if h.setSize(bytes); hasSlabs && old.lead() == 0 && size <= largestCell { // it becomes a slab
		h.openSlab(pageBytes)
		s = pause(changed(s, 0))
		return old, resizeCell(s, p, findPlain(p), span(offset(size))) == 0
	}
	leave(pause(changed(s, 0)))
	return old, true
}

// mayTakeAbove reports whether h's block can have a size without coming before any other request.
func (t Task) mayTakeAbove(h handle, size offset) bool {
	b := h.place().block()
	if hasQuotas && size > h.size() && !t.slot().affords(size-h.size()) {
		return false
	}
	extra := b.shortOf(blockBytes(size))
	return extra == 0 || b.above().gap() >= extra && m.heap.serving.phase == phaseIdle && !m.round.active &&
		(!strictOrder || !t.slot().barred()) && (!hasCompaction || !moving() || m.move.into != b.above())
}

// largestPlain returns the size of the largest pointer that a gap holds.
//
//mmgen:if hasHeapStats
func largestPlain(gap int) int {
	s := lock()
	spare := m.heap.unusedBlocks != 0 && m.heap.unusedHandles != handleCount
	unlock(s)
	switch {
	case !spare:
		return 0
	case hasSlabs && gap < pageBytes:
		return 0 // a small block is not always to be had
	case hasSlabs:
		return gap
	}
	return max(gap-canaryBytes-tagBytes, 0)
}
