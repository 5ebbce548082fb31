//mmgen:file hasTasks && hasSleep

package suite

import (
	"runtime"
	"time"
)

const suiteLongWait = Wait(suitePatience / time.Millisecond)

func (s *suite) waitingCases(group string) {
	s.runCase(group, "sleeper_is_killed", (*suite).killedSleeperGetsNothing)
	s.runCase(group, "timeout_meets_free", (*suite).timeoutMeetsFree)
	s.runCase(group, "hook_frees_for_sleeper", (*suite).hookFreesForSleeper)
	if hasGarbageFree {
		s.runCase(group, "exit_serves_sleeper", (*suite).exitServesSleeper)
	}
	// With wipe, Exit collects, so no sleeper ever runs the leak hook.
	if hasGarbageFree && hasGoroutines && !hasWipe && suiteTasks >= 2 && suiteTasks <= 16 {
		s.runCase(group, "sleeper_dies_in_the_leak_hook", (*suite).sleeperDiesInLeakHook)
	}
}

func (s *suite) killedSleeperGetsNothing() {
	bufs, _ := s.exhaust(System)
	// Enough kills to use up the sleepers' records, if each were to lose one.
	for range min(suiteTasks, 8) + 4 {
		w := s.sleeper(s.task(0), s.askForever)
		s.ok("Exit", w.task.Exit())
		s.await("the sleeper wakes", w.done)
		s.returns("the call of a killed task", suiteErr(w.buf, w.err), ErrTask)
	}
	if hasStats && s.pool != nil {
		s.equal("Refused, in which a kill does not count", s.pool.pool.Stats().Refused, 1)
	}
	s.freeAll(System, bufs)
	s.whole()
}

func (s *suite) timeoutMeetsFree() {
	bufs, _ := s.exhaust(System)
	t := s.task(0)
	for round := range 6 {
		w := s.sleeper(t, func(t Task) (Buf, error) { return s.ask(t, 1) })
		time.Sleep(time.Duration(round) * 250 * time.Microsecond)
		s.ok("Free", System.Free(bufs[0]))
		s.await("the wait ends", w.done)
		s.that("it gives a buffer or an error", (w.buf == 0) != (w.err == nil))
		if w.err == nil {
			s.ok("Free", t.Free(w.buf))
		} else {
			s.returns("a wait that ran out", w.err, ErrTimeout)
		}
		bufs[0] = s.obtain(System)
	}
	s.freeAll(System, bufs)
	s.whole()
}

func (s *suite) hookFreesForSleeper() {
	bufs, _ := s.exhaust(System)
	OnLowMemory(func(Task, int) { s.free(System, bufs[0]) })
	t := s.task(0)
	b, err := s.ask(t, suiteLongWait)
	s.ok("a request for which the hook made room", err)
	s.ok("Free", t.Free(b))
	s.freeAll(System, bufs[1:])
	s.whole()
}

//mmgen:if hasGarbageFree
func (s *suite) exitServesSleeper() {
	t := s.task(0)
	bufs, _ := s.exhaust(t)
	s.pin(t, bufs[0])
	w := s.sleeper(System, s.askForever)
	s.ok("Exit", t.Exit())
	s.free(System, s.served(w))
	s.whole()
}

// This happens often enough to use up the sleepers' records, if each time were to lose one.
//
//mmgen:if hasGarbageFree && hasGoroutines && !hasWipe
func (s *suite) sleeperDiesInLeakHook() {
	bufs, _ := s.exhaust(System)
	for range suiteTasks + 2 {
		leaker, gone := s.task(0), make(chan struct{})
		s.ok("Give", System.Give(bufs[0], leaker))
		w := s.sleeper(s.task(0), func(t Task) (Buf, error) {
			defer close(gone)
			return s.askForever(t)
		})
		OnLeak(func(Leak) { runtime.Goexit() })
		s.ok("Exit", leaker.Exit())
		s.await("the sleeper dies in the hook", gone)
		OnLeak(nil)
		s.ok("Exit", w.task.Exit())
		bufs[0] = s.obtain(System)
	}
	s.freeAll(System, bufs)
	s.whole()
}
