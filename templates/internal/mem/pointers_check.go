//mmgen:file hasSlabs

package mem

// A slabTally is what Check has counted in the slabs. What it finds in the pages, the marks and the racks is taken off again.
type slabTally struct{ pagedBytes, pages, edges, holes, holeBytes, filed uint32 }

// checkPages checks each page against its block, and the slabs against the marks and the racks.
func (c *checker) checkPages() {
	var tally slabTally
	for at := offset(0); at < arenaSize && !c.failed(); at += pageBytes {
		c.checkPage(at, &tally)
		c.next()
	}
	for at := offset(0); at <= arenaSize; at += markedBytes {
		tally.edges -= countBits(*edgeMark.word(at))
		c.next()
		tally.holes -= countBits(*holeMark.word(at))
		c.next()
	}
	for t := taskIndex(systemSlot); t < taskSlots && !c.failed(); t++ {
		for stack := range uint32(rackStacks) {
			tally.filed -= c.checkRackStack(t, stack)
		}
	}
	c.total(tally.pages == 0 && tally.edges == 0 && tally.holes == 0 && tally.filed == 0, badPage)
	c.total(tally.holeBytes == uint32(slabs.holeBytes) && tally.pagedBytes == uint32(slabs.pagedBytes), badPage)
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
	last, isFirst := at+pageBytes-1, b.start() >= at
	c.expect(b.start() <= last && last < b.end() && block(b).bytes() >= pageBytes && (isFirst || b.exists()), badPage)
	if isFirst {
		tally.pagedBytes += uint32(block(b).bytes())
	}
	if c.failed() || !b.exists() {
		return
	}
	tally.pages--
	if isFirst {
		tally.pages += uint32(b.end()/pageBytes - b.start()/pageBytes)
		c.expect(block(b).bytes() <= longestSlab, badPage)
		c.checkSlab(b, tally)
	}
}

// checkSlab counts a slab's pieces, and expects one of them to be the hole that its record names.
func (c *checker) checkSlab(b slab, tally *slabTally) {
	afterHole, free := false, offset(b.at().free)*granule
	tally.holeBytes += uint32(free)
	for at := b.start(); b.exists() && b.start() <= at && at < b.end(); {
		end, isHole := b.endOf(at), holeMark.isAt(at)
		tally.edges++
		if isHole {
			c.total(!afterHole, badPage)
			tally.holes++
			free -= end - at
		}
		if isHole && at == b.widestHole() && end-at == b.room() {
			tally.filed++
		}
		at, afterHole = end, isHole
		c.next()
	}
	c.total(free == 0, badPage)
}

// checkRackStack returns how many slabs are in one stack of a task's rack.
func (c *checker) checkRackStack(t taskIndex, stack uint32) (count uint32) {
	b, prev := slab(t.rack().tops[stack]), slab(0)
	c.expect((b != 0) == (t.rack().filled[stack/32]>>(stack%32)&1 != 0), badPage)
	for ; b != 0 && count < blockSlots; count++ {
		isSlab := b >= firstAllocBlock && b < blockSlots && b.exists()
		c.total(isSlab && b.task() == t && stackFor(b.room()) == stack && slab(b.at().prev) == prev, badPage)
		if !isSlab {
			break
		}
		prev = b
		b = slab(b.at().next)
		c.next()
	}
	c.next()
	return count
}
