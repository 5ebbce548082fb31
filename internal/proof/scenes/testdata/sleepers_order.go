//mmgen:file hasTasks && hasSleep

package suite

import (
	"slices"
	"time"
)

// A suiteParked is a sleeper that is held inside the low-memory hook. It is in the wait list but
// cannot run, like one that a scheduler has yet to get to, so what others see is certain.
type suiteParked struct {
	suiteSleeper
	gate chan struct{}
}

// park starts a call, and returns once it is parked or has ended.
func (s *suite) park(t Task, call func(Task) (Buf, error)) *suiteParked {
	w := &suiteParked{suiteSleeper{task: t, done: make(chan struct{})}, make(chan struct{})}
	still := make(chan struct{}, 2)
	OnLowMemory(func(Task, int) {
		still <- struct{}{}
		<-w.gate
	})
	go func() {
		w.buf, w.err = call(t)
		still <- struct{}{}
		close(w.done)
	}()
	s.await("the call goes to sleep or ends", still)
	OnLowMemory(nil)
	return w
}

// resume lets w run, and waits for it to be served.
func (s *suite) resume(w *suiteParked) Buf {
	close(w.gate)
	return s.served(&w.suiteSleeper)
}

// dismiss ends w's task, if it has not ended, and waits for its call to return.
func (s *suite) dismiss(w *suiteParked) {
	_ = w.task.Exit()
	close(w.gate)
	s.await("the sleeper wakes", w.done)
	s.returns("the call of a killed task", suiteErr(w.buf, w.err), ErrTask)
}

func (s *suite) waitListCases(group string) {
	s.runCase(group, "system_is_most_urgent", (*suite).systemIsMostUrgent)
	if hasGoroutines {
		s.runCase(group, "context", (*suite).contextBoundsWait)
	}
	if hasQuotas {
		s.runCase(group, "failed_wait_costs_no_quota", (*suite).failedWaitCostsNoQuota)
	}
	if suiteTasks >= 4 {
		s.runCase(group, "priority_changes", (*suite).sleepersAreServedByPresentPriority)
		s.runCase(group, "list_changes_as_one_joins", (*suite).listChangesAsOneJoins)
		s.runCase(group, "equal_comes_as_one_joins", (*suite).equalComesAsOneJoins)
	}
	if suiteTasks >= 2 {
		s.runCase(group, "cancel_ends_every_call", (*suite).cancelEndsEveryCall)
	}
	if hasGoroutines && s.pool != nil {
		s.runCase(group, "cancel_finds_an_earlier_call", (*suite).cancelFindsAnEarlierCall)
		s.runCase(group, "call_wakes_in_mid_exit", (*suite).callWakesInMidExit)
	}
	if suiteTasks <= 200 {
		s.runCase(group, "exit_meets_two_calls", (*suite).exitMeetsTwoCalls)
		s.runCase(group, "every_task_sleeps", (*suite).everyTaskSleeps)
		s.runCase(group, "hook_panics", (*suite).panicInHookLosesNoRequest)
	}
}

func (s *suite) systemIsMostUrgent() {
	bufs, _ := s.exhaust(System)
	first, second := s.park(s.task(254), s.askForever), s.park(System, s.askForever)
	s.ok("Free", System.Free(bufs[0]))
	s.ok("Free", System.Free(s.resume(second)))
	s.free(first.task, s.resume(first))
}

// Three tasks sleep, and one of them gets each priority in turn, before it sleeps or after.
func (s *suite) sleepersAreServedByPresentPriority() {
	bufs, _ := s.exhaust(System)
	for round := range 2 * 3 * 7 {
		asleep, who, priority := round%2 == 0, round/2%3, uint8(1+round/6)
		var line []*suiteParked // most urgent first
		var changed *suiteParked
		for i, old := range [...]uint8{6, 4, 2} {
			t := s.task(old)
			if i == who && !asleep {
				s.ok("SetPriority", t.SetPriority(priority))
			}
			if w := s.park(t, s.askForever); i == who {
				changed = w
			} else {
				line = append(line, w)
			}
		}
		s.ok("SetPriority", changed.task.SetPriority(priority))
		s.ok("Check", Check())
		ahead := 0
		for i, other := range [...]uint8{6, 4, 2} {
			if i != who && (other > priority || other == priority && (asleep || i < who)) {
				ahead++
			}
		}
		s.ok("Free", System.Free(bufs[0]))
		s.serveInOrder(slices.Insert(line, ahead, changed))
		bufs[0] = s.obtain(System)
	}
}

// An urgent task joins the wait list behind three others. At each moment in turn, one of
// those is killed, or memory is freed. Those that are left are served in order, once each.
func (s *suite) listChangesAsOneJoins() {
	bufs, _ := s.exhaust(System)
	for round, reached := 0, true; (reached || round%4 != 0) && round < s.steps/8; round++ {
		moment, victim := round/4, round%4
		var line [4]*suiteParked // most urgent first
		for i := 3; i > 0; i-- {
			line[i] = s.park(s.task(uint8(4-i)), s.askForever)
		}
		var killed, freed bool
		urgent := s.task(9)
		s.interrupt(func() { line[0] = s.park(urgent, s.askForever) }, func(n int) {
			if n == moment && victim == 0 {
				freed = System.Free(bufs[0]) == nil
			} else if n == moment {
				killed = line[victim].task.Exit() == nil
			}
		})
		s.ok("Check", Check())
		if reached = killed || freed; killed {
			s.dismiss(line[victim])
			line[victim] = nil
		}
		if freed {
			s.serveInAnyOrder(line[:])
		} else {
			s.ok("Free", System.Free(bufs[0]))
			s.serveInOrder(line[:])
		}
		bufs[0] = s.obtain(System)
	}
}

