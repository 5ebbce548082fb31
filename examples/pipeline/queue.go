package main

import (
	"context"

	"github.com/mmgen/mmgen/examples/pipeline/mem"
)

// A queue is a channel of buffers. Each needs a holder on its way, since the sender
// may end and the receiver is not known yet. So a task stands for the channel.
type queue struct {
	holder mem.Task
	bufs   chan mem.Buf
}

func newQueue(length int) (queue, error) {
	holder, err := mem.NewTask(0)
	return queue{holder, make(chan mem.Buf, length)}, err
}

// send passes on an unpinned buffer. If ctx ends first, the buffer is stranded.
func (q queue) send(ctx context.Context, from mem.Task, buf mem.Buf) error {
	if err := from.Give(buf, q.holder); err != nil {
		return err
	}
	select {
	case q.bufs <- buf:
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}

func (q queue) receive(ctx context.Context, to mem.Task) (mem.Buf, error) {
	select {
	case buf := <-q.bufs:
		return buf, q.holder.Give(buf, to)
	case <-ctx.Done():
		return 0, ctx.Err()
	}
}

// close frees the stranded buffers, and reports each to mem.OnLeak.
func (q queue) close() error {
	defer mem.Collect()
	return q.holder.Exit()
}
