//mmgen:file hasHeap

package mem

func (c *checker) checkHandles() {
	unused := uint32(0)
	for h := handleIndex(1); h < handleSlots; h++ {
		if h.at().holding == 0 {
			unused++
		} else {
			c.checkHandle(h)
		}
		c.next()
	}
	for h := *unusedHandles(); h != 0 && h < handleSlots && unused < handleSlots; h = handleIndex(h.at().place) {
		c.total(h.at().holding == 0, badHandle)
		unused--
		c.next()
	}
	c.total(unused == 0, badHandle)
}

func (c *checker) checkHandle(h handleIndex) {
	at, state := h.place(), h.at().holding
	b := at.block()
	if !c.expect(b < blockSlots && b.at().size != 0, badHandle) {
		return
	}
	c.expect(!at.inPool() || b.at().free&at.bit() == 0, badHandle)
	c.sums.places -= weight(uint32(at))
	if !hasSharing || !state.shared() {
		c.checkHolding(state, at)
		return
	}
	c.expect(state.root() < holdSlots && state.root().at().holding != 0 && handleIndex(state.root().at().handle) == h, badHolder)
	if at.inPool() {
		c.sums.shared -= weight(uint32(at))
	} else if hasCompaction && !moveShared {
		c.sums.anchors -= weight(uint32(b))
	}
}

func (c *checker) checkHolding(state holding, at place) {
	t := state.task()
	c.expect(t != 0 && t < taskSlots && (!t.ended() || m.roster.ended != 0), badHolder)
	if hasCompaction && state.pinned() {
		c.sums.anchors -= weight(uint32(at.block()))
	}
	if hasQuotas && t != orphanSlot {
		c.sums.held += weight(uint32(t)) * uint32(at.size())
	}
}

//mmgen:if hasSharing
func (c *checker) checkHolds() {
	unused := uint32(0)
	for x := holdIndex(1); x < holdSlots; x++ {
		for _, child := range &x.at().child {
			c.expect(child < holdSlots, badHolder)
		}
		c.next()
	}
	for x := holdIndex(1); x < holdSlots && c.err == nil; x++ {
		switch self, h := x.at(), handleIndex(x.at().handle); {
		case self.holding == 0:
			unused++
		case c.expect(h < handleSlots && h.at().holding.shared(), badHolder):
			_, found := h.findHold(self.holding.task())
			c.expect(found == x, badHolder)
			if c.next(); self.holding != 0 {
				c.checkHolding(self.holding, handleIndex(self.handle).place())
			}
		}
		c.next()
	}
	for x := m.freeHold; x != 0 && x < holdSlots && unused < holdSlots; x = x.at().child[0] {
		unused--
		c.next()
	}
	c.total(unused == 0, badHolder)
}
