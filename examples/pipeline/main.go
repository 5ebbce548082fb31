// Pipeline passes typed frames from a producer to two consumers, which log them in
// blocks that grow. A context stops all three, and every byte comes back.
package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/mmgen/mmgen/examples/pipeline/mem"
)

//go:generate go run github.com/mmgen/mmgen/cmd/mmgen generate mem/mmgen.yaml

func main() {
	mem.Init()
	var p pipeline
	if err := p.run(context.Background(), 200); err != nil {
		panic(err)
	}
	mem.Reclaim()
	heap := mem.HeapStats()
	fmt.Println("frames sent:", p.sent.Load())
	fmt.Println("frames logged:", p.logged.Load())
	fmt.Println("frames stranded:", p.stranded.Load())
	fmt.Println("buffers leaked:", p.leaked.Load())
	fmt.Println("bytes in use:", heap.Size-heap.Free)
}

type pipeline struct {
	frames                         queue
	sent, logged, stranded, leaked atomic.Int32
}

// run stops every stage when ctx ends, when one fails, or when the last frame has been logged.
func (p *pipeline) run(ctx context.Context, last uint32) (err error) {
	if p.frames, err = newQueue(4); err != nil {
		return err
	}
	mem.OnLeak(func(leak mem.Leak) {
		if leak.Task == p.frames.holder {
			p.stranded.Add(1)
		} else {
			p.leaked.Add(1)
		}
	})
	ctx, stop := context.WithCancel(ctx)
	defer stop()

	produce := func(task mem.Task) error { return p.produce(ctx, task) }
	consume := func(task mem.Task) error { return p.consume(ctx, task, last) }
	var stages sync.WaitGroup
	var errs [3]error
	for i, stage := range [...]func(mem.Task) error{produce, consume, consume} {
		stages.Go(func() {
			defer stop()
			if err := mem.Run(1, stage); !errors.Is(err, context.Canceled) {
				errs[i] = err
			}
		})
	}
	stages.Wait()
	return errors.Join(append(errs[:], p.frames.close())...)
}

func (p *pipeline) produce(ctx context.Context, task mem.Task) error {
	for number := uint32(1); ; number++ {
		buf, frame, err := task.TakeFrameContext(ctx)
		if err != nil {
			return err
		}
		frame.Number = number
		for i := range frame.Samples {
			frame.Samples[i] = int16(number) + int16(i)
		}
		if err := task.Unpin(buf); err != nil { // from here on, frame may move
			return err
		}
		p.sent.Add(1)
		if err := p.frames.send(ctx, task, buf); err != nil {
			return err
		}
	}
}

func (p *pipeline) consume(ctx context.Context, task mem.Task, last uint32) error {
	block, err := task.AllocContext(ctx, 64)
	if err != nil {
		return err
	}
	log := &buffer{task: task, block: block}
	defer log.Close()

	for number := uint32(0); number < last && err == nil; {
		number, err = p.logFrame(ctx, task, log)
	}
	// A product would send the log somewhere.
	if err := log.With(func(text []byte) { p.logged.Add(int32(bytes.Count(text, []byte("\n")))) }); err != nil {
		return err
	}
	return err
}

// logFrame waits for a frame, logs it, and returns its number.
func (p *pipeline) logFrame(ctx context.Context, task mem.Task, log *buffer) (uint32, error) {
	buf, err := p.frames.receive(ctx, task)
	if err != nil {
		return 0, err
	}
	frame, err := task.PinFrame(buf)
	if err != nil {
		return 0, err
	}
	number, peak := frame.Number, slices.Max(frame.Samples[:])
	if err := task.Release(buf); err != nil {
		return 0, err
	}
	_, err = fmt.Fprintf(log, "frame %d: peak %d\n", number, peak)
	return number, err
}
