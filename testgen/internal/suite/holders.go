//mmgen:file hasTasks

package suite

// refusesBuf makes every call that takes a Buf, and expects one error of them all.
func (s *suite) refusesBuf(t Task, b Buf, want error) {
	s.returns("Free", t.Free(b), want)
	s.returns("Release", t.Release(b), want)
	s.returns("Pin", suitePinErr(t.Pin(b)), want)
	s.returns("Unpin", t.Unpin(b), want)
	s.returns("With", t.With(b, suiteScribble), want)
	s.returns("Size", suiteErr(t.Size(b)), want)
	s.returns("Give", t.Give(b, System), want)
	if hasSharing {
		s.returns("Share", t.Share(b, System), want)
	}
}

func (s *suite) misuseChangesNothing() {
	ended := s.task(0)
	s.ok("Exit", ended.Exit())
	t := s.task(0)
	freed := s.obtain(t)
	s.free(t, freed)
	b := s.obtain(t)
	s.refusesBuf(t, 0, ErrStale)
	s.refusesBuf(t, freed, ErrStale)
	s.refusesBuf(System, b, ErrNotHolder)
	s.refusesBuf(ended, b, ErrTask)
	s.returns("Get from no pool", suiteErr(t.Get(0, Forever)), ErrStale)
	s.returns("Unpin without Pin", t.Unpin(b), ErrNotPinned)
	s.returns("Give to an ended task", t.Give(b, ended), ErrTask)
	data := s.pin(t, b)
	s.returns("Free while pinned", t.Free(b), ErrPinned)
	s.hasPattern(data, suiteSeed(b))
	s.ok("Release", t.Release(b))
	s.whole()
}

// A task ends with a buffer that it has pinned twice.
func (s *suite) endedTaskIsSweptUp() {
	t := s.task(0)
	b := s.obtain(t)
	s.pin(t, b)
	s.pin(t, b)
	s.ok("Exit", t.Exit())
	if hasGarbageFree {
		// {hasWipe} Exit has collected already.
		if !hasWipe {
			s.equal("what Collect frees", Collect(), 1)
		}
		s.equal("what a second Collect frees", Collect(), 0)
		s.refusesBuf(System, b, ErrStale)
		s.whole()
	} else {
		suiteTakeBack()
		s.refusesBuf(s.task(0), b, ErrNotHolder)
	}
	leak := s.seen.leak
	s.equal("leaks", s.seen.leaks, 1)
	s.that("the leak names task, buffer, pool and size", leak.Task == t && leak.Buf == b && leak.Pool == s.source() && leak.Size == s.size())
}

func (s *suite) canceledTaskKeepsItsBuffer() {
	t := s.task(0)
	b := s.obtain(t)
	s.ok("Cancel", t.Cancel())
	s.returns("a request after Cancel", suiteErr(s.ask(t, Forever)), ErrCanceled)
	suiteTakeBack()
	s.free(t, b)
	s.whole()
}

// A task ends with all that there is, and nobody calls Collect.
//
//mmgen:if hasGarbageFree
func (s *suite) requestCollects() {
	OnLeak(nil)
	t := s.task(0)
	s.exhaust(t) //nolint:errcheck // any refusal will do
	s.ok("Exit", t.Exit())
	s.free(System, s.obtain(System))
	s.whole()
}

// Each buffer is overwritten up to the next, and again once it is free.
//
//mmgen:if !hasGuards
func (s *suite) overrunSparesBookkeeping() {
	bufs, _ := s.exhaust(System)
	for _, b := range bufs {
		data := s.pin(System, b)
		if hasStatic || s.pool != nil {
			data = suiteOverrun(data, s.pool.stride-s.pool.size)
		}
		suiteScribble(data)
		s.ok("Release", System.Release(b))
		suiteScribble(data)
	}
	s.whole()
}
