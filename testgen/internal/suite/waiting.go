//mmgen:file hasTasks && hasSleep

package suite

import "time"

// suitePatience is how long a case waits for what should happen at once. No
// case depends on how fast the machine is.
const suitePatience = 10 * time.Second

// A suiteSleeper is a goroutine in a call that waits.
type suiteSleeper struct {
	task Task
	buf  Buf
	err  error
	done chan struct{}
}

func (s *suite) start(t Task, call func(Task) (Buf, error)) *suiteSleeper {
	w := &suiteSleeper{task: t, done: make(chan struct{})}
	go func() {
		w.buf, w.err = call(t)
		close(w.done)
	}()
	return w
}

// sleeper starts a request, and returns once it sleeps. The low-memory hook tells when that is.
func (s *suite) sleeper(t Task, call func(Task) (Buf, error)) *suiteSleeper {
	asleep := make(chan struct{}, 1)
	OnLowMemory(func(Task, int) { asleep <- struct{}{} })
	w := s.start(t, call)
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

func (s *suite) waitTimesOut() {
	const wait = 10
	bufs, _ := s.exhaust(System)
	start := time.Now()
	w := s.sleeper(s.task(0), func(t Task) (Buf, error) { return s.ask(t, wait) })
	s.await("the wait ends", w.done)
	s.that("it lasted as long as was asked", time.Since(start) >= wait*time.Millisecond)
	s.returns("a wait that ran out", suiteErr(w.buf, w.err), ErrTimeout)
	if hasStats {
		if hasHeap {
			s.equal("Waits", HeapStats().Waits, 1)
			s.equal("Refused", HeapStats().Refused, 2)
		}
		pool := s.source().Stats()
		s.that("the pool counts the wait and both refusals", s.pool == nil || pool.Waits == 1 && pool.Refused == 2)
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
		if hasStatic || s.pool != nil {
			s.returns("a newcomer's TryGet", suiteErr(System.TryGet(s.pool.pool)), ErrNoMemory)
		}
		s.returns("a second Free", holder.Free(b), ErrStale)
		holder, b = sleepers[next].task, s.served(sleepers[next])
	}
	s.free(holder, b)
	s.freeAll(System, bufs[1:])
	s.whole()
}

func (s *suite) cancelEndsWait() {
	s.exhaust(System) //nolint:errcheck // any refusal will do
	w := s.sleeper(s.task(0), s.askForever)
	s.ok("Cancel", w.task.Cancel())
	s.await("the wait ends", w.done)
	s.returns("the call of a canceled task", suiteErr(w.buf, w.err), ErrCanceled)
}
