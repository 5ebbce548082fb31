//mmgen:file hasRaw

package mem

import "math/bits"

// A rawList is all the bookkeeping of a raw pool. Entry 0 starts the list of
// free buffers, and entry n is for the nth buffer: the next free one, zero for
// the last, or n itself while the buffer is in use.
type rawList []rawLink

func (l rawList) reset() {
	for n := range l {
		l[n] = rawLink(n + 1)
	}
	l[len(l)-1] = 0
}

// take returns the number of a free buffer, from 1, or zero.
//
//go:inline
//go:nobounds
func (l rawList) take() uintptr {
	s := lock()
	n := l[0]
	if n == 0 {
		unlock(s)
		return 0
	}
	l[0] = l[n]
	l[n] = n
	unlock(s)
	return uintptr(n)
}

// put frees the buffer with so many before it.
//
//go:inline
//go:nobounds
func (l rawList) put(before uint32) error {
	if before >= uint32(len(l)-1) {
		return ErrStale
	}
	n := before + 1
	s := lock()
	if uint32(l[n]) != n {
		unlock(s)
		return ErrStale
	}
	l[n] = l[0]
	l[0] = rawLink(n)
	unlock(s)
	return nil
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
	inUse := 0
	for n := range l {
		c.expect(int(l[n]) < len(l), badRaw)
		if n != 0 && int(l[n]) == n {
			inUse++
		}
		c.next()
	}
	if masksInterrupts || c.err != nil {
		return // the raw calls leave no sign that they have changed the list
	}
	free := 0
	for n := l[0]; n != 0 && free < len(l); n = l[n] {
		free++
	}
	c.expect(inUse+free == len(l)-1, badRaw)
}
