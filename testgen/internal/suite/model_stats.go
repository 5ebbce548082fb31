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
	if hasQueues {
		for _, q := range d.queues {
			s.that("a queue's statistics are the model's",
				q.queue.Stats() == QueueStats{Depth: q.depth, Length: q.length, Peak: q.peak, Sent: q.sent, Refused: q.refused})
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

func (s *suite) modelResetPeaks() {
	d := &s.model
	ResetPeaks()
	for i := range d.pools {
		d.pools[i].peak = d.inUse(&d.pools[i])
	}
	if hasQueues {
		for i := range d.queues {
			d.queues[i].peak = d.queues[i].length
		}
	}
	if hasHeap {
		d.heap.LowestFree = HeapStats().Free
		s.equal("LowestFree", HeapStats().LowestFree, d.heap.LowestFree)
	}
}

func (s *suite) modelSetName(t Task) {
	name, task := suiteNames[len(s.model.holds)%len(suiteNames)], s.model.task(t)
	if task == nil {
		s.returns("SetName", t.SetName(name), ErrTask)
		return
	}
	s.ok("SetName", t.SetName(name))
	task.name = name
}

// modelWalk expects each hold once.
// {hasRegions} It also adds up the regions, which is as slow.
func (s *suite) modelWalk() {
	s.seen.holdings = 0
	Walk(suiteModelOnHolding)
	s.equal("holds that Walk finds", s.seen.holdings, len(s.model.holds))
	if hasRegions {
		free, largest := 0, 0
		for i := range suiteRegions {
			r := RegionStats(i)
			free, largest = free+r.Free, max(largest, r.Largest)
		}
		s.equal("the regions' Free", free, HeapStats().Free)
		s.equal("the regions' Largest", largest, HeapStats().Largest)
	}
}

func suiteModelOnHolding(got Holding) bool {
	s, d := &suiteState, &suiteState.model
	s.seen.holdings++
	h, b, holder := d.hold(got.Holder, got.Buf), d.buffer(got.Buf), d.task(got.Holder)
	if hasQueues && got.Queue != 0 {
		h = d.hold(suiteQueued, got.Buf)
		s.that("Walk names the queue of a message, and no task", h != nil && h.queue.queue == got.Queue && got.Holder == 0 && !got.Ended)
	} else {
		s.that("Walk finds only what is held, and knows who has ended", h != nil && got.Ended == (holder == nil))
	}
	s.that("Walk gives the holder's name", holder == nil || got.Name == holder.name)
	s.that("Walk gives the pool", b.pool == nil && got.Pool == 0 || b.pool != nil && got.Pool == b.pool.pool)
	s.equal("Size in Walk", got.Size, b.size)
	s.equal("Pins in Walk", got.Pins, h.pins)
	return true
}
