//mmgen:file hasTasks && (hasStats || hasQuotas)

package suite

//mmgen:if hasStats
func (s *suite) taskStatsFollowBuffer() {
	t := s.task(0)
	s.holds(t, TaskStats{})
	b := s.obtain(t)
	one := TaskStats{Blocks: 1, Bytes: s.size()}
	if s.pool != nil {
		one = TaskStats{Buffers: 1, Bytes: s.size()}
	}
	s.holds(t, one)
	s.holds(System, TaskStats{})
	if hasSharing && suiteShares >= 2 {
		s.ok("Share", t.Share(b, System))
		one.Shared = 1
		s.holds(System, one)
	}
	s.pin(t, b)
	one.Pinned = 1
	s.holds(t, one)
	s.ok("Exit", t.Exit())
	_, err := t.Stats()
	s.returns("Stats of an ended task", err, ErrTask)
}

//mmgen:if hasStats
func (s *suite) holds(t Task, want TaskStats) {
	got, err := t.Stats()
	s.ok("Stats", err)
	s.equal("a task's Bytes", got.Bytes, want.Bytes)
	s.that("a task's counts are of what it holds", got == want)
}

//mmgen:if hasStats
func (s *suite) leakIsFoundByName() {
	t := s.task(0)
	s.ok("SetName", t.SetName("worker"))
	b := s.obtain(t)
	s.pin(t, b)
	Walk(suiteOnHolding)
	got := s.seen.holding
	s.equal("buffers that Walk finds", s.seen.holdings, 1)
	s.that("Walk names the buffer and its holder", got.Buf == b && got.Holder == t && got.Name == "worker" && !got.Ended)
	s.that("Walk gives its pool, size and pins", got.Pool == s.source() && got.Size == s.size() && got.Pins == 1)
	s.ok("Exit", t.Exit())
	suiteTakeBack()
	s.that("the leak has the task's name", s.seen.leak.Name == "worker")
}

//mmgen:if hasStats
func suiteOnHolding(h Holding) bool {
	suiteState.seen.holdings++
	suiteState.seen.holding = h
	return true
}

//mmgen:if hasStats
func (s *suite) peaksStartAgain() {
	s.free(System, s.obtain(System))
	suiteTakeBack()
	ResetPeaks()
	s.equal("Peak", s.source().Stats().Peak, 0)
	if hasHeap {
		s.equal("LowestFree", HeapStats().LowestFree, HeapStats().Free)
	}
}

//mmgen:if hasQuotas
func (s *suite) quotaIsExact() {
	t, size := s.task(0), s.size()
	s.returns("a negative quota", t.SetQuota(-1), ErrSize)
	if size > 1 {
		s.ok("SetQuota", t.SetQuota(size-1))
		s.returns("a request of one byte too many", suiteErr(s.ask(t, Forever)), ErrQuota)
		b := s.obtain(System)
		s.returns("Give past the quota", System.Give(b, t), ErrQuota)
		if hasSharing && suiteShares >= 2 && suiteTasks >= 2 {
			other := s.task(0)
			s.ok("Share", System.Share(b, other))
			s.returns("Give of a shared buffer past the quota", other.Give(b, t), ErrQuota)
			s.free(other, b)
		}
		s.free(System, b)
	}
	s.ok("SetQuota", t.SetQuota(size))
	b := s.obtain(t)
	s.returns("a request past the quota", suiteErr(s.ask(t, Forever)), ErrQuota)
	s.ok("Give", t.Give(b, System))
	s.ok("Give up to the quota", System.Give(b, t))
	s.free(t, b)
	s.ok("SetQuota", t.SetQuota(1))
	s.ok("SetQuota of none", t.SetQuota(0))
	s.free(t, s.obtain(t))
	s.whole()
}
