//mmgen:file hasSleep

package mem

func (c *checker) checkWaitList() {
	if !onePool {
		for sl := range sleeper(sleeperSlots + poolSlots) {
			c.expect(poolSleepers().linked(sl, sleeperSlots+poolSlots), badWaitList)
			c.next()
		}
	}
	for sl := range sleeper(ringSlots) {
		c.expect(allSleepers().linked(sl, ringSlots), badWaitList)
		if sl.isRecord() && !c.failed() {
			c.checkSleeper(sl)
		}
		c.next()
	}
	c.checkUnusedSleepers()
}

func (c *checker) checkSleeper(sl sleeper) {
	if !onePool {
		waitsForMemory := sl.waiting() && !sl.at().isForQueue()
		c.expect(waitsForMemory != poolSleepers().alone(sl), badWaitList)
	}
	if !sl.waiting() {
		return
	}
	self, owner := sl.at(), *sl.owner()
	c.expect(self.err == ErrTimeout, badWaitList)
	c.expect(owner < taskSlots && !owner.vacant() && owner.waiter().calls != 0, badWaitList)
	if hasHooks {
		c.expect(self.task == owner || self.task == systemSlot, badWaitList)
	}
	ahead := allSleepers().prev(sl)
	c.expect(ahead == queueHeadOr(0, &self.request) || ahead.isRecord() && ahead.at().priority >= self.priority, badWaitList)
	if self.isForQueue() {
		return
	}
	if onePool {
		c.expect(self.pool == 1, badWaitList)
		return
	}
	ahead = poolSleepers().prev(sl)
	if ahead != self.pool.sleepersHead() {
		c.expect(ahead.isRecord() && ahead.at().pool == self.pool && ahead.at().priority >= self.priority, badWaitList)
	}
}

func (c *checker) checkUnusedSleepers() {
	sl := sleeper(m.waitList.unused)
	for n := 1; sl != 0 && !c.failed(); n++ {
		if n >= sleeperSlots || sl >= sleeperSlots || *sl.owner() != 0 {
			c.total(false, badWaitList)
			return
		}
		sl = sleeper(sl.at().result)
		c.next()
	}
}
