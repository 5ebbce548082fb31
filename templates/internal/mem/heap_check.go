//mmgen:file hasHeap

package mem

func (c *checker) checkHeap() {
	if hasRegions {
		c.checkWalls()
	}
	c.checkBlocks()
	for k := range class(classSlots) {
		c.expect((*k.word()&k.bit() == 0) == (*k.top() == 0), badGap)
		c.checkStack(k.top(), byClass)
	}
	c.checkUnusedHandles()
	if hasChunks {
		c.checkPools()
	}
	if hasTaskPools {
		c.checkTaskPools()
	}
	if strictOrder {
		blocker := m.heap.blocker
		c.expect(blocker == 0 || blocker < sleeperSlots && blocker.waiting(), badWaitList)
	}
}

func (c *checker) checkBlocks() {
	bytes, unused := offset(0), uint32(0)
	for b := block(0); b < blockSlots && !c.failed(); b++ {
		if b.inArena() {
			bytes += c.checkBlock(b)
		} else {
			c.expect(b.at().class == 0 && !b.isAnchored(), badBlock)
			if !b.isChunk() {
				unused++
			}
		}
		c.next()
		if hasChunks && b.isChunk() {
			c.checkChunk(b)
			c.next()
		}
	}
	for b := m.heap.unusedBlocks; b != 0 && b < blockSlots && unused < blockSlots; b = b.above() {
		unused--
		c.next()
	}
	c.total(unused == 0 && bytes+m.heap.free == arenaSize, badBlock)
}

// checkBlock checks a block that is in the arena, and returns the bytes that it takes.
func (c *checker) checkBlock(b block) offset {
	self := b.at()
	c.expect(b.isInRing() && b.floor() <= self.start && (self.start|self.end)%granule == 0, badBlock)
	if c.failed() {
		return 0
	}
	if b == 0 {
		c.expect(self.start == arenaSize && self.end == 0, badBlock)
		return 0
	}
	k := b.classFor(b.gap())
	c.expect(class(self.class) == k, badGap)
	if k != 0 && !c.failed() {
		c.sums.stacks += weightIn(k.top(), b)
	}
	c.countAnchors(b)
	if hasRegions && b.isWall() {
		return 0
	}
	if hasRegions {
		c.expect(b.region() == b.above().region(), badBlock)
	}
	if hasChunks && b.isChunk() && b.pool() < poolSlots {
		return b.chunkBytes()
	}
	c.expect(self.start < self.end, badBlock)
	c.sums.places += weight(uint32(b.place(0)))
	return b.bytes()
}

// isInRing reports whether b's neighbours exist, and point back at it.
func (b block) isInRing() bool {
	return max(b.below(), b.above()) < blockSlots && b.above().below() == b && b.below().above() == b
}

// weightIn counts a block for the stack that it is in, or should be in.
func weightIn(top *block, b block) uint32 {
	return weight(uint32(distanceTo(nil, top))) * weight(uint32(b))
}

//go:noinline
func (c *checker) checkStack(top *block, k stackKind) {
	for b, n := *top, 0; b != 0 && n < blockSlots; n++ {
		c.expect(b < blockSlots, badStack)
		if c.failed() {
			break
		}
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
		if !h.inUse() {
			unused++
		}
		c.next()
	}
	h := m.heap.unusedHandles
	for ; h != 0 && h < handleCount && unused < handleCount; h = handle(h.at().place) {
		c.total(!h.inUse(), badHandle)
		unused--
		c.next()
	}
	c.total(unused == 0 && h == handleCount, badHandle)
}

// checkPlace expects a handle that is in use to name memory that is in use.
func (c *checker) checkPlace(h handle) {
	at := h.place()
	b := at.block()
	c.sums.places -= weight(uint32(at))
	c.expect(b != 0 && b < blockSlots && b.inArena(), badHandle)
	if hasChunks && !c.failed() && at.inPool() {
		c.expect(b.at().free>>at.slot()&1 == 0, badHandle)
	}
}

// A pool's three counts go into one sum, each with a weight of its own.
//
//mmgen:if hasChunks
const (
	capacityKey = 1
	leavingKey  = 2
)

//mmgen:if hasChunks
func (c *checker) checkPools() {
	for p := poolIndex(1); p < poolSlots; p++ {
		self, inUse := p.at(), p.stock().inUse
		c.expect(inUse <= self.capacity && self.reserve <= self.capacity, badPool)
		c.sums.pools -= weight(uint32(p)) * (inUse + weight(capacityKey)*self.capacity)
		c.checkLeaving(p)
		c.checkStack(&p.stock().open, byPool)
		c.checkStack(&self.unbuilt, byPool)
	}
}

//mmgen:if hasChunks
func (c *checker) checkChunk(b block) {
	p := b.pool()
	if hasTaskPools && p == 0 && !b.inArena() {
		c.sums.stacks += weightIn(&m.taskPools.spare, b)
		c.sums.pools -= weight(0)
		return
	}
	c.expect(p != 0 && p < poolSlots && b.at().slots <= 1<<slotBits, badChunk)
	c.expect(b.inArena() || !b.reserved(), badChunk)
	switch {
	case c.failed():
	case b.inArena():
		c.checkBuiltChunk(b)
	default:
		c.sums.stacks += weightIn(&p.at().unbuilt, b)
	}
}

//mmgen:if hasChunks
func (c *checker) checkBuiltChunk(b block) {
	self, slots, ofPool := b.at(), uint32(b.at().slots), weight(uint32(b.pool()))
	if self.free != 0 {
		c.sums.stacks += weightIn(b.home(), b)
	}
	c.expect(b.bytes() == b.chunkBytes() || b.isHalfSlid() && b.bytes() > b.chunkBytes(), badChunk)
	c.expect(self.free&^b.allSlots() == 0 && self.start&(b.alignment()-1) == 0, badChunk)
	c.next()
	c.sums.pools += ofPool * weight(capacityKey) * slots
	c.countChunk(b)
	for slot := range slots {
		c.next()
		if self.free>>slot&1 == 0 && !b.place(slot).isHeldForMove() {
			c.sums.pools += ofPool
			c.sums.places += weight(uint32(b.place(slot)))
		}
	}
}
