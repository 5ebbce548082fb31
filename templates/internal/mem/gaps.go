//mmgen:file hasHeap

package mem

import "math/bits"

// Gaps are found by two-level segregated fit: each power of two is cut in four
// size classes, each class has a ring of its gaps, and a bitmap tells which
// rings have any. Below 8 granules each size is its own class.
type class uint8

const classWords = (classCount + 32) / 32 // a search may start one past the last class

// classOf returns the class of a multiple of granule.
//
//go:nobounds
func classOf(bytes offset) class {
	n := uint32(bytes) / granule
	if hasCLZ {
		shift := bits.Len32(n|4) - 3
		return class(4*uint32(shift) + n>>(shift&31))
	}
	var base class
	for n >= uint32(len(smallClasses)) {
		n >>= 5
		base += 5 * 4
	}
	return base + class(smallClasses[n])
}

func (c class) head() node { return classHeads + node(c) }

//go:nobounds
func (c class) word() *uint32 { return &m.heap.classes[c/32] }

func (c class) bit() uint32 { return 1 << (c % 32) }

// setGap changes the size of the gap below b, and moves it to its new class.
func (b blockIndex) setGap(bytes offset) {
	self := b.at()
	self.gap = bytes
	c := classOf(bytes)
	if c == self.class {
		return
	}
	if self.class != 0 {
		b.unlist()
	}
	self.class = c
	if c != 0 {
		gapLinks().insert(node(b), c.head())
		*c.word() |= c.bit()
	}
}

//go:inline
func (b blockIndex) unlist() {
	if gapLinks().remove(node(b)) {
		c := b.at().class
		*c.word() &^= c.bit()
	}
}

// findGap finds a gap for so many bytes, of class c, in constant time. It tries
// the first gap of that class, which may be too small, then the next class that
// has any. So it can miss a gap that only just fits; a job's search does not.
//
//go:nobounds
func findGap(bytes offset, c class) (blockIndex, bool) {
	if first := gapLinks().next(c.head()); first < classHeads && blockIndex(first).at().gap >= bytes {
		return blockIndex(first), true
	}
	c++
	i := c / 32
	larger := m.heap.classes[i] &^ (c.bit() - 1)
	for larger == 0 {
		if i++; i >= classWords {
			return 0, false
		}
		larger = m.heap.classes[i]
	}
	return blockIndex(gapLinks().next((32*i + class(lowestBit32(larger))).head())), true
}

// findAlignedGap is findGap for a chunk.
func findAlignedGap(bytes, align offset) (blockIndex, bool) {
	b, ok := findGap(bytes, classOf(bytes))
	if hasAlign && ok && !b.fits(bytes, align) {
		if arenaSize-bytes < align-granule {
			return 0, false
		}
		bytes += align - granule
		return findGap(bytes, classOf(bytes))
	}
	return b, ok
}
