//mmgen:file hasSleep

package mem

func (c *checker) checkQueue() {
	if !onePool {
		for p := range poolIndex(poolSlots) {
			c.expect(poolSleepers().linked(p.sleepersHead()), badQueue)
			c.next()
		}
	}
	for r := range sleeper(sleeperSlots) {
		c.expect(allSleepers().linked(r) && (onePool || poolSleepers().linked(r)), badQueue)
		if r != 0 && !c.failed() {
			c.checkSleeper(r)
		}
		c.next()
	}
	c.checkUnusedSleepers()
}

func (c *checker) checkSleeper(r sleeper) {
	if !onePool {
		c.expect(r.waiting() != poolSleepers().alone(r), badQueue)
	}
	if !r.waiting() {
		return
	}
	self, owner := r.at(), *r.owner()
	c.expect(self.err == ErrTimeout, badQueue)
	c.expect(owner < taskSlots && !owner.vacant() && owner.waiter().calls != 0, badQueue)
	if hasHooks {
		c.expect(self.task == owner || self.task == systemSlot, badQueue)
	}
	ahead := allSleepers().prev(r)
	c.expect(ahead == 0 || ahead.at().priority >= self.priority, badQueue)
	if onePool {
		c.expect(self.pool == 1, badQueue)
		return
	}
	ahead = poolSleepers().prev(r)
	if ahead != self.pool.sleepersHead() {
		isSleeper := ahead-1 < sleeperSlots-1
		c.expect(isSleeper && ahead.at().pool == self.pool && ahead.at().priority >= self.priority, badQueue)
	}
}

func (c *checker) checkUnusedSleepers() {
	r := sleeper(m.queue.unused)
	for n := 1; r != 0 && !c.failed(); n++ {
		if n >= sleeperSlots || r >= sleeperSlots || *r.owner() != 0 {
			c.total(false, badQueue)
			return
		}
		r = sleeper(r.at().result)
		c.next()
	}
}
