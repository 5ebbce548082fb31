//mmgen:file hasHeap

package mem

// sums compares two tables without memory of their size: one side adds what the
// other takes away, each amount weighted by a hash of what it is counted for.
// All are zero at the end.
type sums struct {
	bytes, free, stacked    uint32
	capacity, inUse, places uint32
	//mmgen:if hasCompaction
	anchors, leaving uint32
	//mmgen:if hasSharing
	shared uint32
	//mmgen:if hasSharing && hasStats
	sharedCount uint32
	//mmgen:if hasQuotas
	held uint32
}

//go:noinline
func weight(key uint32) uint32 {
	key = (key + 1) * epochStep
	return (key^key>>15)*epochStep | 1
}

func (c *checker) checkManaged() {
	if !c.expect(System.alive(), badInit) {
		return
	}
	unlock(c.lock)
	c.lock = enter() // not sooner, for before Init the deeds are rubbish too
	// With attention raised, every change takes the careful path and is counted.
	attend()
	m.checks++
	c.changes = m.changes
	c.checkHeap()
	c.checkChunks()
	// These follow indexes into the tables before them, which must be sound.
	if c.err == nil {
		c.checkHandles()
	}
	if hasSharing && c.err == nil {
		c.checkHolds()
	}
	c.checkTasks()
	c.checkRequests()
	c.next()
	if hasSleep {
		c.checkWaitRings()
	}
	if hasTaskPools {
		c.checkTaskPools()
	}
	c.next()
	c.checkTotals()
	c.next()
	if hasGuards && c.err == nil {
		c.checkGuards()
	}
	m.checks--
	relax()
}

// total is expect for what was added up across entries.
//
//go:noinline
func (c *checker) total(ok bool, otherwise error) {
	c.expect(ok || c.changes != m.changes, otherwise)
}

func (c *checker) checkTotals() {
	s := &c.sums
	c.total(s.bytes+s.free == arenaSize && s.free == uint32(m.heap.free), badBlock)
	c.total(s.stacked == 0, badStack)
	c.total(s.capacity == 0 && s.inUse == 0, badPool)
	c.next()
	c.total(s.places == 0, badHandle)
	if hasCompaction {
		c.total(s.anchors == 0, badHolder)
		c.total(s.leaving == 0, badPool)
	}
	if hasSharing {
		c.total(s.shared == 0, badHolder)
	}
	if hasSharing && hasStats {
		c.total(s.sharedCount == 0, badPool)
	}
	if hasQuotas {
		c.total(s.held == 0, badTask)
	}
}

// stacked adds up the weights of a stack's blocks, each times a key.
//
//go:noinline
func (c *checker) stacked(top blockRef, k stackKind, key uint32) (sum uint32) {
	b := blockIndex(top)
	for n := 0; b != 0 && b < blockSlots && n < blockSlots; n++ {
		sum += weight(uint32(b)) * weight(key)
		next := b.under(k)
		c.total(next == 0 || next < blockSlots && blockIndex(next.link(k).prev) == b, badStack)
		b = next
		c.next()
	}
	c.next()
	return sum
}
