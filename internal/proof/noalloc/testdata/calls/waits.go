//go:build waits

package calls

import (
	"context"
	"time"

	"example.com/mem/mem"
)

var (
	ctx, _ = context.WithCancel(context.Background())
	brief  = mem.WaitFor(time.Millisecond)

	// soon takes a function for another goroutine to call a little later, which ends a wait.
	soon   = make(chan func())
	toFree mem.Buf
)

func init() {
	layerScenes.waits = waits
	go func() {
		for f := range soon {
			time.Sleep(2 * time.Millisecond)
			f()
		}
	}()
}

// awaitOther keeps the next Init from coming in the middle of the other goroutine's call.
func awaitOther() { soon <- func() {} }

func free() { must(mem.System.Free(toFree)) }

func waits(t mem.Task) {
	must(t.SetPriority(2))
	_, _, err := t.TakeReadingContext(ctx)
	must(err)

	first := get(t)
	toFree = get(mem.System)
	_, err = t.Get(mem.PoolFrame, brief)
	refused(err, mem.ErrTimeout)
	soon <- free
	second, err := t.GetContext(ctx, mem.PoolFrame)
	must(err)

	_, _, err = t.Receive(mem.QueueRx, brief)
	refused(err, mem.ErrTimeout)
	must(t.Give(first, mem.System))
	toFree = first
	soon <- func() { must(mem.System.TrySend(mem.QueueRx, toFree, 1)) }
	first, _, err = t.ReceiveContext(ctx, mem.QueueRx)
	must(err)

	must(t.TrySend(mem.QueueRx, first, 1))
	refused(t.Send(mem.QueueRx, second, 1, brief), mem.ErrTimeout)
	soon <- func() { mem.QueueRx.Drain() }
	must(t.SendContext(ctx, mem.QueueRx, second, 1))
	awaitOther()
}
