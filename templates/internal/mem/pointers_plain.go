//mmgen:file hasPointers

// This layer gives C the plain pointers of malloc and free.
//
// A pointer leads into an ordinary block, which has a holder like any other. Since free is given
// only the pointer, the work of this layer is in getting from a pointer back to its handle.
//
// {hasSlabs} The table of pages does that for nearly all pointers. The rest are small, and were either aligned or
// {hasSlabs} made when no slab would fit. Each of those has a block, and a tag in the 8 bytes before the pointer.
// {!hasSlabs} Each pointer has a block, and a tag in the 8 bytes before the pointer.
// The tag says which handle to look at.
//
// These invariants hold whenever the lock is free:
//   - A block that a pointer leads into is pinned once by its holder, so its bytes stay where they are.
//   - A tag is believed only if its handle leads back to the same address. So a wrong pointer or an
//     overwritten tag is refused, and harms nothing.

package mem

const (
	tagBytes = 8
	// tagKey keeps a handle that the firmware stores in a block from passing as a tag.
	tagKey Buf = 0x9e3779b97f4a7c15
)

// A plain describes a pointer: its block, its holder, and which bytes of the arena it may use.
// A pointer that is refused has the zero plain.
type plain struct {
	buf      Buf
	holder   Task
	at, size offset
}

// lead returns the bytes of p's block that lie before the pointer.
func (p plain) lead() offset { return p.at - handle(p.buf).place().block().at().start }

// unchanged reports whether a pointer that has a block of its own is still as it was found.
func (p plain) unchanged() bool {
	h := handle(p.buf)
	if !p.buf.current() || !p.holder.alive() || h.size() != p.lead()+p.size {
		return false
	}
	return !hasSlabs || !p.isCell() && h.isPaged() == (p.lead() == 0)
}

func pointerTo(at offset) *byte { return bufferAt[byte](arenaAddress(at)) }

func tagBefore(at offset) *Buf { return bufferAt[Buf](arenaAddress(at - tagBytes)) }

// blockFor returns the size of the block for a pointer, and how many of its bytes lie before the pointer.
func blockFor(size, align int) (bytes, lead int) {
	switch {
	case !validSize(size):
		return size, 0
	case hasSlabs && size > largestCell:
		return max(size, pageBytes), 0
	}
	lead = min(max(align, tagBytes), arenaSize)
	return size + lead, lead
}

// allocPlain gives t a pointer. It makes room, waits and fails as Alloc does.
//
//go:noinline
func (t Task) allocPlain(size int, w Wait) (*byte, error) {
	if hasSlabs && size > 0 && size <= largestCell {
		return t.allocCell(offset(size), w)
	}
	size, lead := blockFor(size, granule)
	b, err := t.Alloc(size, w)
	return t.pointInto(b, offset(lead), 0, err)
}

// allocPlainAligned is allocPlain for any alignment that AllocAligned takes.
func (t Task) allocPlainAligned(size, align int, w Wait) (*byte, error) {
	if align > 0 && granule%align == 0 {
		return t.allocPlain(size, w)
	}
	size, lead := blockFor(size, align)
	b, err := t.AllocAligned(size, align, w)
	return t.pointInto(b, offset(lead), 0, err)
}

// pointInto finishes an allocation, given what Alloc returned. It pins the block, and returns the pointer that is lead bytes into it.
// {hasSlabs} If cell is not zero and the block is long enough, it makes the block a slab and returns a cell of that size instead.
//
//go:noinline
func (t Task) pointInto(b Buf, lead, cell offset, err error) (*byte, error) {
	if err == nil {
		_, err = t.pin(b)
	}
	if err != nil {
		return nil, err
	}
	s := enter()
	if !t.alive() {
		leave(s)
		return nil, ErrTask // The block is a leak of the ended task, and is dealt with as one.
	}
	block := handle(b).place().block()
	at := block.at().start
	switch {
	case hasSlabs && cell != 0 && block.bytes() >= pageBytes:
		handle(b).openSlab(cell)
		t.offerHoles()
	case hasSlabs && lead == 0:
		*pageAt(at) = page{handle: handleRef(b)}
	default:
		at += lead
		*tagBefore(at) = b ^ tagKey
	}
	leave(s)
	return pointerTo(at), nil
}

