//mmgen:file hasHeap

package mem

func (c *checker) checkHeap() {
	unused := uint32(0)
	for b := range blockIndex(blockSlots) {
		if b == 0 || b.at().size != 0 {
			c.checkBlock(b)
			c.next()
			c.checkGap(b)
		} else {
			c.expect(b.at().gap == 0 && b.at().anchors == 0, badBlock)
			if !b.isChunk() {
				unused++
			}
		}
		c.next()
	}
	for b := m.heap.freeBlock; b != 0 && b < blockSlots && unused < blockSlots; b = b.at().next {
		unused--
		c.next()
	}
	c.total(unused == 0, badBlock)
	for k := range class(classCount) {
		c.expect((*k.word()&k.bit() == 0) == gapLinks().empty(k.head()), badGap)
		c.sums.listed -= weight(uint32(k)) * c.length(gapLinks(), k.head())
		c.next()
	}
}

func (c *checker) checkBlock(b blockIndex) {
	self := b.at()
	if !c.expect(self.next < blockSlots && self.next.at().prev == b && self.gap <= self.start, badBlock) {
		return
	}
	c.sums.free += uint32(self.gap)
	if b == 0 {
		c.expect(self.start == arenaSize && self.next.floor() == 0, badBlock)
		return
	}
	end := uint32(self.start) + uint32(span(self.size))
	hole := uint32(self.next.floor()) - end
	c.expect(self.start%granule == 0 && (hole == 0 || hasCompaction && b.halfSlid() && hole < uint32(self.size)), badBlock)
	c.sums.bytes += uint32(span(self.size))
	c.sums.free += hole
	c.sums.anchors += weight(uint32(b)) * uint32(self.anchors)
	if !b.isChunk() {
		c.sums.places += weight(uint32(b.place(0)))
	}
}

func (c *checker) checkGap(b blockIndex) {
	k := b.at().class
	c.expect(k == classOf(b.at().gap), badGap)
	if k != 0 {
		c.expect(gapLinks().linked(node(b)), badGap)
		c.sums.listed += weight(uint32(k))
	}
}

func (c *checker) checkChunks() {
	rings := uint32(0)
	for b := blockIndex(1); b < chunkSlots; b++ {
		self := b.chunk()
		switch {
		case !c.expect(self.pool < poolSlots, badChunk):
		case b.at().size != 0:
			if self.free != 0 {
				rings += weight(uint32(self.pool.open()))
			}
			c.checkChunk(b)
		case self.pool != 0:
			c.expect(!self.kept, badChunk)
			rings += weight(uint32(self.pool.unbuilt()))
		}
		c.next()
	}
	for p := poolIndex(1); p < poolSlots; p++ {
		c.checkPool(p)
		rings -= weight(uint32(p.open())) * c.length(links(), p.open())
		rings -= weight(uint32(p.unbuilt())) * c.length(links(), p.unbuilt())
		c.next()
	}
	c.total(rings == 0, badChunk)
	if hasTaskPools {
		spare := c.length(links(), spareHead)
		c.total(spare == uint32(m.sweep.spareChunks), badChunk)
	}
}

func (c *checker) checkChunk(b blockIndex) {
	self := b.chunk()
	ofPool := weight(uint32(self.pool))
	c.expect(b.at().size == b.chunkBytes() && b.at().start&(self.pool.alignment()-1) == 0, badChunk)
	c.expect(self.free&^lowBits(self.slots) == 0 && (self.free == 0 || links().linked(node(b))), badChunk)
	c.sums.capacity += ofPool * uint32(self.slots)
	if hasCompaction && self.leaving {
		c.sums.leaving += ofPool * uint32(self.slots)
	}
	if hasSharing {
		c.expect(self.shared&(self.free|^lowBits(self.slots)) == 0, badChunk)
	}
	for slot := range self.slots {
		c.next()
		p := b.place(slot)
		held := hasCompaction && m.move.kind == movePack && m.move.target == p
		if self.free&p.bit() == 0 && !held {
			c.sums.inUse += ofPool
			c.sums.places += weight(uint32(p))
		}
		if hasSharing && self.shared&p.bit() != 0 {
			c.sums.shared += weight(uint32(p))
			if hasStats {
				c.sums.sharedCount += ofPool
			}
		}
	}
}

func (c *checker) checkPool(p poolIndex) {
	self, w := p.at(), weight(uint32(p))
	c.expect(self.inUse <= self.capacity && self.reserve <= self.capacity, badPool)
	c.sums.capacity -= w * uint32(self.capacity)
	c.sums.inUse -= w * uint32(self.inUse)
	if hasCompaction {
		c.sums.leaving -= w * uint32(self.leaving)
	}
	if hasStats {
		c.expect(self.inUse <= self.peak && self.capacity <= self.limit, badPool)
	}
	if hasSharing && hasStats {
		c.sums.sharedCount -= w * uint32(self.shared)
	}
}
