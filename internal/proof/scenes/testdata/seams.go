package suite

// This file takes the place of the suite's own seams.go. With it, the suite's cases
// and its model also check what cannot be seen through the public calls.

func (s *suite) beforeCase() {
	if hasTasks {
		suiteBetweenSections(nil)
	}
}

// beforeInit fills the bookkeeping with rubbish, as RAM holds at reset.
func (s *suite) beforeInit() { suiteBookkeeping(suiteScribble) }

// suitePauses counts those of the call under way. No call of a random sequence may take more critical
// sections than suiteMostSections. They are counted as they go by, so a call that would never end fails too.
var suitePauses int

func (s *suite) beforeSequence() { suiteBetweenSections(suiteCountPause) }
func (s *suite) afterSequence()  { suiteBetweenSections(nil) }
func (s *suite) beforeCall()     { suitePauses = 0 }

func suiteCountPause() {
	suitePauses++
	suiteState.between("critical sections of one call", suitePauses+1, 1, suiteMostSections)
}

func (s *suite) afterRefusal(need int)                            { s.noStretchHolds(need) }
func (s *suite) afterRefusedResize(b *suiteModelBuffer, size int) { s.cannotGrow(b, size) }
