//mmgen:file hasTaskPools

package suite

func (s *suite) taskPoolCases() {
	if suiteRoom >= suiteSpan(1) {
		s.runCase("task_pools", "limit", (*suite).taskPoolsStopAtLimit)
		s.runCase("task_pools", "outlive_their_task", (*suite).taskPoolOutlivesTask)
	}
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
		s.that("LastLimit names the key", LastLimit() == "task_pools")
	}
	s.ok("Exit", t.Exit())
	if hasGarbageFree {
		s.newPool(s.task(0), 1, 1)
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
