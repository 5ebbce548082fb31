//mmgen:seams

package mem

// The functions from here on are all that the base knows of the later layers.

// initLayers sets up the tables, which Init has zeroed.
func initLayers() {
	if hasGuards {
		initFaults()
	}
	if hasRaw {
		initRaw()
	}
	if hasTasks {
		initTasks()
	}
	if hasStats {
		taskIndex(systemSlot).forgetName()
	}
	if hasStatic {
		initStatic()
	}
	if hasSleep {
		initWaitList()
	}
	if hasSharing {
		initHolds()
	}
	if hasHeap {
		initHeap()
	}
}

// checkLayers has each layer check its own tables.
func (c *checker) checkLayers() {
	if hasTasks {
		c.expect(System.alive(), badInit)
		if !c.failed() {
			c.checkManaged()
		}
	}
	if hasRaw {
		c.checkRawPools()
	}
	if hasGuards {
		c.expect(faultText.n == 0, badWrite)
	}
}

// checkManaged checks the tasks and all that they hold. A check that follows indexes
// into an earlier table runs only while nothing has failed.
//
//mmgen:if hasTasks
func (c *checker) checkManaged() {
	if hasTotals {
		c.beginTotals()
	}
	if hasHeap {
		closeQuickPaths() // They would change the tables without clearing m.checking.
	}
	c.checkTasks()
	if hasSleep {
		c.checkWaitList()
	}
	if hasHeap {
		c.checkHeap()
	}
	if !c.failed() {
		c.checkRecords()
	}
	if hasSharing && !c.failed() {
		c.checkHolds()
	}
	if hasSlabs && !c.failed() {
		c.checkPages()
	}
	if hasStatic && !c.failed() {
		c.checkStatic()
	}
	if hasQueues && !c.failed() {
		c.checkQueues()
	}
	if hasStats || hasQuotas {
		c.checkCounters()
	}
	if hasTotals {
		c.checkTotals()
	}
	if hasGuards && !c.failed() {
		c.checkGuards()
	}
	if hasHeap && !hasGuards && !c.failed() {
		m.checking = 0 // Another Check that is under way would miss what the quick paths do.
		openQuickPaths()
	}
}

// checkTotals comes after every table has been added up.
//
//mmgen:if hasTotals
func (c *checker) checkTotals() {
	c.next()
	if hasHeap {
		c.total(c.sums.stacks == 0, badStack)
		c.total(c.sums.places == 0, badHandle)
	}
	if hasHeap || hasStats {
		c.total(c.sums.pools == 0, badPool)
	}
	if hasCompaction {
		c.total(c.sums.anchors == 0, badHolder)
	}
	if hasQuotas {
		c.total(c.sums.tasks == 0, badTask)
	}
	if hasQueues {
		c.total(c.sums.messages == 0, badQueue)
	}
}

// enter begins a section that may change the tables.
//
//mmgen:if hasTasks
func enter() lockState {
	if hasHeap || hasTotals && masksInterrupts {
		s := lock()
		if hasHeap {
			closeQuickPaths()
		}
		if masksInterrupts {
			m.checking = 0
		}
		return s
	}
	return lock()
}

// leave ends a section that began with enter, when its task is about to leave the manager's code.
// {hasHeap && hasSleep} If the call has made work for the sleepers, this is where one of them is woken.
//
//mmgen:if hasTasks
func leave(s lockState) {
	if hasHeap && (hasSleep || !hasGuards) && System.alive() {
		if hasSleep && firstSleeper() != 0 {
			s = wakeServer(s)
		}
		if !hasGuards {
			openQuickPaths()
		}
	}
	s = beforePause(s)
	unlock(s)
}

// enterQuickly begins a call's quick path, which is one short section.
//
//mmgen:if hasTasks
func enterQuickly() lockState {
	if hasHeap {
		return lock()
	}
	return enter()
}

// leaveQuickly ends a section that began with enterQuickly.
//
//mmgen:if hasTasks
func leaveQuickly(s lockState) {
	if hasHeap {
		unlock(s)
	} else {
		leave(s)
	}
}

// beforePause reports a fault that the guards have found in this section.
func beforePause(s lockState) lockState {
	if hasGuards {
		return flushFault(s)
	}
	return s
}

// isFault reports whether c stands for a wrong write, and describeFault says which.
func (c corruption) isFault() bool { return hasGuards && c == badWrite }

func describeFault() string {
	if hasGuards {
		return firstFault()
	}
	return ""
}
