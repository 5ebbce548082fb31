//mmgen:file hasHeap

package mem

import "math/bits"

// Gaps are found by two-level segregated fit: each power of two is cut in two
// size classes, each class has a stack of its gaps, and one word tells which
// stacks have any. Class 0 is no gap, and the last class has all that are larger.
//
// The gap at the arena's end is in no class. It is the last to be cut into, which
// keeps the blocks low and that gap large.
type class uint32

const lastClass = 31

// classOf returns the class of a multiple of granule.
//
//go:nobounds
func classOf(bytes offset) class {
	n := uint32(bytes) / granule
	if hasCLZ {
		shift := uint32(bits.Len32(n|2) - 2)
		return class(min(2*shift+n>>(shift%32), lastClass))
	}
	// This core cannot count zeros, so it looks up a byte at a time.
	switch {
	case n < 1<<8:
		return class(smallClasses[n])
	case n < 1<<15:
		return class(smallClasses[n>>7]) + 7*2
	case n < 3<<14:
		return lastClass - 1
	default:
		return lastClass
	}
}

//go:nobounds
func (c class) stack() *blockRef { return &m.heap.gaps[c] }

func (c class) bit() uint32 { return 1 << (c % 32) }

// refile moves the gap below b, whose size has changed, to its new class.
//
//go:noinline
func (b blockIndex) refile() { b.setGap(b.at().gap) }

// setGap changes the size of the gap below b, and its class.
//
//go:inline
func (b blockIndex) setGap(bytes offset) {
	self := b.at()
	self.gap = bytes
	if b == 0 {
		return
	}
	old, c := class(self.class), classOf(bytes)
	if c == old {
		return
	}
	self.class = uint8(c)
	if old != 0 {
		b.unlist(old)
	}
	if c != 0 {
		b.push(c.stack(), byClass)
		m.heap.classes |= c.bit()
	}
}

func (b blockIndex) unlist(c class) {
	if b.pull(c.stack(), byClass) {
		m.heap.classes &^= c.bit()
	}
}

// findGap finds a gap for so many bytes in constant time. It tries the top gap
// of that size's class, then the next class that has any, then the last gap. So
// it can miss a gap that only just fits; a job's search does not.
//
//go:inline
func findGap(bytes offset) (blockIndex, bool) {
	c := classOf(bytes)
	if b := blockIndex(*c.stack()); b != 0 && b.at().gap >= bytes {
		return b, true
	}
	if larger := m.heap.classes & (^uint32(1) << (c % 32)); larger != 0 {
		return blockIndex(*class(lowestBit32(larger)).stack()), true
	}
	return 0, blockIndex(0).at().gap >= bytes
}

// gapFor is findGap for the careful paths, and for an alignment.
//
//go:noinline
func gapFor(bytes, align offset) (blockIndex, bool) {
	b, ok := findGap(bytes)
	if hasAlign && ok && !b.fits(bytes, align) {
		b, _ = findGap(bytes + min(align-granule, arenaSize-bytes))
		ok = b.fits(bytes, align)
	}
	return b, ok
}
