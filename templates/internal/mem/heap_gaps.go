//mmgen:file hasHeap

package mem

import "math/bits"

// Gaps are found by two-level segregated fit: each power of two is cut in two
// size classes, each class has a list of its gaps, and one word tells which
// lists have any. The last class has all that are larger.
//
// The gap at the arena's end is in no class. It is the last to be cut into, which
// keeps the blocks low and that gap large.
type class uint32

type classTable [blockSlots + lastClass + 1]link

func byClass() rings[block] { return classLinks[:] }

func (c class) head() block { return blockSlots + block(c) }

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

// nextInUse returns the lowest class above c that has a gap, or zero.
func (c class) nextInUse() class {
	if larger := m.heap.classes & (^uint32(1) << (c % 32)); larger != 0 {
		return class(lowestBit32(larger))
	}
	return 0
}

// refile moves the gap below b, whose size has changed, to its new class.
//
//go:inline
func (b block) refile() {
	if b == 0 {
		return
	}
	b.unfile()
	if gap := b.gap(); gap != 0 {
		b.file(gap)
	}
}

//go:inline
func (b block) file(gap offset) {
	c := classOf(gap)
	byClass().insert(b, c.head())
	m.heap.classes |= 1 << (c % 32)
}

//go:inline
func (b block) unfile() {
	next := byClass().next(b)
	if next == b {
		return
	}
	if next == byClass().prev(b) {
		m.heap.classes &^= 1 << ((next - blockSlots) % 32)
	}
	byClass().remove(b)
}

// findGap finds a gap for so many bytes in constant time. It tries the first gap of
// that size's class, then the next class that has any, then the last gap. So it can
// miss a gap that only just fits; a job's search does not.
//
//go:inline
func findGap(bytes offset) (block, bool) {
	c := classOf(bytes)
	if b := byClass().next(c.head()); b < blockSlots && b.gap() >= bytes {
		return b, true
	}
	if c = c.nextInUse(); c != 0 {
		return byClass().next(c.head()), true
	}
	return 0, block(0).gap() >= bytes
}

// likelyGap is findGap for the long ways, and for an alignment. The gap may not fit.
//
//go:noinline
func likelyGap(bytes, align offset) block {
	b, ok := findGap(bytes)
	if hasAlign && ok && align > granule && !b.fits(bytes, align) {
		return likelyGap(bytes+min(align-granule, arenaSize-bytes), granule)
	}
	if !ok {
		return 0
	}
	return b
}