// findPlain describes p. It refuses a pointer that it did not give out, or whose holder has ended.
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
	holder := h.at().holding.task().task()
	if h == 0 || !holder.alive() {
		return plain{}
	}
	return plain{h.buf(), holder, at, size}
}

// findByTag returns the handle and size of the pointer at an offset, or zeros if the tag before it cannot be believed.
func findByTag(at offset) (handle, offset) {
	if at < tagBytes {
		return 0, 0
	}
	b := *tagBefore(at) ^ tagKey
	h := handle(b)
	if !b.current() || !h.isPinnedOnce() || h.place().inPool() {
		return 0, 0
	}
	block := h.place().block()
	lead := block.alignShift().bytes()
	if block.at().start+lead != at || h.size() <= lead || hasSlabs && h.isPaged() {
		return 0, 0
	}
	return h, h.size() - lead
}

func (h handle) isPinnedOnce() bool { return h.at().holding == holding(h.at().holding.task())+onePin }

// plainSize returns the bytes that p may use, or zero if p is refused.
func plainSize(p *byte) int {
	s := lock()
	size := findPlain(p).size
	unlock(s)
	return int(size)
}

// freePlain frees p. It returns ErrStale if p is from elsewhere, points into the middle of an
// allocation, is free already, or belongs to a task that has ended.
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
	leave(s)
	if found.size == 0 {
		return ErrStale
	}
	err := found.holder.Release(found.buf)
	if err != nil {
		return ErrStale
	}
	return nil
}

// reallocPlain gives p another size, in place if it can and otherwise by copying. After an error, p is as it was.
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
		_ = freePlain(p) // This fails only if the holder has ended meanwhile.
		return moved, nil
	}
	// The request has failed, but what it reclaimed may have cleared the way.
	_, done = resizePlain(p, size)
	if done {
		return p, nil
	}
	return nil, err
}

// resizePlain gives p another size in place, and reports whether it could. It also returns what p was before.
// It does not make room, since its caller can copy the bytes elsewhere instead.
//
//go:noinline
func resizePlain(p *byte, size int) (old plain, done bool) {
	s := enter()
	old = findPlain(p)
	if old.size == 0 || !validSize(size) {
		leave(s)
		return old, false
	}
	if hasSlabs && old.isCell() {
		err := resizeCell(s, p, old, roundUp(offset(size)))
		return old, err == 0
	}
	h, bytes := handle(old.buf), old.lead()+offset(size)
	isLarge := hasSlabs && old.lead() == 0
	if isLarge {
		bytes = max(bytes, pageBytes)
	}
	s = pause(s)
	for from := bytes; hasWipe && old.unchanged() && from < h.size(); {
		from = h.wipePiece(from)
		s = pause(s)
	}
	if !old.unchanged() || !old.holder.mayTakeAbove(h, bytes) {
		leave(s)
		return old, false
	}
	h.setSize(bytes)
	if hasSlabs && isLarge && size <= largestCell {
		h.openSlab(pageBytes) // It is now short enough to be a cell.
		s = pause(s)
		err := resizeCell(s, p, findPlain(p), roundUp(offset(size)))
		return old, err == 0
	}
	leave(pause(s))
	return old, true
}

// mayTakeAbove reports whether h's block can have a new size at once. If it grows, the gap above it
// must be long enough, and nobody else may have a claim on that gap.
func (t Task) mayTakeAbove(h handle, size offset) bool {
	b := h.place().block()
	growth := b.shortOf(blockBytes(size))
	switch {
	case size > h.size() && t.slot().overQuota(size-h.size()):
		return false
	case growth == 0:
		return true
	case sleepersAreDue() || strictOrder && blockerOutranks(t.slot().waiter().priority):
		return false
	}
	return b.above().gap() >= growth && !b.above().isMoveTarget()
}

// largestPlain returns the size of the largest pointer that could be made in a gap of so many bytes.
//
//mmgen:if hasHeapStats
func largestPlain(gap int) int {
	s := lock()
	tablesHaveRoom := m.heap.unusedBlocks != 0 && m.heap.unusedHandles != handleCount
	unlock(s)
	switch {
	case !tablesHaveRoom:
		return 0
	case hasSlabs && gap < pageBytes:
		return 0 // A small block is not always to be had.
	case hasSlabs:
		return gap
	default:
		return max(gap-canaryBytes-tagBytes, 0)
	}
}
