//mmgen:file hasTaskPools

package suite

func (s *suite) taskPoolCases() {
	if suiteRoom < suiteSpan(1) {
		return
	}
	s.runCase("task_pools", "limit", (*suite).taskPoolsStopAtLimit)
	s.runCase("task_pools", "fill", (*suite).taskPoolsFill)
	s.runCase("task_pools", "outlive_their_task", (*suite).taskPoolOutlivesTask)
}

func (s *suite) newPool(t Task, size, count int) Pool {
	p, err := t.NewPool(size, count, NoWait)
	s.ok("NewPool", err)
	return p
}

func (s *suite) taskPoolsStopAtLimit() {
	t := s.task(0)
	s.returns("NewPool of more than the arena", suiteErr(t.NewPool(8, suiteArena/suiteSpan(8)+1, Forever)), ErrSize)
	n := min(suiteTaskPools, suiteRoom/suiteSpan(1))
	Reclaim()
	for range n {
		s.newPool(t, 1, 1)
	}
	if n == suiteTaskPools {
		s.returns("NewPool past the limit", suiteErr(t.NewPool(1, 1, Forever)), ErrLimit)
	}
	s.ok("Exit", t.Exit())
	if hasGarbageFree {
		s.newPool(s.task(0), 1, 1)
	}
}

// A pool made at run time must pass what a named one does, at counts around a bitmap word.
func (s *suite) taskPoolsFill() {
	for i, count := range [...]int{1, 2, 3, 5, suiteWord - 1, suiteWord, suiteWord + 1, 2 * suiteWord} {
		size := 1 + 5*i
		if count*suiteSpan(size) > suiteRoom || count > suiteBuffers {
			continue
		}
		s.restart()
		p := s.newPool(System, size, count)
		if hasStats {
			s.that("a new pool's statistics are what was asked for", p.Stats() == PoolStats{Size: size, Count: count, Capacity: count})
		}
		bufs := s.held[:count]
		for range 2 {
			for j := range bufs {
				b, err := System.Get(p, NoWait)
				s.ok("Get", err)
				bufs[j] = s.marked(System, b)
				got, err := System.Size(b)
				s.ok("Size", err)
				s.equal("Size", got, size)
			}
			s.returns("Get past the count", suiteErr(System.Get(p, NoWait)), ErrNoMemory)
			s.freeAll(System, bufs)
			s.whole()
		}
	}
}

func (s *suite) taskPoolOutlivesTask() {
	t := s.task(0)
	p := s.newPool(t, 1, 1)
	b, err := System.TryGet(p)
	s.ok("TryGet from another task's pool", err)
	s.marked(System, b)
	s.ok("Exit", t.Exit())
	Reclaim()
	s.free(System, b)
	s.whole()
	if hasGarbageFree {
		s.returns("Get from a pool that has gone", suiteErr(System.Get(p, Forever)), ErrStale)
		s.that("a slot used again gives another Pool", s.newPool(System, 1, 1) != p)
		s.returns("TryGet from a pool that has gone", suiteErr(System.TryGet(p)), ErrStale)
	}
}
