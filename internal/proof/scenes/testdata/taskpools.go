//mmgen:file hasTaskPools

package suite

func (s *suite) taskPoolScenes() {
	s.runCase("task_pools", "fill", (*suite).taskPoolsFill)
	s.runCase("task_pools", "stale_after_init", (*suite).initMakesPoolsStale)
	if hasGarbageFree {
		s.runCase("task_pools", "largest", (*suite).largestTaskPoolStaysTheSame)
		s.runCase("task_pools", "differ", (*suite).taskPoolsDiffer)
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
			s.freeAll(System, bufs[1:])
			Reclaim()
			if hasStats && count >= 4 {
				s.between("Capacity, with one buffer in use", p.Stats().Capacity, 1, (count-1)/2)
				s.that("a chunk is a quarter of a round count", count%suiteWord != 0 || p.Stats().Capacity == count/4)
			}
			s.free(System, bufs[0])
			s.whole()
		}
	}
}

// An entry of the table is used again and again, and no Pool that it has had comes back.
//
//mmgen:if hasGarbageFree
func (s *suite) taskPoolsDiffer() {
	var pools [4]Pool
	for i := range pools {
		t := s.task(0)
		pools[i] = s.newPool(t, 1, 1)
		for _, old := range pools[:i] {
			s.returns("TryGet of a pool that has gone", suiteErr(System.TryGet(old)), ErrStale)
		}
		s.ok("Exit", t.Exit())
		Collect()
	}
}

func (s *suite) initMakesPoolsStale() {
	p := s.newPool(System, 1, 1)
	Init()
	s.newPool(System, 1, 1)
	s.returns("TryGet", suiteErr(System.TryGet(p)), ErrStale)
}

// The tables or the heap limit a pool's count. Pools that come and go must not change that limit.
//
//mmgen:if hasGarbageFree
func (s *suite) largestTaskPoolStaysTheSame() {
	var largest [2]int
	for i := range largest {
		for bit := 1 << 12; bit > 0; bit /= 2 {
			t, count := s.task(0), largest[i]+bit
			_, err := t.NewPool(8, count, NoWait)
			if err == nil {
				largest[i] = count
			}
			s.that("only more than an idle heap has is a bad size", suiteIs(err, ErrSize) == (count*suiteSpan(8) > suiteLargest+suiteCanary))
			s.ok("Check", Check())
			s.ok("Exit", t.Exit())
		}
	}
	s.equal("the largest count", largest[1], largest[0])

	if !hasRegions && suiteRoom >= suiteSpan(1)+64 && suiteBlocks > 0 {
		s.whole()
		s.ok("Alloc", suiteErr(System.Alloc(suiteRoom, NoWait)))
		if _, err := System.NewPool(suitePadding+3, 2, NoWait); !suiteIs(err, ErrSize) {
			s.returns("NewPool in a full heap", err, ErrNoMemory)
			s.equal("size that the hook is told", s.seen.shortSize, 2*(suitePadding+3))
		}
	}
}
