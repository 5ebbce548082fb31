//mmgen:file hasSharing

package suite

// suiteCrowd is how many tasks share one buffer with System.
const suiteCrowd = max(1, min(suiteTasks, suiteShares-1, 40))

func (s *suite) lastHolderFrees() {
	var crowd [suiteCrowd]Task
	for i := range crowd {
		crowd[i] = s.task(0)
	}
	// Each round lets go in another order.
	for round := range 3 {
		b := s.obtain(System)
		s.ok("Share with oneself", System.Share(b, System))
		for _, t := range crowd {
			s.ok("Share", System.Share(b, t))
			s.ok("Share with a holder", t.Share(b, System))
		}
		if suiteTasks > suiteCrowd && suiteShares == suiteCrowd+1 {
			late := s.task(0)
			s.returns("Share past the limit", System.Share(b, late), ErrLimit)
			s.that("LastLimit names the key", LastLimit() == "shares")
			s.ok("Exit", late.Exit())
		}
		s.free(System, b)
		for i := range crowd {
			t := crowd[[...]int{i, suiteCrowd - 1 - i, i * 41 % suiteCrowd}[round]]
			if hasStats && s.pool != nil {
				s.equal("Shared, until the last holder lets go", s.pool.pool.Stats().Shared, 1)
			}
			s.ok("Pin", suitePinErr(t.Pin(b)))
			s.returns("Free while pinned", t.Free(b), ErrPinned)
			s.ok("Unpin", t.Unpin(b))
			s.ok("Free", t.Free(b))
			if i < suiteCrowd-1 {
				s.refusesBuf(t, b, ErrNotHolder)
			}
		}
		s.refusesBuf(System, b, ErrStale)
		s.whole()
	}
}

func (s *suite) oneHolderEnds() {
	t := s.task(0)
	b := s.obtain(t)
	s.pin(t, b)
	s.ok("Share", t.Share(b, System))
	s.returns("Unpin of another's pin", System.Unpin(b), ErrNotPinned)
	data := s.pin(System, b)
	s.ok("Exit", t.Exit())
	if hasGarbageFree {
		s.equal("what Collect frees", Collect(), 0)
	}
	suiteTakeBack()
	s.that("the other holder's pin holds", s.intact(System, b) == suiteAddress(data))
	s.ok("Unpin", System.Unpin(b))
	s.free(System, b)
	if hasGarbageFree {
		s.whole()
	}
}
