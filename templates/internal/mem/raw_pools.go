//mmgen:file hasRaw

package mem

import "math/bits"

// A rawList is all the bookkeeping of a raw pool. Element 0 has the number of the first free
// buffer, and an entry for each buffer follows. A free buffer's entry has the next free one.
// A buffer in use has its own number there, which is how a second free is recognised.
//
// The pool's count stands for "no buffer". It has an entry too, which is always zero.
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

// zeroRaw clears the buffer that take returned, if there was one.
//
//mmgen:if hasRawTypes
func zeroRaw(buffer address, size uintptr) address {
	if buffer != nil {
		clear(bytesAt(buffer, 0, size))
	}
	return buffer
}

// put frees a buffer by number. A number that is too large becomes "no buffer",
// whose entry never says that it is in use.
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

// wiped zeroes buffer n if it is in use, and returns n. The buffer is still the caller's, so it is zeroed without the lock.
func (l rawList) wiped(n uint32, memory address, stride uintptr) uint32 {
	s := lock()
	held := n < l.count() && l.inUse(n) && (hasSections || rawReady)
	unlock(s)
	if held {
		clear(bytesAt(memory, uintptr(n)*stride, stride))
	}
	return n
}

// buffersIn divides a distance by a pool's stride, on cores that cannot divide. If there is a
// remainder, it returns a number larger than any pool's count.
//
// The stride is odd<<shift, and inverse times odd is 1 in 32 bits. So multiplying by inverse
// divides exactly by odd, and the rotation takes any remainder to the top bits.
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
	if masksInterrupts || c.failed() {
		return // A handler may have changed the list, and the raw calls leave no sign of that.
	}
	free := uint32(0)
	for n := uint32(l[0]); n != l.count() && free <= l.count(); n = uint32(*l.entry(n)) {
		free++
	}
	c.expect(inUse+free == l.count(), badRaw)
}
