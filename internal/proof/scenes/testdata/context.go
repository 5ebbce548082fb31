//mmgen:file hasTasks && hasGoroutines

package suite

import "context"

func (s *suite) contextBoundsWait() {
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	t := s.task(0)
	ask := func(t Task) (Buf, error) { return s.askUnder(ctx, t) }
	for range 2 { // the first may have to build a chunk
		b, err := ask(t)
		s.ok("a request for which there is room", err)
		s.free(t, s.marked(t, b))
	}
	s.returns("a request by no task", suiteErr(ask(0)), ErrTask)

	bufs, _ := s.exhaust(System)
	w := s.sleeper(t, ask)
	s.free(System, bufs[0])
	b := s.served(w)
	both := [...]*suiteSleeper{s.sleeper(t, ask), s.sleeper(System, ask)}
	cancel()
	for _, w := range both {
		s.await("the wait ends with its context", w.done)
		s.returns("a wait that was cancelled", suiteErr(w.buf, w.err), context.Canceled)
	}
	s.free(t, b)
	s.returns("a request whose context has ended", suiteErr(ask(t)), context.Canceled)
}
