//mmgen:file hasStats

package suite

// auditStats holds the statistics against the model.
func (s *suite) auditStats() {
	d := &s.model
	garbage := d.garbage()
	//mmgen:if hasHeap
	free, rounding, moves, exact := suiteArena, 0, 0, true
	for i := range d.pools {
		p := &d.pools[i]
		stats := p.pool.Stats()
		if hasTaskPools && p.owner != 0 && stats.Size == 0 {
			s.that("a task's pool goes only once it is abandoned", !p.alive || d.abandoned(p))
			p.alive, exact = false, false // its chunks go one by one
		}
		if !p.alive {
			s.that("a pool that has gone has no statistics", stats == PoolStats{})
			continue
		}
		n, shared := d.inUse(p), d.shared(p)
		s.equal("Size", stats.Size, p.size)
		s.equal("Count", stats.Count, p.count)
		s.equal("InUse", stats.InUse, n)
		s.between("Shared", stats.Shared, shared-garbage, shared)
		s.between("Capacity", stats.Capacity, max(n, p.reserve), p.count)
		s.equal("Peak", stats.Peak, p.peak)
		s.equal("Refused", stats.Refused, p.refused)
		s.equal("Waits", stats.Waits, 0)
		if hasHeap {
			free -= stats.Capacity * p.stride
			rounding += stats.Capacity * (p.stride % 8)
			moves += stats.Moves
		}
	}
	if hasHeap {
		s.auditHeapStats(free, rounding, moves, exact)
	}
}

// auditHeapStats is told what the pools leave free, give or take their rounding, and their moves.
//
//mmgen:if hasHeapStats
func (s *suite) auditHeapStats(free, rounding, moves int, exact bool) {
	d := &s.model
	for i := range d.buffers {
		if b := &d.buffers[i]; b.pool == nil {
			free -= suiteSpan(b.size)
		}
	}

	heap, last := HeapStats(), d.heap
	d.heap = heap
	s.equal("heap Size", heap.Size, suiteArena)
	s.between("Free", heap.Free, 0, free)
	if exact {
		s.between("Free", heap.Free, free-rounding, free)
	}
	s.between("Largest", heap.Largest, 0, heap.Free)
	s.between("LowestFree", heap.LowestFree, 0, min(heap.Free, last.LowestFree))
	s.that("LowestFree falls only to what Free has been", heap.LowestFree == last.LowestFree || heap.LowestFree == heap.Free)
	s.equal("Blocks", heap.Blocks, d.inUse(nil))
	s.equal("Tasks", heap.Tasks, d.tasksAlive())
	s.equal("heap Refused", heap.Refused, d.refused)
	s.equal("heap Waits", heap.Waits, 0)
	s.between("heap Moves", heap.Moves, max(last.Moves, moves), suiteMaxInt)
	s.between("BytesMoved", heap.BytesMoved, min(last.BytesMoved, suiteMaxInt/2)+heap.Moves-last.Moves, suiteMaxInt)
	s.between("BytesReturned", heap.BytesReturned, last.BytesReturned, suiteMaxInt)
	s.equal("Leaks", heap.Leaks, d.leaks)
	s.equal("BytesLeaked", heap.BytesLeaked, d.bytesLeaked)
}

func (d *suiteModel) shared(p *suiteModelPool) (n int) {
	for i := range d.buffers {
		if d.buffers[i].pool == p && d.buffers[i].shared {
			n++
		}
	}
	return n
}
