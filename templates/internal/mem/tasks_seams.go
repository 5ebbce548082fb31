//mmgen:file hasTasks
//mmgen:seams

package mem

// {hasHeap || hasSleep || hasSharing || hasQueues || hasStats || hasQuotas || hasGuards || hasTrace} The functions from here on tell the later layers what has happened, or ask them whether something is allowed.

// afterNewTask sets up what the later layers keep of a new task.
func (t taskIndex) afterNewTask(priority uint8) {
	if hasSleep {
		t.waiter().priority = priority
	}
	if hasHeapStats {
		m.stats.tasks++
	}
	if hasQuotas {
		*t.quota() = quota{}
	}
	if hasStats {
		t.forgetName()
	}
	if hasTrace {
		record(eventNewTask, t, 0, uint32(priority))
	}
}

// afterExit records that a task has ended.
func (t taskIndex) afterExit() {
	if hasHeapStats {
		m.stats.tasks--
	}
	if hasTrace {
		record(eventExit, t, 0, 0)
	}
}

// dropSleepers ends the calls that a task was sleeping in when it ended.
func (t Task) dropSleepers(s lockState) lockState {
	if hasSleep {
		return t.dismissSleepers(s)
	}
	return s
}

// endWaits ends the calls that a task was sleeping in when it was canceled.
func (t Task) endWaits(s lockState) lockState {
	if hasSleep {
		return t.cancelSleepers(s)
	}
	return s
}

// sleeps reports whether a call of the task has a record in the wait list.
func (t taskIndex) sleeps() bool { return hasSleep && t.waiter().calls != 0 }

// passOnWork wakes a sleeper if there is garbage to collect. Whoever makes garbage, or stops collecting it, calls this.
// {hasHeap} With a heap, leave does it instead.
func passOnWork(s lockState) lockState {
	if hasSleep && !hasHeap {
		return wakeServer(s)
	}
	return s
}

// startClock sets the deadline of a call that may wait. It must run without the lock, since it reads the clock.
//
//mmgen:if hasRequests
func (c *call) startClock() {
	if hasSleep {
		c.setDeadline()
	}
}

//mmgen:if hasRequests
func (c *call) maySleep() bool { return hasSleep && c.wait != NoWait }

// sleepUntilServed waits for a request that could not be served at once.
//
//mmgen:if hasRequests
func (c *call) sleepUntilServed(s lockState, r *request) (lockState, handle, errorCode) {
	if hasSleep {
		return c.joinAndSleep(s, r)
	}
	return s, 0, ErrNoMemory
}

// isAwaited reports whether a task sleeps on the pool of h, which is being freed.
//
//mmgen:if hasStatic
func (h handle) isAwaited() bool {
	// {hasSleep && !onePool} It is quicker to see that nobody sleeps at all than to find the pool.
	return hasSleep && h.bitmap().free == 0 && (onePool || firstSleeper() != 0) && h.pool().hasSleepers()
}

// passToSleeper gives such a buffer straight to the sleeper, so that no other call can come between.
//
//mmgen:if hasStatic
func (h handle) passToSleeper() {
	if hasSleep {
		h.handOver()
	}
}

// afterInit prepares the memory of a buffer that has never been used.
//
//mmgen:if hasStatic
func (h handle) afterInit() {
	if hasGuards {
		poison(h.guarded())
	}
}

// overQuota reports whether so many more bytes would take t past its quota.
func (t taskIndex) overQuota(size offset) bool { return hasQuotas && !t.affords(size) }

// exceedsQuotaOf reports whether t would pass its quota by becoming a holder of h.
func (h handle) exceedsQuotaOf(t taskIndex) bool {
	return hasQuotas && !h.isHeldBy(t) && !t.affords(h.size())
}

// afterGrant records a buffer that has just got its memory and its holder.
//
//go:inline
func (h handle) afterGrant(t taskIndex, p poolIndex) {
	if hasStats && (hasStatic || p != 0) {
		p.countUse()
	}
	if hasTrace && (hasStatic || p != 0) {
		record(eventGet, t, uint32(h), uint32(p))
	}
	if hasQuotas {
		t.charge(h)
	}
	if hasGuards {
		h.arm()
	}
	if hasCallers && !masksInterrupts {
		takenBy[h-firstHandle].record()
	}
}

// afterTryGet records that the last grant was TryGet's.
func afterTryGet() {
	if hasTrace {
		recordAsTry()
	}
}

// afterRefusal records a request that got nothing.
func (t taskIndex) afterRefusal(p poolIndex, size offset) {
	if hasStats {
		p.counts().refused++
	}
	if hasHeapStats {
		m.stats.refused++
	}
	if hasTrace {
		record(eventRefuse, t, uint32(p), uint32(size))
	}
}

// beforePin makes b's bytes stand still, if t holds b.
func (t Task) beforePin(s lockState, b Buf) lockState {
	if hasCompaction {
		return t.stopMove(s, b)
	}
	return s
}

// isMoving reports whether h's bytes are being copied to another place.
//
//mmgen:if hasWipe
func (h handle) isMoving() bool { return hasCompaction && m.move.covers(h.place()) }

// hurryMove brings the move under way nearer to its end.
//
//mmgen:if hasWipe
func hurryMove() {
	if hasCompaction {
		dropOrAdvanceMove()
	}
}

// onPin is given a holding that is about to get one more pin.
//
//go:inline
func (h handle) onPin(state holding) {
	if hasCompaction && !state.pinned() {
		h.anchor()
	}
	if hasTrace {
		record(eventPin, state.task(), uint32(h), 0)
	}
}

