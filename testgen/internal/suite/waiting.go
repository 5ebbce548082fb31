//mmgen:file hasTasks && hasSleep

package suite

import (
	"runtime"
	"time"
)

// suitePatience is how long a case waits for what should happen at once. No
// case depends on how fast the machine is.
const (
	suitePatience = 10 * time.Second
	suiteLongWait = Wait(suitePatience / time.Millisecond)
)

// A suiteSleeper is a goroutine in a call that waits.
type suiteSleeper struct {
	task Task
	buf  Buf
	err  error
	done chan struct{}
}

// sleeper starts a call, and returns once it sleeps. The low-memory hook tells when that is.
func (s *suite) sleeper(t Task, call func(Task) (Buf, error)) *suiteSleeper {
	asleep := make(chan struct{}, 1)
	OnLowMemory(func(Task, int) { asleep <- struct{}{} })
	w := &suiteSleeper{task: t, done: make(chan struct{})}
	go func() {
		w.buf, w.err = call(t)
		close(w.done)
	}()
	s.await("the call goes to sleep", asleep)
	OnLowMemory(nil)
	return w
}

func (s *suite) await(what string, event chan struct{}) {
	timer := time.NewTimer(suitePatience)
	defer timer.Stop()
	select {
	case <-event:
	case <-timer.C:
		s.that(what, false)
	}
}

func (s *suite) askForever(t Task) (Buf, error) { return s.ask(t, Forever) }

// served waits for w to wake with memory.
func (s *suite) served(w *suiteSleeper) Buf {
	s.await("the sleeper wakes", w.done)
	s.ok("the sleeper's call", w.err)
	return s.marked(w.task, w.buf)
}

func (s *suite) waitingCases(group string) {
	s.runCase(group, "wait_times_out", (*suite).waitTimesOut)
	s.runCase(group, "most_urgent_first", (*suite).mostUrgentIsServedFirst)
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

func (s *suite) waitTimesOut() {
	const wait = 10
	bufs, _ := s.exhaust(System)
	start := time.Now()
	w := s.sleeper(s.task(0), func(t Task) (Buf, error) { return s.ask(t, wait) })
	s.await("the wait ends", w.done)
	s.that("it lasted as long as was asked", time.Since(start) >= wait*time.Millisecond)
	s.returns("a wait that ran out", w.err, ErrTimeout)
	s.that("a refusal comes with the zero Buf", w.buf == 0)
	if hasStats {
		stats := s.snapshot()
		if hasHeap {
			s.equal("Waits", stats.heap.Waits, 1)
			s.equal("Refused", stats.heap.Refused, 2)
		}
		s.that("the pool counts them too", s.pool == nil || stats.pool.Waits == 1 && stats.pool.Refused == 2)
	}
	s.freeAll(System, bufs)
	s.whole()
}

func (s *suite) mostUrgentIsServedFirst() {
	priorities := []uint8{1, 200, 200, 2}[:min(4, suiteTasks)]
	bufs, _ := s.exhaust(System)
	sleepers := make([]*suiteSleeper, len(priorities))
	for i, priority := range priorities {
		sleepers[i] = s.sleeper(s.task(priority), s.askForever)
	}
	s.ok("Check", Check())
	holder, b := System, bufs[0]
	for _, next := range []int{1, 2, 3, 0} {
		if next >= len(sleepers) {
			continue
		}
		s.free(holder, b)
		s.returns("a newcomer's request", suiteErr(s.ask(System, NoWait)), ErrNoMemory)
		if s.pool != nil {
			s.returns("a newcomer's TryGet", suiteErr(System.TryGet(s.pool.pool)), ErrNoMemory)
		}
		s.returns("a second Free", holder.Free(b), ErrStale)
		holder, b = sleepers[next].task, s.served(sleepers[next])
	}
	s.free(holder, b)
	s.freeAll(System, bufs[1:])
	s.whole()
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
