//mmgen:file hasTasks

package suite

import (
	"runtime"
	"strings"
)

// These scenes are about finding a leak or a wrong write.

//mmgen:if hasStats
func (s *suite) namesGoWithTheirTasks() {
	s.ok("SetName", System.SetName("boot"))
	s.restart()
	b := s.obtain(System)
	s.that("Init forgets System's name", s.onlyHolding().Name == "")
	for range suiteTasks + 1 { // so that a slot is used again
		t := s.task(0)
		s.ok("Give", System.Give(b, t))
		s.that("a new task has no name", s.onlyHolding().Name == "")
		s.ok("SetName", t.SetName("worker"))
		var table strings.Builder
		s.ok("WriteStats", WriteStats(&table))
		s.that("the table has the name", strings.Contains(table.String(), "\nworker "))
		s.ok("With", t.With(b, func([]byte) { s.equal("Pins inside With", s.onlyHolding().Pins, 1) }))
		s.ok("Give", t.Give(b, System))
		s.ok("Exit", t.Exit())
	}
	s.free(System, b)

	t := s.task(0)
	s.ok("SetName", t.SetName("worker"))
	s.exhaust(t)
	calls := 0
	Walk(func(Holding) bool {
		calls++
		return false
	})
	s.equal("calls of a function that stops Walk", calls, 1)
	if hasGuards {
		suiteOverrun(s.pin(t, s.held[0]), 1)[s.size()] ^= 1
		s.hasText(Check(), "(worker)")
		s.that("the fault has the name", s.seen.fault.OwnerName == "worker")
		s.restart()
	}
}

//mmgen:if hasStats
func (s *suite) onlyHolding() Holding {
	s.seen.holdings = 0
	Walk(suiteOnHolding)
	s.equal("buffers that Walk finds", s.seen.holdings, 1)
	return s.seen.holding
}

// The line is that of the request, even if another task's Free has served it.
//
//mmgen:if hasCallers
func (s *suite) leakHasItsLine() {
	var wantFile string
	var wantLine int
	request := func(t Task) (b Buf, err error) {
		if hasStatic || s.pool != nil {
			_, wantFile, wantLine, _ = runtime.Caller(0)
			return t.Get(s.pool.pool, Forever)
		}
		_, wantFile, wantLine, _ = runtime.Caller(0)
		return t.Alloc(s.size(), Forever)
	}
	leaks := func(t Task) {
		s.ok("Exit", t.Exit())
		suiteTakeBack()
		file, line := s.seen.leak.TakenAt()
		s.that("the leak names the file", file == wantFile)
		s.equal("the leak's line", line, wantLine+1)
	}
	t := s.task(0)
	s.ok("a request", suiteErr(request(t)))
	leaks(t)
	if hasSleep && s.canRunOut() {
		s.restart()
		bufs, _ := s.exhaust(System)
		w := s.park(s.task(0), request)
		s.free(System, bufs[0])
		s.resume(w)
		leaks(w.task)
	}
}

// Buffers are freed in an order that a seed decides, and must come back in that order.
//
//mmgen:if hasGuards && hasPools
func (s *suite) oldestIsReusedFirst() {
	bufs, refusal := s.exhaust(System)
	if suiteIs(refusal, ErrLimit) {
		return // Slots that were never used are older still.
	}
	random := suiteSourceOf(10)
	for range 3 {
		var order []uintptr
		n := 1 + random.draw(len(bufs))
		for i := range n {
			j := i + random.draw(len(bufs)-i)
			bufs[i], bufs[j] = bufs[j], bufs[i]
			order = append(order, s.intact(System, bufs[i]))
			s.free(System, bufs[i])
		}
		for i, at := range order {
			bufs[i] = s.obtain(System)
			s.that("the buffer that has been free the longest comes first", s.intact(System, bufs[i]) == at)
		}
		s.ok("Check", Check())
	}
}
