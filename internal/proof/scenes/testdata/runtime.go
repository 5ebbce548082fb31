package suite

import (
	"runtime"
	"testing"
	"time"
)

// TestWaitsNeverAllocate takes the paths that the random calls leave out.
//
//mmgen:if hasHeap || hasSleep
func TestWaitsNeverAllocate(t *testing.T) {
	suiteOnHost().test(t, func(s *suite) {
		s.pool = nil
		if hasHeap {
			s.allocatesNothing("bad sizes", s.badSizesAreRefused)
		} else {
			s.pool = &suitePools[0]
		}
		if hasSleep && (hasBlocks || hasStatic) && s.canRunOut() {
			s.exhaust(System) //nolint:errcheck // any refusal will do
			s.allocatesNothing("a wait", func() { s.returns("a wait that ran out", suiteErr(s.ask(System, 1)), ErrTimeout) })
		}
	})
}

// TestRunAlwaysEndsItsTask leaves Run by a panic and by Goexit.
//
//mmgen:if hasTasks
func TestRunAlwaysEndsItsTask(t *testing.T) {
	suiteOnHost().test(t, func(s *suite) {
		for _, end := range []func(){runtime.Goexit, func() { panic("on purpose") }} {
			var task Task
			done := make(chan struct{})
			go func() {
				defer close(done)
				defer func() { _ = recover() }()
				_ = Run(0, func(t Task) error {
					task = t
					if hasGarbageFree {
						_, _ = t.TryGet(1) // whichever of these the spec has room for
					}
					if hasGarbageFree && hasHeap {
						_, _ = t.Alloc(1, NoWait)
					}
					end()
					return nil
				})
			}()
			<-done
			s.that("Run makes a task", task != 0)
			s.returns("Exit after Run", task.Exit(), ErrTask)
			s.whole()
		}
	})
}

// TestWithAlwaysUnpins leaves With by a panic.
//
//mmgen:if hasBlocks || hasStatic
func TestWithAlwaysUnpins(t *testing.T) {
	suiteOnHost().test(t, func(s *suite) {
		s.pool = nil
		if hasStatic {
			s.pool = &suitePools[0]
		}
		b := s.obtain(System)
		func() {
			defer func() { s.that("the panic goes on", recover() != nil) }()
			_ = System.With(b, func([]byte) { panic("on purpose") })
		}()
		s.free(System, b)
	})
}

// TestCheckNoticesWipedState writes over all of the bookkeeping.
func TestCheckNoticesWipedState(t *testing.T) {
	suiteOnHost().test(t, func(s *suite) {
		suiteBookkeeping(func(table []byte) { clear(table) })
		err := Check()
		s.isCorrupt(err)
		s.hasText(err, "corrupt")
		if hasTasks {
			s.hasText(err, "Init")
		}
		s.restart()
	})
}

// TestWaitFor rounds up, and never gives a wait without end.
//
//mmgen:if hasGoroutines
func TestWaitFor(t *testing.T) {
	for d, want := range map[time.Duration]Wait{-time.Second: NoWait, 0: NoWait, 1: 1, 5 * time.Millisecond: 5, 5*time.Millisecond + 1: 6, 1<<63 - 1: Forever - 1} {
		if got := WaitFor(d); got != want {
			t.Errorf("WaitFor(%v) is %d, want %d", d, got, want)
		}
	}
}

func (s *suite) errorsHaveTexts() {
	s.hasText(ErrNoMemory, "no memory")
	s.hasText(ErrTimeout, "timed out")
	s.hasText(ErrStale, "handle")
	s.hasText(ErrNotHolder, "holder")
	s.hasText(ErrPinned, ": pinned")
	s.hasText(ErrNotPinned, "not pinned")
	s.hasText(ErrTask, "task")
	s.hasText(ErrSize, "size")
	s.hasText(ErrLimit, "limit")
	s.hasText(ErrCorrupt, "corrupt")
	if hasTasks {
		s.hasText(ErrInit, "Init")
		s.hasText(ErrCanceled, "canceled")
	}
	if hasQueues {
		s.hasText(ErrFull, "full")
		s.hasText(ErrEmpty, "empty")
	}
	if hasTypes {
		s.hasText(ErrType, "type")
	}
	if hasQuotas {
		s.hasText(ErrQuota, "quota")
	}
}
