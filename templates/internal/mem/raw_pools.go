//mmgen:file hasRaw

package mem

import "math/bits"

// A rawList is all the bookkeeping of a raw pool: its first free buffer, and
// then an entry for each buffer. That is the next free one, or the buffer's own
// number while it is in use. The pool's count stands for no buffer, and has an
// entry too, which is always zero.
type rawList []rawLink

// rawReady keeps a list that is all zeros, before Init, from being taken for a real one.
//
//mmgen:if !hasSections
var rawReady bool

func (l rawList) count() uint32 { return uint32(len(l) - 2) }

//go:nobounds
func (l rawList) entry(n uint32) *rawLink { return &l[1:][n] }

func (l rawList) inUse(n uint32) bool { return uint32(*l.entry(n)) == n }

func (l rawList) reset() {
	for n := range l.count() {
		*l.entry(n) = rawLink(n + 1)
	}
	if !hasSections {
		rawReady = true
	}
}

// take returns a free buffer of a pool's memory, or nil.
//
//go:inline
//go:nobounds
func (l rawList) take(memory address, stride uintptr) address {
	s := lock()
	n := uint32(l[0])
	if n >= l.count() || !hasSections && !rawReady {
		unlock(s)
		return nil
	}
	l[0] = *l.entry(n)
	*l.entry(n) = rawLink(n)
	unlock(s)
	return addressAt(memory, uintptr(n)*stride)
}

// zeroRaw clears what take returned.
//
//mmgen:if hasRawTypes
func zeroRaw(buffer address, size uintptr) address {
	if buffer != nil {
		clear(bytesAt(buffer, 0, size))
	}
	return buffer
}

// put frees a buffer by number. Any number too large becomes no buffer, whose
// entry never says that it is in use.
//
//go:inline
//go:nobounds
func (l rawList) put(n uint32) error {
	n = min(n, l.count())
	s := lock()
	if !l.inUse(n) || !hasSections && !rawReady {
		unlock(s)
		return ErrStale
	}
	*l.entry(n) = l[0]
	l[0] = rawLink(n)
	unlock(s)
	return nil
}

// wiped zeroes a buffer that is in use, and returns its number. The caller still has it, so no lock is held for that.
//
//mmgen:if hasWipe && !hasGuards
func (l rawList) wiped(n uint32, memory address, stride uintptr) uint32 {
	s := lock()
	held := n < l.count() && l.inUse(n) && (hasSections || rawReady)
	unlock(s)
	if held {
		clear(bytesAt(memory, uintptr(n)*stride, stride))
	}
	return n
}

// buffersIn returns how many strides make a distance, or a number past any
// pool's count if it is no whole number of them. The stride is odd<<shift, and
// inverse times odd is 1 in 32 bits: the product divides exactly, and turning
// it right takes any remainder to the top bits.
func buffersIn(distance uintptr, inverse uint32, shift int) uint32 {
	if uint64(distance)>>32 != 0 {
		return 1<<32 - 1
	}
	return bits.RotateLeft32(uint32(distance)*inverse, -shift)
}

func (c *checker) checkRaw(l rawList) {
	c.expect(uint32(l[0]) <= l.count(), badRaw)
	inUse := uint32(0)
	for n := range l.count() {
		c.expect(uint32(*l.entry(n)) <= l.count(), badRaw)
		if l.inUse(n) {
			inUse++
		}
		c.next()
	}
	if masksInterrupts || c.err != nil {
		return // the raw calls leave no sign that they have changed the list
	}
	free := uint32(0)
	for n := uint32(l[0]); n != l.count() && free <= l.count(); n = uint32(*l.entry(n)) {
		free++
	}
	c.expect(inUse+free == l.count(), badRaw)
}