// As an urgent task joins the wait list, the last sleeper is made as urgent. That one is first, up to the moment that the other has its place.
func (s *suite) equalComesAsOneJoins() {
	bufs, _ := s.exhaust(System)
	for moment, reached, joined := 0, true, false; reached && moment < s.steps/8; moment++ {
		var line [4]*suiteParked
		line[2], line[3], line[1] = s.park(s.task(3), s.askForever), s.park(s.task(2), s.askForever), s.park(s.task(1), s.askForever)
		urgent, raised := s.task(9), line[1].task
		reached = s.interrupt(func() { line[0] = s.park(urgent, s.askForever) }, func(n int) {
			if n == moment {
				_ = raised.SetPriority(9)
			}
		}) > moment
		s.ok("SetPriority", raised.SetPriority(9))
		s.ok("Free", System.Free(bufs[0]))
		s.serveInAnyOrder(line[:])
		s.that("among equals, the first to have its place is served first", !joined || line[0].task == urgent)
		joined, bufs[0] = line[0].task == urgent, s.obtain(System)
	}
}

// serveInOrder passes the one free buffer down a line of sleepers, and ends them.
func (s *suite) serveInOrder(line []*suiteParked) {
	for _, w := range line {
		if w != nil {
			s.ok("Free", w.task.Free(s.resume(w)))
			s.ok("Exit", w.task.Exit())
		}
	}
}

// serveInAnyOrder is for a line whose first may have come too late to be served first.
func (s *suite) serveInAnyOrder(line []*suiteParked) {
	close(line[0].gate)
	close(line[1].gate)
	select {
	case <-line[0].done:
	case <-line[1].done:
		line[0], line[1] = line[1], line[0]
	case <-time.After(suitePatience):
		s.that("a sleeper wakes", false)
	}
	for _, w := range line[:2] {
		s.ok("Free", w.task.Free(s.served(&w.suiteSleeper)))
		s.ok("Exit", w.task.Exit())
	}
	s.serveInOrder(line[2:])
}

// There is a request for each task and one for System. That of a killed task is
// in use until its goroutine has run, and the next caller must wait for that.
func (s *suite) everyTaskSleeps() {
	s.exhaust(System)                            //nolint:errcheck // any refusal will do
	killed := s.sleeper(s.task(0), s.askForever) // which must leave no mark on the count
	s.ok("Exit", killed.task.Exit())
	s.await("the sleeper wakes", killed.done)
	system := s.park(System, func(t Task) (Buf, error) { return s.ask(t, 1) })
	line := make([]*suiteParked, suiteTasks)
	for i := range line {
		line[i] = s.park(s.task(0), s.askForever)
	}
	s.ok("Check", Check())
	s.returns("a second request of System's", suiteErr(s.ask(System, Forever)), ErrLimit)
	close(line[0].gate)
	time.Sleep(time.Millisecond) // for it to leave the hook; the case holds if it has not
	s.ok("Exit", line[0].task.Exit())
	if !hasGoroutines { // a C kernel's killed thread never runs again, so nobody waits for it
		s.await("the sleeper wakes", line[0].done)
	}
	s.returns("a request after a kill", suiteErr(s.ask(s.task(0), 1)), ErrTimeout)
	s.await("the sleeper wakes", line[0].done)
	for _, w := range line[1:] {
		s.dismiss(w)
	}
	close(system.gate)
	s.await("the wait ends", system.done)
	s.returns("a wait that ran out", system.err, ErrTimeout)
}

func (s *suite) panicInHookLosesNoRequest() {
	s.exhaust(System) //nolint:errcheck // any refusal will do
	OnLowMemory(func(Task, int) { panic("on purpose") })
	for range suiteTasks + 2 {
		func() {
			defer func() { s.that("the request gets as far as the hook", recover() != nil) }()
			_ = Run(0, func(t Task) error { return suiteErr(s.askForever(t)) })
		}()
		s.ok("Check", Check())
	}
}

// A task has two calls in the hook, and one comes back from it at each moment of its Exit.
func (s *suite) exitMeetsTwoCalls() {
	bufs, _ := s.exhaust(System)
	for moment, met := 0, true; met && moment < 12; moment++ {
		t := s.task(0)
		calls := [...]*suiteParked{s.park(t, s.askForever), s.park(t, s.askForever)}
		met = false
		s.interrupt(func() { s.ok("Exit", t.Exit()) }, func(n int) {
			if n == moment {
				met = true
				close(calls[0].gate)
				s.await("the sleeper wakes", calls[0].done)
			}
		})
		if !met {
			s.dismiss(calls[0])
		}
		s.returns("the call of a killed task", calls[0].err, ErrTask)
		s.dismiss(calls[1])
		s.ok("Check", Check())
	}
	s.freeAll(System, bufs)
	s.whole()
}
