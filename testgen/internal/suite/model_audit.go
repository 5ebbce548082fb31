//mmgen:file hasTasks

package suite

// audit follows every call. It pins nothing, since a Pin would drop the move under way.
func (s *suite) audit() {
	d := &s.model
	s.beginCall()
	s.ok("Check", Check())
	for i := range d.buffers {
		b := &d.buffers[i]
		b.loose = b.loose || !d.immovable(b)
	}
	if hasGuards {
		s.equal("faults", s.seen.faults, 0)
	}
	if hasStats {
		s.auditStats()
	}
}

//mmgen:if hasStats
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

// touchAll checks every byte that a live task holds.
func (s *suite) touchAll() {
	d := &s.model
	for _, h := range d.holds {
		if d.task(h.task) != nil && h.pins < 255 {
			s.modelTouch(h.task, h.buf)
		}
	}
}

// windUp ends a sequence: once all have let go or ended, the heap must be whole.
func (s *suite) windUp() {
	d := &s.model
	s.touchAll()
	for i := len(d.holds) - 1; i >= 0; i-- {
		if h := d.holds[i]; h.task == System || !hasGarbageFree && d.task(h.task) != nil {
			for range h.pins {
				s.modelUnpin(h.task, h.buf)
			}
			s.modelFree(h.task, h.buf)
		}
	}
	for i := 1; i < len(d.tasks); i++ {
		s.modelExit(d.tasks[i].id)
	}
	s.modelReclaim()
	s.audit()
	if hasGarbageFree {
		s.equal("buffers left", len(d.buffers), 0)
	}
	if hasQuotas {
		s.modelSetQuota(System, 0)
	}
	suiteBetweenSections(nil)
	if len(d.buffers) == 0 {
		s.whole()
	}
}
