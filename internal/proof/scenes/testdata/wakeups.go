//mmgen:file hasPools && hasSleep

package suite

import (
	"sync/atomic"
	"time"
)

// These cases change the wait list while a call is part of the way through it.

func (s *suite) wakeupCases(group string) {
	s.runCase(group, "sleeper_waits_until_it_ends", (*suite).sleeperWaitsUntilItEnds)
	if suiteTasks < 3 || s.pool.count < 2 {
		return
	}
	s.runCase(group, "task_asks_as_it_is_ended", (*suite).taskAsksAsItIsEnded)
	s.runCase(group, "both_calls_are_ended", (*suite).bothCallsAreEnded)
	s.runCase(group, "last_priority_counts", (*suite).lastPriorityCounts)
	s.runCase(group, "memory_comes_as_one_joins", (*suite).memoryComesAsOneJoins)
	if hasGarbageFree {
		s.runCase(group, "wake_passes_one_that_leaves", (*suite).wakePassesOneThatLeaves)
	}
}

// Exit takes a sleeper out of the wait list and ends it in one change.
func (s *suite) sleeperWaitsUntilItEnds() {
	s.atEachMoment(func(interrupted func(call, other func()) bool) {
		bufs, _ := s.exhaust(System)
		w := s.park(s.task(0), s.askForever)
		interrupted(func() { s.ok("Exit", w.task.Exit()) }, func() {
			if suiteErr(w.task.Size(0)) == ErrStale { //nolint:errorlint // the manager wraps no error
				s.free(System, bufs[0])
				s.returns("TryGet beside a live sleeper", suiteErr(System.TryGet(s.pool.pool)), ErrNoMemory)
			}
		})
		s.dismiss(w)
	})
}

// A second goroutine of the task gets a request that Exit has gone by.
func (s *suite) taskAsksAsItIsEnded() {
	s.atEachMoment(func(interrupted func(call, other func()) bool) {
		s.exhaust(System) //nolint:errcheck // any refusal will do
		earlier, w := s.park(s.task(0), s.askForever), s.park(s.task(0), s.askForever)
		s.dismiss(earlier)
		var second *suiteParked
		if interrupted(func() { s.ok("Exit", w.task.Exit()) }, func() { second = s.park(w.task, s.askForever) }) {
			s.dismiss(second)
		}
		s.dismiss(w)
	})
}

// The first call has time to return before Exit gets to the second.
func (s *suite) bothCallsAreEnded() {
	s.exhaust(System) //nolint:errcheck // any refusal will do
	t, errs := s.task(0), make(chan error)
	OnLowMemory(nil)
	if hasStatic { // with a heap, a request may take thousands of sections
		var pauses atomic.Int32
		suiteBetweenSections(func() {
			if pauses.Add(1) <= 100 { // Exit ends the calls first, and then may walk every buffer.
				time.Sleep(100 * time.Microsecond)
			}
		})
	}
	for range 2 {
		go func() {
			_, err := s.askForever(t)
			errs <- err
		}()
	}
	time.Sleep(2 * time.Millisecond) // for them to sleep; the case holds if they do not
	s.ok("Exit", t.Exit())
	for range 2 {
		s.returns("the call of a killed task", <-errs, ErrTask)
	}
}

func (s *suite) lastPriorityCounts() {
	s.atEachMoment(func(interrupted func(call, other func()) bool) {
		bufs, _ := s.exhaust(System)
		w, other := s.park(s.task(6), s.askForever), s.park(s.task(5), s.askForever)
		line := []*suiteParked{other, w}
		interrupted(func() { s.ok("SetPriority", w.task.SetPriority(1)) }, func() {
			s.ok("SetPriority", w.task.SetPriority(9))
			line = []*suiteParked{w, other}
		})
		s.ok("Free", System.Free(bufs[0]))
		s.serveInOrder(line)
	})
}

// An urgent task joins one that sleeps, and two buffers come back: both freed, or one left by a task that ends.
func (s *suite) memoryComesAsOneJoins() {
	for _, ends := range [...]bool{false, hasGarbageFree} {
		s.atEachMoment(func(interrupted func(call, other func()) bool) {
			holder, urgent := s.task(0), s.task(9)
			bufs, _ := s.exhaust(holder)
			for _, b := range bufs[1:] {
				s.ok("Give", holder.Give(b, System))
			}
			w, came := s.sleeper(s.task(0), s.askForever), false
			comeBack := func() {
				if came {
					return
				}
				came = true
				suiteBetweenSections(nil) // which w is about to read
				if ends {
					s.ok("Exit", holder.Exit())
				} else {
					s.free(holder, bufs[0])
				}
				s.free(System, bufs[1])
			}
			OnLowMemory(func(Task, int) { comeBack() }) // the last moment
			interrupted(func() {
				s.ok("the urgent request", suiteErr(s.ask(urgent, suiteLongWait)))
				s.served(w)
			}, comeBack)
		})
	}
}

// Exit must wake a sleeper to collect. The first cannot be woken, and is served as Exit goes by it.
//
//mmgen:if hasGarbageFree
func (s *suite) wakePassesOneThatLeaves() {
	for moment := range 2 {
		s.restart()
		holder := s.task(0)
		s.obtain(holder)
		bufs, _ := s.exhaust(System)
		w := s.sleeper(s.task(0), s.askForever)
		first := s.park(s.task(9), s.askForever)
		s.interrupt(func() {
			s.ok("Exit", holder.Exit())
			s.served(w)
		}, func(n int) {
			if n == moment {
				suiteBetweenSections(nil) // which w is about to read
				s.ok("Free", System.Free(bufs[0]))
			}
		})
		s.resume(first)
	}
}

// Sleepers of two pools share one order of urgency, and one task may sleep on both.
//
//mmgen:if hasStatic && !onePool
func (s *suite) twoPoolsShareTheWaitList() {
	var pools [2]func(Task) (Buf, error)
	for i := range pools {
		s.pool = &suitePools[i]
		s.exhaust(System) //nolint:errcheck // any refusal will do
		pools[i] = func(t Task) (Buf, error) { return t.Get(suitePools[i].pool, Forever) }
	}
	both := s.task(4)
	line := []*suiteParked{s.park(s.task(2), pools[0]), s.park(s.task(6), pools[1])}
	s.inflict([]suiteDamage{{"m.waitList.sleepers.priority", "#0", suiteSet(7), "wait list"}})
	line = append(line, s.park(both, pools[0]), s.park(both, pools[1]))
	for _, priority := range [...]uint8{1, 7, 3, 1, 3, 7} {
		s.ok("Check", Check())
		s.ok("SetPriority", both.SetPriority(priority))
	}
	for _, w := range line {
		s.ok("Check", Check())
		s.dismiss(w)
	}
	s.pool = nil
}

// A freed buffer passes over a more urgent sleeper on another pool.
//
//mmgen:if hasStatic && !onePool
func (s *suite) poolsServeTheirOwnSleepers() {
	var held [2]Buf
	var line [2]*suiteParked
	for i := range line {
		s.pool = &suitePools[i]
		bufs, _ := s.exhaust(System)
		held[i] = bufs[0]
		line[i] = s.park(s.task(uint8(i)), func(t Task) (Buf, error) { return t.Get(suitePools[i].pool, Forever) })
	}
	for i, w := range line {
		s.pool = &suitePools[i]
		s.free(System, held[i])
		s.equal("bytes that the sleeper got", len(s.pin(w.task, s.resume(w))), s.pool.size)
	}
	s.pool = nil
}
