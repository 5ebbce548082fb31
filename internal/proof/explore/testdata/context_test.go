//mmgen:file hasGoroutines

package mem

import (
	"context"
	"testing"
)

// cancellable is the running thread's context. The tour chooses when it is cancelled.
type cancellable struct{ context.Context }

func (*cancellable) Err() error {
	if running.expired {
		return context.Canceled
	}
	return nil
}

var ownContext = &cancellable{}

// underContext makes a request's wait one that a context ends.
func underContext(plain func(Task, Wait) (Buf, error), ask func(Task) (Buf, error)) func(Task, Wait) (Buf, error) {
	return func(t Task, w Wait) (Buf, error) {
		if w == NoWait {
			return plain(t, w)
		}
		running.timing = true
		b, err := ask(t)
		expect(err != ErrTimeout, "a call under a context gave ErrTimeout")
		if err == context.Canceled {
			err = ErrTimeout
		}
		return b, err
	}
}

//mmgen:if hasHeap
func contextAllocator(name string, size int) *program {
	return asker(name, timed, size <= afterPack, underContext(
		func(t Task, w Wait) (Buf, error) { return t.Alloc(size, w) },
		func(t Task) (Buf, error) { return t.AllocContext(ownContext, size) }))
}

func TestContextIsCancelledAtEveryStep(t *testing.T) {
	get := onlyGetter("GetContext", timed, underContext(getSingle, func(t Task) (Buf, error) { return t.GetContext(ownContext, PoolSingle) }))
	play(t, get, killer)
	play(t, freeOnly, get)
	play(t, freeOnly, get, killer)
	play(t, exitOnly, getOnly, get)
	if hasHeap {
		packs, sleeps := contextAllocator("AllocContext_that_packs", afterPack), contextAllocator("AllocContext_that_needs_Unpin", afterUnpin)
		play(t, packs, killer)
		play(t, packs, touchHigh)
		play(t, sleeps, unpinPost)
		play(t, sleeps, unpinPost, killFirst)
		play(t, unpinPost, allocUnpin, sleeps)
		playLarge(t, contextAllocator("AllocContext_that_slides_it", afterLargeSlide), touchBlock)
	}
}
