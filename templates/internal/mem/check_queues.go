//mmgen:file hasHeap

package mem

func (c *checker) checkTasks() {
	empty := uint32(0)
	for t := taskIndex(systemSlot); t < taskSlots; t++ {
		if t.ended() {
			c.expect(t.at().requests == 0, badTask)
			empty++
		} else {
			c.expect(t == orphanSlot || t.id().slot() == t, badTask)
		}
		if hasQuotas {
			c.sums.held -= weight(uint32(t)) * uint32(t.at().held)
		}
		c.next()
	}
	c.total(empty == uint32(m.roster.clean)+uint32(m.roster.ended), badTask)
	for t := m.roster.first; empty != 0 && t < taskSlots && t.ended(); t = t.at().next {
		empty--
		c.total((empty == 0) == (t == m.roster.last), badTask)
		c.next()
	}
	c.total(empty == 0, badTask)
}

func (c *checker) checkRequests() {
	queued, unused := uint32(0), uint32(0)
	for r := requestIndex(1); r < requestSlots; r++ {
		if state := r.at().state; state == requestUnused {
			unused++
		} else if state != requestDone {
			queued++
			c.expect(r.queueNode().linked(), badQueue)
			if hasSleep && state == requestAsleep && c.err == nil {
				ahead := sleeperAt(r.queueNode().prev())
				c.expect(ahead == 0 || ahead < requestSlots && ahead.at().priority >= r.at().priority, badQueue)
			}
		}
		c.next()
	}
	for r := m.queue.unused; r != 0 && r < requestSlots && unused < requestSlots; r = r.at().next {
		unused--
		c.next()
	}
	c.total(unused == 0, badQueue)
	c.next()
	listed := c.length(freshHead)
	if hasSleep {
		listed += c.length(sleepersHead)
	}
	c.total(listed == queued, badQueue)
	if hasCompaction && m.move.kind != moveNone {
		queued++
	}
	c.total(uint32(m.attention-m.checks) == queued, badQueue)
}

//mmgen:if hasSleep
func (c *checker) checkWaitRings() {
	waiting := uint32(0)
	for r := requestIndex(1); r < requestSlots; r++ {
		joining := r == m.serving.request && m.serving.phase == phaseJoinQueue
		inRing := joining || r.at().state == requestAsleep
		c.expect(r.waitNode().linked() && r.waitNode().empty() != inRing, badQueue)
		if inRing {
			waiting++
		}
		c.next()
	}
	for p := range poolIndex(poolSlots) {
		waiting -= c.length(p.sleepers())
		c.next()
	}
	c.total(waiting == 0, badQueue)
}

//mmgen:if hasTaskPools
func (c *checker) checkTaskPools() {
	unused := uint32(0)
	for p := poolIndex(firstTaskPool); p < poolSlots; p++ {
		if p.made().state == poolUnused {
			unused++
		}
		c.next()
	}
	for p := m.freePool; p >= firstTaskPool && p < poolSlots && unused < poolSlots; p = p.made().next {
		unused--
		c.next()
	}
	c.total(unused == 0, badPool)
}

// linked reports whether n's neighbours in its ring point back at it.
func (n node) linked() bool {
	return n.prev() < nodeCount && n.next() < nodeCount && n.prev().next() == n && n.next().prev() == n
}

// length counts the nodes of a ring, and stops if there are too many to be one.
//
//go:noinline
func (c *checker) length(head node) (n uint32) {
	for at := head.next(); at != head && at < nodeCount && n < nodeCount; at = at.next() {
		n++
		c.next()
	}
	return n
}
