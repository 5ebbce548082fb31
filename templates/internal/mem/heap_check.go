//mmgen:file hasHeap

package mem

func (c *checker) checkHeap() {
	bytes, unused := uint32(0), uint32(0)
	for b := block(0); b < blockSlots && c.err == nil; b++ {
		switch {
		case b.inArena():
			bytes += c.checkBlock(b)
		case c.expect(b.at().class == 0 && (!hasCompaction || b.at().anchors == 0), badBlock) && !b.isChunk():
			unused++
		}
		if c.next(); hasChunks && b.isChunk() && c.expect(b.pool() < poolSlots && b.at().slots <= wordBits, badChunk) {
			c.checkChunk(b)
			c.next()
		}
	}
	for b := m.heap.unusedBlocks; b != 0 && b < blockSlots && unused < blockSlots; b = b.above() {
		unused--
		c.next()
	}
	c.total(unused == 0 && bytes+uint32(m.heap.free) == arenaSize, badBlock)
	for k := range class(lastClass + 1) {
		c.expect((m.heap.classes&k.bit() == 0) == (*k.top() == 0), badGap)
		c.checkStack(k.top(), byClass)
	}
	c.checkUnusedHandles()
	if hasChunks {
		c.checkPools()
	}
	if hasTaskPools {
		c.checkTaskPools()
	}
}

// checkBlock returns the bytes that b takes of the arena.
func (c *checker) checkBlock(b block) uint32 {
	self := b.at()
	if !c.expect(max(b.below(), b.above()) < blockSlots && b.above().below() == b && b.below().above() == b && b.floor() <= self.start && (self.start|self.end)%granule == 0, badBlock) {
		return 0
	}
	if hasCompaction && b != 0 {
		c.sums.anchors += weight(uint32(b)) * uint32(self.anchors)
	}
	if k := class(self.class); b != 0 && c.expect(k == classOf(b.gap()) || !hasGuards && m.heap.unfiled != 0 && k <= lastClass, badGap) && k != 0 {
		c.sums.stacks += weightIn(k.top(), b)
	}
	switch {
	case b == 0:
		c.expect(self.start == arenaSize && self.end == 0, badBlock)
	case hasChunks && b.isChunk() && b.pool() < poolSlots:
		return uint32(b.chunkBytes())
	case c.expect(self.start < self.end, badBlock):
		c.sums.places += weight(uint32(b.place(0)))
		return uint32(self.end - self.start)
	}
	return 0
}

// weightIn counts a block for the stack that it is in, or should be.
func weightIn(top *block, b block) uint32 {
	return weight(uint32(distanceTo(nil, top))) * weight(uint32(b))
}

//go:noinline
func (c *checker) checkStack(top *block, k stackKind) {
	for b, n := *top, 0; b != 0 && n < blockSlots && c.expect(b < blockSlots, badStack); n++ {
		c.sums.stacks -= weightIn(top, b)
		next := b.under(k)
		c.total(next == 0 || next < blockSlots && block(next.links(k).prev) == b, badStack)
		b = next
		c.next()
	}
	c.next()
}

func (c *checker) checkUnusedHandles() {
	unused := uint32(0)
	for h := handle(1); h < handleCount; h++ {
		if h.at().holding == 0 {
			unused++
		}
		c.next()
	}
	h := m.heap.unusedHandles
	for ; h-1 < handleCount-1 && unused < handleCount; h = handle(h.at().place) {
		c.total(h.at().holding == 0, badHandle)
		unused--
		c.next()
	}
	c.total(unused == 0 && h == handleCount, badHandle)
}

// checkPlace reports whether a handle that is in use names memory that is.
func (c *checker) checkPlace(h handle) bool {
	at := h.place()
	c.sums.places -= weight(uint32(at))
	return c.expect(at.block()-1 < blockSlots-1 && at.block().inArena() &&
		(!hasChunks || !at.inPool() || at.block().at().free>>at.slot()&1 == 0), badHandle)
}

//mmgen:if hasChunks
func (c *checker) checkPools() {
	for p := poolIndex(1); p < poolSlots; p++ {
		self, inUse := p.at(), p.stock().inUse
		c.expect(inUse <= self.capacity && self.reserve <= self.capacity, badPool)
		c.sums.pools -= weight(uint32(p)) * (inUse + weight(1)*self.capacity)
		if hasCompaction {
			c.sums.pools -= weight(uint32(p)) * weight(2) * self.leaving
			c.checkStack(&self.closing, byPool)
		}
		c.checkStack(&p.stock().open, byPool)
		c.checkStack(&self.unbuilt, byPool)
	}
}

//mmgen:if hasChunks
func (c *checker) checkChunk(b block) {
	self, slots, ofPool := b.at(), uint32(b.at().slots), weight(uint32(b.pool()))
	switch {
	case hasTaskPools && self.pool == 0 && !b.inArena():
		c.sums.stacks += weightIn(&m.taskPools.spare, b)
		c.sums.pools -= ofPool
		return
	case !c.expect(self.pool != 0 && (b.inArena() || !b.reserved()), badChunk):
		return
	case !b.inArena():
		c.sums.stacks += weightIn(&self.pool.at().unbuilt, b)
		return
	case self.free != 0:
		c.sums.stacks += weightIn(b.home(), b)
	}
	bytes := self.end - self.start
	c.expect(bytes == b.chunkBytes() || hasCompaction && self.split != unsplit && bytes > b.chunkBytes(), badChunk)
	c.expect(self.free&^b.allSlots() == 0 && self.start&(self.pool.alignment()-1) == 0, badChunk)
	c.next()
	c.sums.pools += ofPool * weight(1) * slots
	if hasCompaction && self.leaving {
		c.sums.pools += ofPool * weight(2) * slots
	}
	if hasCompaction && hasFixed && self.pool != 0 && self.pool.at().fixed {
		c.sums.anchors -= weight(uint32(b))
	}
	for slot := range slots {
		c.next()
		if self.free>>slot&1 == 0 && (!hasCompaction || m.move.target != b.place(slot)) {
			c.sums.pools += ofPool
			c.sums.places += weight(uint32(b.place(slot)))
		}
	}
}
