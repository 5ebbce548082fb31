//mmgen:seams

package suite

// These functions do nothing here, so folding removes them and their calls. The scenes of
// internal/proof put a file of their own in the place of this one, to look inside the manager.

func (s *suite) beforeCase()                               {}
func (s *suite) beforeInit()                               {}
func (s *suite) beforeSequence()                           {}
func (s *suite) afterSequence()                            {}
func (s *suite) beforeCall()                               {}
func (s *suite) afterRefusal(int)                          {}
func (s *suite) afterRefusedResize(*suiteModelBuffer, int) {}