// afterUnpin is given a holding that has just lost a pin.
func (h handle) afterUnpin(state holding) {
	if hasTrace {
		record(eventUnpin, state.task(), uint32(h), 0)
	}
	if hasGuards {
		h.expectCanary(state.task().task())
	}
	if hasCompaction && !state.pinned() {
		h.unanchor()
		if h.place().block().movable() {
			noteChange()
		}
		if hasGuards {
			h.shuffle()
		}
	}
}

// afterQuickUnpin is afterUnpin on the quick path, where the holder had one pin.
//
//mmgen:if hasQuickPins
func (h handle) afterQuickUnpin() {
	if hasTrace {
		record(eventUnpin, h.at().holding.task(), uint32(h), 0)
	}
	if hasCompaction {
		h.unanchor()
		m.heap.changes++
	}
}

// beforeFree is for a task that is about to let go of h, and of so many pins.
//
//go:inline
func (h handle) beforeFree(t taskIndex, pins holding) {
	if hasCompaction && pins != 0 {
		h.unanchor()
	}
	if hasQuotas {
		t.refund(h)
	}
	if hasTrace && pins != 0 {
		record(eventUnpin, t, uint32(h), 0)
	}
	if hasTrace {
		record(eventFree, t, uint32(h), 0)
	}
}

// beforeLastHolderGoes makes a shared buffer an ordinary one again.
func (h handle) beforeLastHolderGoes() {
	if hasSharing && h.isShared() {
		h.unshare()
	}
}

// beforeExpire is for a buffer that is being freed.
//
//go:inline
func (h handle) beforeExpire() {
	if hasStats && hasStatic {
		h.pool().counts().inUse--
	}
	if hasGuards {
		h.disarm()
	}
	if hasReuse {
		h.noteFree()
	}
}

// beforeGive keeps System from being given a large block that is half moved, which a handler's Pin would have to finish.
func (t Task) beforeGive(s lockState, b Buf, to Task) lockState {
	if overlapToServe && to == System && m.move.isLongTear() {
		return t.stopMove(s, b)
	}
	return s
}

// onGive is for a hold that is about to pass from one task to another.
// {hasHeap} The heap notes a change, since who holds a block decides whether it may be resized or slid.
func (h handle) onGive(from, to taskIndex) {
	if hasQuotas {
		from.refund(h)
		if !h.isHeldBy(to) {
			to.charge(h)
		}
	}
	if hasTrace {
		record(eventGive, from, uint32(h), uint32(to))
	}
	if hasHeap {
		noteChange()
	}
}

// onLeak is for a hold of an ended task that is about to be taken from it.
func (h handle) onLeak(t taskIndex) {
	if hasCompaction && h.holdingOf(t).pinned() {
		h.unanchor()
	}
	if hasQuotas {
		t.refund(h)
	}
	if hasHeapStats && !h.hasOtherHolders() {
		countLeak(h.size())
	}
	if hasCompaction && !hasGarbageFree {
		noteChange() // The orphans may move what was pinned.
	}
}

// annotate adds what the later layers know to the report of a leak of h.
func (h handle) annotate(leak Leak) Leak {
	if hasStats {
		leak.Name = leak.Task.name()
	}
	if hasCallers && !masksInterrupts {
		leak.takenBy = takenBy[h-firstHandle]
	}
	return leak
}

// backsPointers reports whether C pointers lead into h.
func (h handle) backsPointers() bool { return hasSlabs && h.isPaged() }

// abandonPointers takes one step towards ending such pointers, whose task has ended.
func (h handle) abandonPointers(s lockState, count *uint32) lockState {
	if hasSlabs {
		return h.abandonPaged(s, count)
	}
	return s
}

// pastHoldings reports whether a sweep has come to the pools that tasks have made.
//
//mmgen:if hasGarbageFree
func (w *sweep) pastHoldings() bool { return hasTaskPools && w.next >= holderCount }

// stepPastHoldings takes one step towards removing such a pool, or passes it if it is still in use.
//
//mmgen:if hasGarbageFree
func (w *sweep) stepPastHoldings() {
	if hasTaskPools {
		p := poolIndex(firstTaskPool + w.next - holderCount)
		if p.isAbandoned() {
			p.dismantle()
		} else {
			w.next++
		}
	}
}

// afterCollect records a call of Collect.
func afterCollect() {
	if hasTrace && hasGarbageFree {
		record(eventCollect, 0, 0, 0)
	}
}

// checkRecord checks a record that is in use.
func (c *checker) checkRecord(h handle) {
	if hasHeap {
		c.checkPlace(h)
		if c.failed() {
			return
		}
	}
	if hasStats && hasStatic {
		c.sums.pools += weight(uint32(h.pool()))
	}
	if hasSharing && h.isShared() {
		c.checkShared(h)
	} else {
		c.checkHolding(h, h.at().holding)
	}
}

// countHolding adds a holding to the totals that the later layers keep of them.
func (c *checker) countHolding(h handle, state holding) {
	if hasCompaction && state.pinned() {
		c.sums.anchors -= weight(uint32(h.place().block()))
	}
	if hasQueues && state.task() == queueSlot {
		c.expect(!state.pinned(), badQueue)
		c.sums.messages -= weight(uint32(h))
		return
	}
	if hasQuotas && state.task() != orphanSlot {
		c.sums.tasks += weight(uint32(state.task())) * uint32(h.size())
	}
}
