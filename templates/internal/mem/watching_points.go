//mmgen:file hasTasks && (hasStats || hasQuotas || hasGuards || hasTrace)

package mem

// The other layers call these when something happens that is counted or checked.

// watchGrant is for a buffer that has just got its memory and its holder.
//
//mmgen:if hasQuotas || hasGuards
//go:inline
func (h handle) watchGrant(t taskIndex) {
	if hasQuotas {
		t.charge(h)
	}
	if hasGuards {
		h.arm()
	}
}

// watchFree is for a holder that lets go, and takes off so many pins to do so.
//
//mmgen:if hasQuotas || hasTrace
//go:inline
func (h handle) watchFree(t taskIndex, pins holding) {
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

// watchGive is for a hold that passes to a task, which may have one already.
//
//mmgen:if hasQuotas || hasTrace
func (h handle) watchGive(from, to taskIndex, newcomer bool) {
	if hasQuotas {
		if from.refund(h); newcomer {
			to.charge(h)
		}
	}
	if hasTrace {
		record(eventGive, from, uint32(h), uint32(to))
	}
}

//mmgen:if hasGuards || hasTrace
func (h handle) watchUnpin(state holding) {
	if hasTrace {
		record(eventUnpin, state.task(), uint32(h), 0)
	}
	if hasGuards {
		h.expectCanary(state.task().task())
	}
	if hasGuards && hasCompaction && !state.pinned() {
		h.shuffle()
	}
}

//mmgen:if hasHeap && (hasGuards || hasQuotas || hasTrace)
func (h handle) beforeResize(size offset) {
	t := h.at().holding.task()
	if hasGuards {
		h.expectCanary(t.task())
		poison(h.guarded()[min(size, h.size()):])
	}
	if hasQuotas {
		t.refund(h)
	}
	if hasTrace {
		record(eventResize, t, uint32(h), uint32(size))
	}
}

//mmgen:if hasHeap && (hasGuards || hasQuotas)
func (h handle) afterResize(from offset) {
	if hasQuotas {
		h.at().holding.task().charge(h)
	}
	if hasGuards {
		expectPoison(h.guarded()[min(from, h.size()):], 0)
		fill(h.guarded()[h.size():], canaryByte)
	}
}

// watchRefusal is for a request that got nothing.
//
//mmgen:if hasStats || hasTrace
func (t taskIndex) watchRefusal(p poolIndex, size offset) {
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

//mmgen:if hasSleep && (hasStats || hasTrace)
func (t taskIndex) watchWait(p poolIndex, size offset) {
	if hasStats {
		p.counts().waits++
	}
	if hasHeapStats {
		m.stats.waits++
	}
	if hasTrace {
		record(eventWait, t, uint32(p), uint32(size))
	}
}

// watchStart is for a task that has just been made.
//
//mmgen:if hasHeapStats || hasQuotas || hasTrace
func (t taskIndex) watchStart(priority uint8) {
	if hasHeapStats {
		m.stats.tasks++
	}
	if hasQuotas {
		*t.quota() = quota{}
	}
	if hasTrace {
		record(eventNewTask, t, 0, uint32(priority))
	}
}

//mmgen:if hasHeapStats || hasTrace
func (t taskIndex) watchExit() {
	if hasHeapStats {
		m.stats.tasks--
	}
	if hasTrace {
		record(eventExit, t, 0, 0)
	}
}

//mmgen:if hasStats || hasQuotas
func (c *checker) checkCounters() {
	if hasStats {
		for p := range poolIndex(poolSlots) {
			counts := p.counts()
			if hasStatic {
				c.sums.pools -= weight(uint32(p)) * uint32(counts.inUse)
			}
			if hasSharing {
				c.sums.pools -= weight(uint32(p)) << 16 * uint32(counts.shared)
			}
			c.expect(p == 0 || p.inUse() <= counts.peak && counts.peak <= p.limit(), badPool)
			c.next()
		}
	}
	if hasQuotas {
		for t := range taskIndex(taskSlots) {
			c.sums.tasks -= weight(uint32(t)) * uint32(t.quota().held)
			c.next()
		}
	}
}
