//mmgen:file hasTypes && hasGoroutines

package suite

import "context"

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
