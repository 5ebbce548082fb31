//mmgen:file hasTasks

package suite

// A slow call lets go of the lock between its critical sections. Here other
// calls come in at those moments, as an interrupt handler or a more urgent task
// would make them, in an order that a seed decides.
type suiteIntrusion struct {
	source suiteSource
	bufs   [40]Buf // System's; zero for none
	pinned [40]bool
	caller Task // of the slow call
	odds   uint32
	killed bool
	inside bool // an intruder's own calls are left alone
}

var suiteIntruders suiteIntrusion

func (s *suite) survivesIntruders() {
	for seed := range uint32(max(s.steps/40, 1)) {
		s.restart()
		n := &suiteIntruders
		*n = suiteIntrusion{source: suiteSourceOf(seed + 1), caller: s.task(0), odds: 2 << (seed % 5)}
		s.scatter()
		for call := 0; call < 4 && !n.killed; call++ {
			suiteBetweenSections(suiteIntrude)
			s.slowCall()
			suiteBetweenSections(nil)
			s.ok("Check", Check())
		}
		for i := range n.bufs {
			s.letGo(i)
		}
		if !n.killed {
			s.ok("Exit", n.caller.Exit())
		}
		if hasGarbageFree || !n.killed {
			s.whole()
		}
	}
}

func (n *suiteIntrusion) draw(below int) int { return n.source.draw(below) }

// scatter leaves pools and blocks mixed up and half empty.
func (s *suite) scatter() {
	n := &suiteIntruders
	suiteTakeBack()
	for i := range n.bufs {
		s.keep(i, n.request(System, false))
	}
	for i := range n.bufs {
		if n.draw(2) == 0 {
			s.letGo(i)
		}
	}
}

// suiteOutcome is what a request returned.
type suiteOutcome struct {
	buf Buf
	err error
}

func (n *suiteIntrusion) request(t Task, large bool) (r suiteOutcome) {
	switch i := n.draw(len(suitePools) + 1); {
	case hasStatic || i < len(suitePools):
		r.buf, r.err = t.Get(suitePools[:][i%max(len(suitePools), 1)].pool, NoWait)
	case large:
		r.buf, r.err = t.Alloc(1+n.draw(max(suiteRoom, 1)), NoWait)
	default:
		r.buf, r.err = t.Alloc(1+n.draw(min(suiteLargest/16+1, 400)), NoWait)
	}
	return r
}

//mmgen:if hasTaskPools
func (n *suiteIntrusion) requestPool() (r suiteOutcome) {
	var p Pool
	if p, r.err = n.caller.NewPool(1+n.draw(suiteLargest/32+1), 1+n.draw(8), NoWait); r.err == nil {
		r.buf, r.err = n.caller.Get(p, NoWait)
	}
	return r
}

// mayBeRefused forgives ErrSize only in an arena too small for the sizes drawn here.
func (s *suite) mayBeRefused(err error) {
	if !suiteIs(err, ErrNoMemory) && !suiteIs(err, ErrLimit) && (hasStatic || suiteLargest >= 256 || !suiteIs(err, ErrSize)) {
		s.ok("a request", err)
	}
}

func (s *suite) keep(i int, r suiteOutcome) {
	if s.mayBeRefused(r.err); r.err == nil {
		suiteIntruders.bufs[i] = s.marked(System, r.buf)
	}
}

func (s *suite) letGo(i int) {
	n := &suiteIntruders
	if n.pinned[i] {
		s.ok("Unpin", System.Unpin(n.bufs[i]))
	}
	s.free(System, n.bufs[i])
	n.bufs[i], n.pinned[i] = 0, false
}

// leaveGarbage ends a task that holds a buffer, for a later call to collect.
//
//mmgen:if hasStatic
func (s *suite) leaveGarbage() {
	if t, err := NewTask(0); err == nil {
		if hasGarbageFree {
			s.mayBeRefused(suiteIntruders.request(t, false).err)
		}
		s.ok("Exit", t.Exit())
	}
}

func (s *suite) slowCall() {
	n := &suiteIntruders
	var r suiteOutcome
	switch n.draw(6) {
	case 0:
		suiteTakeBack()
		return
	case 1:
		if hasHeap {
			for range n.draw(100) {
				Step()
			}
		} else {
			s.leaveGarbage()
		}
		return
	case 2:
		if hasTaskPools && hasGarbageFree {
			r = n.requestPool()
		} else {
			r = n.request(n.caller, true)
		}
	default:
		r = n.request(n.caller, true)
	}
	suiteBetweenSections(nil)
	if n.killed {
		s.that("a killed task gets a buffer or an error", (r.buf == 0) != (r.err == nil))
	} else if s.mayBeRefused(r.err); r.err == nil {
		s.free(n.caller, s.marked(n.caller, r.buf))
	}
}

func suiteIntrude() {
	s, n := &suiteState, &suiteIntruders
	if n.inside {
		return
	}
	if n.source.next()>>8%n.odds == 0 {
		n.inside = true
		s.intrude(n.draw(len(n.bufs)))
		s.ok("Check", Check())
		n.inside = false
	}
}

func (s *suite) intrude(i int) {
	n := &suiteIntruders
	switch b, dice := n.bufs[i], n.draw(16); {
	case hasSleep && dice == 0 && n.draw(4) == 0 && !n.killed:
		n.killed = true
		s.ok("Exit", n.caller.Exit())
	case hasSleep && dice == 1 && n.draw(4) == 0:
		suiteTakeBack()
	case hasSleep && hasHeap && dice == 1:
		for range n.draw(40) {
			Step()
		}
	case hasSleep && b == 0 && dice < 6:
		s.keep(i, n.request(System, false))
	case b == 0:
		if hasPools {
			s.intrudeWithTryGet(i)
		}
	case dice < 7:
		s.letGo(i)
	case dice < 9 && !n.pinned[i]:
		s.pin(System, b)
		n.pinned[i] = true
	case dice < 12:
		// All of them, so that the one being copied is among them.
		for _, b := range n.bufs {
			if b != 0 {
				s.intact(System, b)
			}
		}
	case dice < 13:
		for i := range n.bufs {
			if n.draw(3) != 0 {
				s.letGo(i)
			}
		}
	default:
		s.intact(System, b)
	}
}

// The slot that is held for a copy must not make TryGet fail.
//
//mmgen:if hasPools
func (s *suite) intrudeWithTryGet(from int) {
	n := &suiteIntruders
	p := suitePools[n.draw(len(suitePools))].pool
	for i := from; i < len(n.bufs); i++ {
		if n.bufs[i] != 0 {
			continue
		}
		b, data, err := System.TryTake(p)
		if err == nil {
			suiteFill(data, suiteSeed(b))
			s.ok("Unpin", System.Unpin(b))
			s.intact(System, b)
		}
		s.keep(i, suiteOutcome{b, err})
		if hasStats && suiteIs(err, ErrNoMemory) {
			s.equal("Capacity of a pool that refuses", p.Stats().Capacity, p.Stats().InUse)
		}
	}
}
