//mmgen:file hasTasks

package suite

// No call of a random run may take more than suiteMostSections. They are counted
// as they go by, so a call that would never end fails too.

func (s *suite) beginCall() { s.model.pauses = 0 }

func suiteCountPause() {
	s := &suiteState
	s.model.pauses++
	s.between("critical sections of one call", s.model.pauses+1, 1, suiteMostSections)
}
