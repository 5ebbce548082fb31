//mmgen:file hasSlabs

package mem

// A slabTally is what Check has counted in the slabs, less what it has counted in the other tables. It must end at zero.
type slabTally struct{ edges, holes, holeBytes, filed uint32 }

// checkPages checks each page against its block, and the slabs against the marks and the racks.
func (c *checker) checkPages() {
	var tally slabTally
	for at := offset(0); at < arenaSize && !c.failed(); at += pageBytes {
		c.checkPage(at, &tally)
		c.next()
	}
	for at := offset(0); at <= arenaSize; at += markedBytes {
		tally.edges -= countBits(*slabs.edges.wordAt(at))
		c.next()
		tally.holes -= countBits(*slabs.holes.wordAt(at))
		c.next()
	}
	for t := taskIndex(systemSlot); t < taskSlots && !c.failed(); t++ {
		for stack := range uint32(rackStacks) {
			tally.filed -= c.checkRackStack(t, stack)
		}
	}
	c.total(tally.edges == 0 && tally.holes == 0 && tally.filed == 0, badPage)
	c.total(tally.holeBytes == uint32(slabs.holeBytes), badPage)
}

func countBits(w uint32) (count uint32) {
	// At most 32 passes.
	for ; w != 0; w &= w - 1 {
		count++
	}
	return count
}

func (c *checker) checkPage(at offset, tally *slabTally) {
	h := handle(*pageAt(at))
	if h == 0 {
		return
	}
	c.expect(h < handleCount && h.at().holding.pinned() && !h.place().inPool(), badPage)
	if c.failed() {
		return
	}
	b := slab(h.place().block())
	c.expect(b.start()-at < pageBytes && block(b).bytes() >= pageBytes, badPage)
	if !c.failed() && b.exists() {
		c.expect(block(b).bytes() <= longestSlab, badPage)
		c.checkSlab(b, tally)
	}
}

// checkSlab counts a slab's pieces, and expects one of them to be the hole that its record names.
func (c *checker) checkSlab(b slab, tally *slabTally) {
	afterHole := false
	for at := b.start(); b.exists() && b.start() <= at && at < b.end(); {
		end, isHole := b.endOf(at), slabs.holes.has(at)
		tally.edges++
		if isHole {
			c.total(!afterHole, badPage)
			tally.holes++
			tally.holeBytes += uint32(end - at)
		}
		if isHole && at == b.widestHole() && end-at == b.room() {
			tally.filed++
		}
		at, afterHole = end, isHole
		c.next()
	}
}

// checkRackStack returns how many slabs are in one stack of a task's rack.
func (c *checker) checkRackStack(t taskIndex, stack uint32) (count uint32) {
	b, prev := slab(t.rack().tops[stack]), slab(0)
	c.expect((b != 0) == (t.rack().filled[stack/32]>>(stack%32)&1 != 0), badPage)
	for ; b != 0 && count < blockSlots; count++ {
		isSlab := b >= chunkSlots && b < blockSlots && b.exists()
		c.total(isSlab && b.task() == t && stackFor(b.room()) == stack && slab(b.at().prev) == prev, badPage)
		if !isSlab {
			break
		}
		b, prev = slab(b.at().next), b
		c.next()
	}
	c.next()
	return count
}
