//mmgen:file hasGoroutines

package mem

import "context"

// GetContext is Get, for as long as ctx lasts. It returns a buffer or an error, never
// both. The error is ctx's if that ends first, or has ended already.
// {onBoard} Under TinyGo a sleeper looks at ctx every 10 ms.
// Not for interrupt handlers.
func (t Task) GetContext(ctx context.Context, p Pool) (Buf, error) {
	if err := ctx.Err(); err != nil {
		return 0, err
	}
	s := enterQuickly()
	if !t.canTake(p) {
		b, err := t.obtain(s, wantOf(p), patience{Forever, ctx}, t.mayAsk(p))
		return b, contextError(ctx, err)
	}
	b := poolIndex(p).take(t.slot()).buf()
	leaveQuickly(s)
	return b, nil
}

func contextError(ctx context.Context, err error) error {
	if err == ErrTimeout { //nolint:errorlint // the manager wraps nothing
		return ctx.Err()
	}
	return err
}
