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

// refile notes that the gap below b has a new size. Filing it takes long enough to
// be left to a critical section of its own, which comes before any other change.
//
//go:nobounds
func (b block) refile() {
	if hasGuards {
		b.setGap(b.gap())
	} else {
		m.heap.stale[m.heap.unfiled] = blockRef(b)
		m.heap.unfiled++
	}
}

//mmgen:if !hasGuards
//go:noinline
func fileGaps(s lockState) lockState {
	for m.heap.unfiled != 0 && System.alive() {
		m.heap.unfiled--
		b := block(m.heap.stale[m.heap.unfiled])
		b.setGap(b.gap())
		unlock(s)
		s = begin()
	}
	return s
}

// setGap puts the gap below b in the class for its size.
//
//go:inline
func (b block) setGap(bytes offset) {
	if b == 0 {
		return
	}
	if c := classOf(bytes); c != class(b.at().class) {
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

// searchGaps goes on through the classes that may hold need, from a gap of class c, and keeps the
// lowest gap that fits. It looks at a few, and returns where it has got to. Class 0 is the start and the end.
//
//go:inline
func searchGaps(c class, at, best block, need, align offset) (class, block, block) {
	if c == 0 {
		c = classOf(need)
	}
	if class(at.at().class) != c { // it is the first step, or that gap has changed meanwhile
		at = *c.top()
	}
	for work := 0; ; work++ {
		if at == 0 {
			if c.above() == 0 {
				return 0, 0, best
			}
			c = class(lowestBit32(c.above()))
			at, work = *c.top(), work+1
		}
		if work >= 7 {
			break
		}
		if at.at().start < best.at().start {
			if work++; aligns() {
				work++
			}
			if at.fits(need, align) {
				best = at
			}
		}
		at = at.under(byClass)
	}
	return c, at, best
}

// lowestGap is the search of first fit, for as long as the common cases may run. The gap may not fit.
//
//mmgen:if firstFit
//go:noinline
func lowestGap(need offset) (best block, ok bool) {
	var c class
	var at block
	for more := true; more; more = ok && c != 0 {
		s := lock()
		if ok = m.heap.quick != 0; ok {
			c, at, best = searchGaps(c, at, best, need, granule)
		}
		unlock(s)
	}
	return best, ok
}
