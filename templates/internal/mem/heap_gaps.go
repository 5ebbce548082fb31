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

//go:nobounds
func (c class) top() *block { return &m.heap.gaps[c] }

func (c class) bit() uint32 { return 1 << (c % 32) }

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
	default:
		return lastClass
	}
}

// above returns the bits of the larger classes that have a gap.
func (c class) above() uint32 { return m.heap.classes & (^uint32(1) << (c % 32)) }

// refile puts the gap below b, whose size has changed, in its new class.
//
//go:noinline
func (b block) refile() { b.setGap(b.gap()) }

// setGap is refile for when the size is at hand.
//
//go:inline
func (b block) setGap(bytes offset) {
	if c := classOf(bytes); b != 0 && c != class(b.at().class) {
		if b.unfile(); c != 0 {
			b.at().class = uint8(c)
			b.push(c.top(), byClass)
			m.heap.classes |= c.bit()
		}
	}
}

//go:inline
func (b block) unfile() {
	if c := class(b.at().class); c != 0 {
		b.at().class = 0
		if b.pull(c.top(), byClass) {
			m.heap.classes &^= c.bit()
		}
	}
}

// findGap finds a gap for so many bytes in constant time. It tries the first gap of
// that size's class, then the next class that has any, then the last gap. So it can
// miss a gap that only just fits; a job's search does not.
//
//go:inline
func findGap(bytes offset) (block, bool) {
	c := classOf(bytes)
	if b := *c.top(); b != 0 && b.gap() >= bytes {
		return b, true
	}
	if larger := c.above(); larger != 0 {
		return *class(lowestBit32(larger)).top(), true
	}
	return 0, block(0).gap() >= bytes
}

// likelyGap is findGap for the long ways, and for an alignment. The gap may not fit.
//
//go:noinline
func likelyGap(bytes, align offset) block {
	b, _ := findGap(bytes)
	if aligns() && align > granule && !b.fits(bytes, align) {
		return likelyGap(bytes+min(align-granule, arenaSize-bytes), granule)
	}
	return b
}
