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
			c.expect(b.at().gap == 0 && (!hasCompaction || b.at().anchors == 0), badBlock)
			if !b.isChunk() {
				unused++
			}
		}
		c.next()
	}
	for b := m.heap.freeBlock; b != 0 && b < blockSlots && unused < blockSlots; b = b.above() {
		unused--
		c.next()
	}
	c.total(unused == 0, badBlock)
	for k := range class(lastClass + 1) {
		c.expect((m.heap.classes&k.bit() == 0) == (*k.stack() == 0), badGap)
		c.sums.stacked -= c.stacked(*k.stack(), byClass, uint32(k))
		c.next()
	}
}

func (c *checker) checkBlock(b blockIndex) {
	self := b.at()
	if !c.expect(b.above() < blockSlots && b.above().below() == b && self.gap <= self.start, badBlock) {
		return
	}
	c.sums.free += uint32(self.gap)
	if b == 0 {
		c.expect(self.start == arenaSize && b.above().floor() == 0, badBlock)
		return
	}
	end := uint32(self.start) + uint32(span(self.size))
	hole := uint32(b.above().floor()) - end
	c.expect(self.start%granule == 0 && (hole == 0 || hasCompaction && b.halfSlid() && hole < uint32(self.size)), badBlock)
	c.sums.bytes += uint32(span(self.size))
	c.sums.free += hole
	if hasCompaction {
		c.sums.anchors += weight(uint32(b)) * uint32(self.anchors)
	}
	if !b.isChunk() {
		c.sums.places += weight(uint32(b.place(0)))
	}
}

func (c *checker) checkGap(b blockIndex) {
	if k := class(b.at().class); b != 0 && c.expect(k == classOf(b.at().gap), badGap) && k != 0 {
		c.sums.stacked += weight(uint32(b)) * weight(uint32(k))
	}
}

// A pool's stacks have keys above those of the size classes.
func (p poolIndex) stackKey(which uint32) uint32 { return lastClass + 1 + 3*uint32(p) + which }

const (
	openKey = iota
	unbuiltKey
	//mmgen:if hasCompaction
	closingKey
)

func (c *checker) checkChunks() {
	for b := blockIndex(1); b < chunkSlots; b++ {
		key := uint32(openKey)
		if b.at().size == 0 {
			c.expect(!b.chunk().kept, badChunk)
			key = unbuiltKey
		} else if hasCompaction && b.chunk().leaving {
			key = closingKey
		}
		if b.at().size == 0 || b.at().free != 0 {
			c.sums.stacked += weight(uint32(b)) * weight(b.pool().stackKey(key))
		}
		if c.expect(b.pool() < poolSlots, badChunk) && b.at().size != 0 {
			c.checkChunk(b)
		}
		c.next()
	}
	for p := poolIndex(1); p < poolSlots; p++ {
		c.checkPool(p)
		c.next()
		c.sums.stacked -= c.stacked(p.stock().open, byPool, p.stackKey(openKey))
		c.sums.stacked -= c.stacked(p.at().unbuilt, byPool, p.stackKey(unbuiltKey))
		if hasCompaction {
			c.sums.stacked -= c.stacked(p.stock().closing, byPool, p.stackKey(closingKey))
		}
	}
	if hasTaskPools {
		c.sums.stacked -= c.stacked(m.sweep.spare, byPool, poolIndex(0).stackKey(unbuiltKey))
	}
}

func (c *checker) checkChunk(b blockIndex) {
	self := b.chunk()
	ofPool := weight(uint32(b.pool()))
	c.expect(b.at().size == b.chunkBytes() && b.at().start&(b.pool().alignment()-1) == 0, badChunk)
	c.expect(b.at().free&^lowBits(self.slots) == 0, badChunk)
	c.sums.capacity += ofPool * uint32(self.slots)
	if hasCompaction && self.leaving {
		c.sums.leaving += ofPool * uint32(self.slots)
	}
	if hasSharing {
		c.expect(self.shared&(b.at().free|^lowBits(self.slots)) == 0, badChunk)
	}
	for slot := range self.slots {
		c.next()
		p := b.place(slot)
		held := hasCompaction && m.move.kind == movePack && m.move.target == p
		if b.at().free&p.bit() == 0 && !held {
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
	c.expect(p.stock().headroom-1 <= uint32(self.peak) && p.inUse() <= self.capacity && self.reserve <= self.capacity, badPool)
	c.sums.capacity -= w * uint32(self.capacity)
	c.sums.inUse -= w * uint32(p.inUse())
	if hasCompaction {
		c.sums.leaving -= w * uint32(self.leaving)
	}
	if hasStats {
		c.expect(self.capacity <= self.limit, badPool)
	}
	if hasSharing && hasStats {
		c.sums.sharedCount -= w * uint32(self.shared)
	}
}
