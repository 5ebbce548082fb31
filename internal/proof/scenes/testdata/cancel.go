//mmgen:file hasTasks

package suite

import "context"

// Each task in turn is canceled and ended. No other task is refused, nor is the next in its slot.
func (s *suite) cancelIsForOneTask() {
	var tasks [min(suiteTasks, 20)]Task
	for i := range tasks {
		tasks[i] = s.task(0)
	}
	isCanceled := func(t Task) bool {
		b, err := t.TryGet(1)
		if hasHeap && !hasPools {
			b, err = t.Alloc(1, NoWait)
		}
		_ = t.Free(b) // if there was room for it
		return suiteIs(err, ErrCanceled)
	}
	for i, t := range tasks {
		for range 2 {
			s.ok("Cancel", t.Cancel())
		}
		for _, other := range tasks {
			s.that("only the canceled task is refused", isCanceled(other) == (other == t))
		}
		s.ok("Exit", t.Exit())
		tasks[i] = s.task(0)
	}
	s.returns("Cancel of System", System.Cancel(), ErrLimit)
	s.that("System is not refused", !isCanceled(System))
}

func (s *suite) canceledTaskMayTidyUp() {
	t := s.task(0)
	b := s.obtain(System)
	s.ok("Cancel", t.Cancel())
	s.ok("Give to a canceled task", System.Give(b, t))
	s.ok("With", t.With(b, func(data []byte) { s.hasPattern(data, suiteSeed(b)) }))
	if hasStatic || s.pool != nil {
		s.returns("TryGet", suiteErr(t.TryGet(s.pool.pool)), ErrCanceled)
		s.returns("Take", suiteTakeErr(t.Take(s.pool.pool, Forever)), ErrCanceled)
		s.returns("TryTake", suiteTakeErr(t.TryTake(s.pool.pool)), ErrCanceled)
	} else if hasBlocks {
		s.returns("AllocAligned", suiteErr(t.AllocAligned(1, 8, Forever)), ErrCanceled)
		s.ok("Resize that shrinks", t.Resize(b, 1, NoWait))
		s.returns("Resize that grows", t.Resize(b, 64, Forever), ErrCanceled)
	}
	s.ok("Give by a canceled task", t.Give(b, System))
	s.ok("Free", System.Free(b))
	s.whole()
}

// A task sleeps in two calls, with another task's between them and behind them.
//
//mmgen:if hasSleep
func (s *suite) cancelEndsEveryCall() {
	s.inKernel(func(c *suiteKernel) {
		bufs, _ := c.exhaust(System)
		t, other := c.task(1), c.task(0)
		first, between, last := c.sleeps(c.spawn(t, 1, c.askForever)), c.sleeps(c.spawn(other, 0, c.askForever)), c.sleeps(c.spawn(t, 1, c.askForever))
		c.ok("Cancel", t.Cancel())
		c.settle(0)
		c.returns("the first call", suiteErr(first.buf, first.err), ErrCanceled)
		c.returns("the last call", suiteErr(last.buf, last.err), ErrCanceled)
		c.that("the other task sleeps on", between.asleep())
		c.free(System, bufs[0])
		c.isServed(between)
	})
}

// sleepsUnderContext makes a call of t's that sleeps on the pool, and returns a function that ends its context and lets it return.
//
//mmgen:if hasGoroutines
func (c *suiteKernel) sleepsUnderContext(t Task) (end func() *suiteThread) {
	ctx, cancel := context.WithCancel(context.Background())
	w := c.sleeps(c.spawn(t, 1, func(t Task) (Buf, error) { return t.GetContext(ctx, c.pool.pool) }))
	return func() *suiteThread {
		cancel()
		w.cancelled = true
		c.run(w)
		c.that("the call returns", w.done)
		return w
	}
}

// The task's latest call has returned, so Cancel must go through the records to find the earlier one.
//
//mmgen:if hasGoroutines
func (s *suite) cancelFindsAnEarlierCall() {
	s.inKernel(func(c *suiteKernel) {
		c.exhaust(System)
		t := c.task(1)
		earlier := c.sleeps(c.spawn(t, 1, c.askForever))
		c.sleepsUnderContext(t)()
		c.ok("Cancel", t.Cancel())
		c.settle(0)
		c.that("the earlier call returns", earlier.done)
		c.returns("the earlier call", earlier.err, ErrCanceled)
	})
}

// Exit has ended the task and dismissed one of its calls. The other wakes by itself before Exit comes to it.
//
//mmgen:if hasGoroutines
func (s *suite) callWakesInMidExit() {
	s.inKernel(func(c *suiteKernel) {
		c.exhaust(System)
		t := c.task(1)
		end := c.sleepsUnderContext(t)
		c.sleeps(c.spawn(t, 1, c.askForever))
		c.step(c.spawn(System, 0, func(Task) (Buf, error) { return 0, t.Exit() }), 1)
		c.returns("the call that woke", end().err, ErrTask)
		c.ok("Check", Check())
		c.settle(0)
	})
}
