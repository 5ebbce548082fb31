//mmgen:file hasRaw

package mem

import "math/bits"

// A rawList is all the bookkeeping of a raw pool. Element 0 has the number of the first free
// buffer, and an entry for each buffer follows. The entry of a free buffer has the number of the
// next free one. The entry of a buffer in use has that buffer's own number.
//
// The number after the last buffer's stands for "no buffer". It has an entry too, which is always zero.
type rawList []rawLink

// rawReady is set by Init. Until then a list is all zeros, which would pass for a real list.
//
//mmgen:if !hasSections
var rawReady bool

// count returns how many buffers the pool has.
func (l rawList) count() uint32 { return uint32(len(l) - 2) }

//go:nobounds
func (l rawList) entry(n uint32) *rawLink { return &l[1:][n] }

func (l rawList) inUse(n uint32) bool { return uint32(*l.entry(n)) == n }

// reset makes every buffer free. Init has zeroed element 0, so the list starts at the first buffer.
func (l rawList) reset() {
	for n := range l.count() {
		*l.entry(n) = rawLink(n + 1)
	}
	if !hasSections {
		rawReady = true
	}
}

// take takes the first buffer off the free list and returns its address, or nil if the list is empty.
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

// put frees buffer n, or returns ErrStale if it is not in use. A number that is too large
// is treated as "no buffer", which is never in use.
//
//mmgen:if !hasGuards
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

// buffersIn turns a pointer's distance from the start of a pool into the number of a buffer. It divides
// by the pool's stride without a divide instruction, which some cores lack. If there is a
// remainder, it returns a number that is larger than any pool's count.
//
// The stride is an odd number shifted left by shift, and inverse times that odd number is 1 in 32 bits.
// So multiplying by inverse divides by the odd number, and rotating divides by the rest.
// Any remainder ends up in the top bits.
func buffersIn(distance uintptr, inverse uint32, shift int) uint32 {
	if uint64(distance)>>32 != 0 {
		return 1<<32 - 1
	}
	return bits.RotateLeft32(uint32(distance)*inverse, -shift)
}

// checkRaw checks that every link is in range, and that every buffer is either in use or on the free list.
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
	// {twoCompilers} Where next lets interrupts in, a handler may have changed the list, so the counts need not agree.
	if masksInterrupts || c.failed() {
		return
	}
	free := uint32(0)
	for n := uint32(l[0]); n != l.count() && free <= l.count(); n = uint32(*l.entry(n)) {
		free++
	}
	c.expect(inUse+free == l.count(), badRaw)
}
