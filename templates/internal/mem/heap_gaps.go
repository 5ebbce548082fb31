//mmgen:file hasHeap

package mem

import "math/bits"

// A class is a range of sizes. Gaps are found by two-level segregated fit: each power of two is
// cut into two classes, each class has a stack of its gaps, and one word tells which stacks
// have any. Class 0 is for no gap, and the last class takes all gaps that are larger.
//
// The gap at the arena's end is in no class. It is the last to be cut into, which keeps the
// blocks low and that gap large.
type class uint32

//go:nobounds
func (c class) top() *block { return &m.heap.gaps[c] }

// word returns the word that has c's bit.
//
//go:nobounds
func (c class) word() *uint32 {
	if hasRegions && c.region() != 0 {
		return &m.heap.laterClasses[c.region()-1]
	}
	return &m.heap.classes
}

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

// larger returns the bits of the classes above c that have a gap.
func (c class) larger() uint32 { return *c.word() & (^uint32(1) << (c % 32)) }

// next returns the lowest of those classes.
func (c class) next() class {
	next := class(lowestBit32(c.larger()))
	if hasRegions {
		return next.in(c.region())
	}
	return next
}

// classFor returns the class of the gap below b, which has so many bytes.
func (b block) classFor(bytes offset) class {
	if hasRegions && bytes != 0 {
		return classOf(bytes).in(b.region())
	}
	return classOf(bytes)
}

// refile puts the gap below b in the right class, after its size has changed.
//
//go:noinline
func (b block) refile() { b.fileGap(b.gap()) }

// fileGap is refile for a gap whose size is known.
//
//go:inline
func (b block) fileGap(bytes offset) {
	if b == 0 {
		return
	}
	c := b.classFor(bytes)
	if c == class(b.at().class) {
		return
	}
	b.unfile()
	if c != 0 {
		b.at().class = uint8(c)
		b.push(c.top(), byClass)
		*c.word() |= c.bit()
	}
}

// unfile takes the gap below b out of its class.
//
//go:inline
func (b block) unfile() {
	c := class(b.at().class)
	if c == 0 {
		return
	}
	b.at().class = 0
	emptied := b.pull(c.top(), byClass)
	if emptied {
		*c.word() &^= c.bit()
	}
}

// findGap finds a gap for so many bytes in constant time. It can miss one that only just fits, which a gapScan finds.
//
//go:inline
func findGap(bytes offset) (_ block, fits bool) {
	if hasRegions {
		return findGapInRegions(bytes)
	}
	return classOf(bytes).findGap(bytes, 0)
}

// findGap tries the first gap of c, then the next class that has any, and then the gap below the highest block.
//
//go:inline
func (c class) findGap(bytes offset, highest block) (_ block, fits bool) {
	first := *c.top()
	if first != 0 && first.gap() >= bytes {
		return first, true
	}
	if c.larger() != 0 {
		return *c.next().top(), true
	}
	return highest, highest.gap() >= bytes
}

// gapAtHand is findGap for an alignment too. The caller must test whether the gap fits.
//
//go:noinline
func gapAtHand(bytes, align offset) block {
	gap, _ := findGap(bytes)
	if aligns() && align > granule && !gap.fits(bytes, align) {
		// A gap with room for the worst padding fits wherever it starts.
		gap, _ = findGap(bytes + min(align-granule, arenaSize-bytes))
	}
	return gap
}

// A gapScan goes through every class that may have a gap that fits, and keeps the lowest such gap.
type gapScan struct {
	class class // zero once it is done
	next  block // the gap to look at, or zero at the end of the class
	best  block // the gap at the arena's end, until a lower one fits
}

func newGapScan(bytes offset) gapScan {
	c := classOf(bytes)
	return gapScan{class: c, next: *c.top()}
}

func (g *gapScan) done() bool { return g.class == 0 }

// step looks at a few gaps.
//
//go:inline
func (g *gapScan) step(bytes, align offset) {
	if g.next != 0 && class(g.next.at().class) != g.class {
		g.next = *g.class.top() // That gap has changed since the last step, so its class is begun again.
	}
	for range 5 {
		if g.next == 0 {
			if hasRegions && g.class.larger() == 0 && g.class.region() != lastRegion {
				g.class = classOf(bytes).in(g.class.region() + 1)
				g.next = *g.class.top()
				return
			}
			if g.class.larger() == 0 {
				g.class = 0
				return
			}
			g.class = g.class.next()
			g.next = *g.class.top()
		}
		if g.next.at().start < g.best.at().start && g.next.fits(bytes, align) {
			g.best = g.next
		}
		g.next = g.next.under(byClass)
	}
}
