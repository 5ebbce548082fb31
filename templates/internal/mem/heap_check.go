//mmgen:file hasHeap

package mem

func (c *checker) checkHeap() {
	bytes, unused := uint32(0), uint32(0)
	for b := range block(blockSlots + lastClass + 1) {
		c.expect(byClass().linked(b), badGap)
		if b >= blockSlots {
			c.expect(byClass().alone(b) == (m.heap.classes>>(b-blockSlots)&1 == 0), badGap)
		} else if b.inArena() {
			c.expect(byAddress().linked(b), badBlock)
		}
		c.next()
	}
	if hasChunks {
		c.checkPools()
	}
	for b := block(0); b < blockSlots && c.err == nil; b++ {
		switch {
		case b.inArena():
			bytes += c.checkBlock(b)
		case c.expect(b != 0 && b.at().end == 0 && byClass().alone(b) && (!hasCompaction || *b.anchors() == 0), badBlock) && !b.isChunk():
			unused++
		}
		c.next()
	}
	for b := m.heap.unusedBlocks; b != 0 && b < blockSlots && unused < blockSlots; b = b.above() {
		unused--
		c.next()
	}
	c.total(unused == 0 && bytes+uint32(m.heap.free) == arenaSize, badBlock)
	c.checkUnusedHandles()
	if hasTaskPools {
		c.checkTaskPools()
	}
}

// checkBlock returns the bytes that b takes of the arena.
func (c *checker) checkBlock(b block) uint32 {
	self := b.at()
	if !c.expect(b.floor() <= self.start && (self.start|self.end)%granule == 0, badBlock) {
		return 0
	}
	if b == 0 {
		c.expect(*self == extent{start: arenaSize} && byClass().alone(b), badBlock)
		return 0
	}
	c.expect(self.start < self.end, badBlock)
	// The gap before it in its list is the head of its class, or of the same class.
	if before := byClass().prev(b); c.expect((before == b) == (b.gap() == 0), badGap) && before != b {
		c.expect(before == classOf(b.gap()).head() || before < blockSlots && classOf(before.gap()) == classOf(b.gap()), badGap)
	}
	if hasCompaction {
		c.sums.anchors += weight(uint32(b)) * uint32(*b.anchors())
	}
	if hasChunks && b.isChunk() {
		return uint32(b.chunkBytes())
	}
	c.sums.places += weight(uint32(b.place(0)))
	return uint32(self.end - self.start)
}

func (c *checker) checkUnusedHandles() {
	unused := uint32(0)
	for h := handle(1); h <= handleCount; h++ {
		if h.at().holding == 0 {
			unused++
		}
		c.next()
	}
	for h := m.heap.unusedHandles; h-1 < handleCount && unused <= handleCount; h = handle(h.at().place) {
		c.total(h.at().holding == 0, badHandle)
		unused--
		c.next()
	}
	c.total(unused == 0, badHandle)
}

// checkPlace reports whether a handle that is in use names memory that is.
func (c *checker) checkPlace(h handle) bool {
	at := h.place()
	c.sums.places -= weight(uint32(at))
	return c.expect(at.block()-1 < blockSlots-1 && at.block().inArena() &&
		(!hasChunks || !at.inPool() || at.block().chunk().free>>at.slot()&1 == 0), badHandle)
}

//mmgen:if hasChunks
func (c *checker) checkPools() {
	for b := range block(chunkSlots + 2*poolSlots) {
		c.expect(byPool().linked(b), badPool)
		c.expect(!b.isChunk() || b.chunk().pool < poolSlots && b.chunk().slots <= wordBits, badChunk)
		c.next()
	}
	for b := block(1); b < chunkSlots && c.err == nil; b++ {
		c.checkChunkList(b)
		if c.next(); b.inArena() && c.expect(b.chunk().pool != 0, badChunk) {
			c.checkChunk(b)
		}
	}
	for p := poolIndex(1); p < poolSlots; p++ {
		self := p.at()
		c.expect(self.inUse <= self.capacity && self.reserve <= self.capacity, badPool)
		c.sums.pools -= weight(uint32(p)) * (uint32(self.inUse) + weight(1)*uint32(self.capacity))
		if hasCompaction {
			c.sums.pools -= weight(uint32(p)) * weight(2) * uint32(self.leaving)
		}
		c.next()
	}
}

// checkChunkList sees that the entry before b is the head of the right list, or belongs in it too.
//
//mmgen:if hasChunks
func (c *checker) checkChunkList(b block) {
	p, before := b.chunk().pool, byPool().prev(b)
	head := p.unbuilt()
	if b.inArena() {
		head = p.open()
	}
	if b.inArena() && b.chunk().free == 0 {
		c.expect(before == b, badPool)
	} else {
		c.expect(before == head || before != b && before.isChunk() && before.chunk().pool == p && before.inArena() == b.inArena(), badPool)
	}
	c.expect(b.inArena() || !b.reserved(), badChunk)
	if p == 0 {
		c.sums.pools -= weight(0)
	}
}

//mmgen:if hasChunks
func (c *checker) checkChunk(b block) {
	self, ofPool := b.chunk(), weight(uint32(b.chunk().pool))
	bytes := b.at().end - b.at().start
	c.expect(bytes == b.chunkBytes() || hasCompaction && self.split != unsplit && bytes > b.chunkBytes(), badChunk)
	c.expect(self.free&^b.allSlots() == 0 && b.at().start&(self.pool.alignment()-1) == 0, badChunk)
	c.sums.pools += ofPool * weight(1) * uint32(self.slots)
	if hasCompaction && self.leaving {
		c.sums.pools += ofPool * weight(2) * uint32(self.slots)
	}
	if hasCompaction && hasFixed && b.pool().fixed {
		c.sums.anchors -= weight(uint32(b))
	}
	for slot := range uint32(self.slots) {
		c.next()
		if self.free>>slot&1 == 0 && (!hasCompaction || m.move.target != b.place(slot)) {
			c.sums.pools += ofPool
			c.sums.places += weight(uint32(b.place(slot)))
		}
	}
}
