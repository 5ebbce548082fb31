//mmgen:file hasTasks && hasGoroutines

package suite

import "context"

func (s *suite) askUnder(ctx context.Context, t Task) (Buf, error) {
	if hasStatic || s.pool != nil {
		return t.GetContext(ctx, s.pool.pool)
	}
	return t.AllocContext(ctx, s.size())
}

func (s *suite) contextEndsWait() {
	s.exhaust(System) //nolint:errcheck // any refusal will do
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	w := s.sleeper(s.task(0), func(t Task) (Buf, error) { return s.askUnder(ctx, t) })
	cancel()
	s.await("the wait ends with its context", w.done)
	s.returns("a wait whose context has ended", suiteErr(w.buf, w.err), context.Canceled)
}

// contextCases are not among those of a board, whose firmware would then link package context.
func (s *suite) contextCases() {
	for i := range suitePools {
		s.pool = &suitePools[i]
		if hasStatic || s.pool.sure > 0 && s.canRunOut() {
			s.runCase(s.pool.name, "context_ends_a_wait", (*suite).contextEndsWait)
		}
		if hasTypes && s.pool.sure > 0 && s.pool.typed.take != nil {
			s.runCase(s.pool.name, "typed_take_with_context", (*suite).typedTakeWithContext)
		}
	}
	s.pool = nil
	if hasBlocks && s.canRunOut() {
		s.runCase("heap", "context_ends_a_wait", (*suite).contextEndsWait)
	}
}

//mmgen:if hasTypes
func (s *suite) typedTakeWithContext() {
	t := s.task(0)
	s.free(t, s.obtain(t))
	ctx, cancel := context.WithCancel(context.Background())
	b, data, err := s.pool.typed.takeContext(t, ctx)
	cancel()
	s.ok("a typed Take with a context", err)
	s.isZero(data)
	s.ok("Release", t.Release(b))
	b, data, err = s.pool.typed.takeContext(t, ctx)
	s.returns("a typed Take with an ended context", err, context.Canceled)
	s.that("a refusal comes with no Buf and no pointer", b == 0 && data == nil)
}
