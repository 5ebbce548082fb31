//mmgen:file hasSharing

package suite

// Two tasks use up the shares, if there are buffers enough, and end.
//
//mmgen:if hasPools && hasGarbageFree
func (s *suite) sharesComeBack() {
	t, other := s.task(0), s.task(0)
	bufs, _ := s.exhaust(t)
	s.ok("Give", t.Give(bufs[0], System))
	for _, b := range bufs[1:] {
		s.mayBeRefused(t.Share(b, other))
	}
	s.ok("Exit", other.Exit())
	s.ok("Exit", t.Exit())
	if !shareCollects {
		Collect()
	}
	s.ok("Share", System.Share(bufs[0], s.task(0)))
}

// The holds of one ended task are half of the shares.
//
//mmgen:if hasGarbageFree
func (s *suite) sharesComeBackAfterOneTask() {
	t := s.task(0)
	for range suiteShares / 2 {
		s.ok("Share", t.Share(s.obtain(t), System))
	}
	b := s.obtain(System)
	s.returns("Share with none left", System.Share(b, t), ErrLimit)
	s.ok("Exit", t.Exit())
	if other := s.task(0); suiteShares >= 4 {
		if !shareCollects && !hasWipe { // With wipe, Exit collects.
			s.returns("Share, which never collects", System.Share(b, other), ErrLimit)
			Collect()
		}
		s.ok("Share", System.Share(b, other))
	}
}
