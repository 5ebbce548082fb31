//mmgen:file hasGoroutines

package mem

import "context"

// GetContext is Get for as long as ctx lasts. It returns a buffer or an error, never both.
// The error is ctx's if ctx ends first, or has ended already.
// {onBoard} Under TinyGo a sleeper looks at ctx every 10 ms.
// Not for interrupt handlers.
func (t Task) GetContext(ctx context.Context, p Pool) (Buf, error) {
	if ctx.Err() != nil {
		return 0, ctx.Err()
	}
	s := enterQuickly()
	if !t.canTakeQuickly(p) {
		leaveQuickly(s)
		c := t.newCallUnder(ctx)
		b, err := c.get(p)
		return b, contextError(ctx, err)
	}
	b := poolIndex(p).take(t.slot()).buf()
	leaveQuickly(s)
	return b, nil
}

// usesContext is set by the first call that has a context. In a program that has none
// it never changes, so the compiler drops all the code that tests it.
var usesContext bool

func (t Task) newCallUnder(ctx context.Context) call {
	s := lock()
	if !usesContext {
		usesContext = true // It is written only once, because hasContext reads it without the lock.
	}
	unlock(s)
	return call{task: t, wait: Forever, ctx: ctx}
}

// hasContext reports whether a context takes the place of c's deadline.
func (c *call) hasContext() bool { return c.ctx != nil && usesContext }

// contextError turns the end of a wait into ctx's own error.
func contextError(ctx context.Context, err error) error {
	// To compare two errors, TinyGo would call a recursive function, whose stack has no bound.
	code, _ := err.(errorCode) //nolint:errorlint // the manager wraps nothing
	if code == ErrTimeout {
		return ctx.Err()
	}
	return err
}
