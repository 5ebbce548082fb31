//go:build s3c2800

// Irq fills buffers in a timer's interrupt handler and sends them to tasks, which keep
// each for a while and so leave the pool full of holes. Between bursts another task asks
// for a block that fits only once those holes are closed. Every byte is checked.
//
// It starts by showing that a handler cannot have what an ended task left, until a task collects that.
//
//	make irq
package main

import (
	"device/s3c2800"
	"runtime"
	"runtime/interrupt"
	"runtime/volatile"
	"time"

	"github.com/mmgen/mmgen/examples/irq/mem"
)

const (
	samples     = 4000
	sampleHz    = 20_000
	reportBytes = 10 << 10
)

// A sample starts with its number, in two bytes. Its other bytes follow from that.
type sample struct {
	buffer mem.Buf
	number uint32
}

func numberOf(data []byte) uint32 { return uint32(data[0]) | uint32(data[1]-1)<<8 }

func (s sample) byteAt(i int) byte { return byte(s.number>>(i%2*8)) + byte(i) }

var (
	// The handler writes these.
	produced, dropped, midCompaction volatile.Register32

	compacting volatile.Register32
)

// onTimer uses only calls that are safe in an interrupt, as the task System.
func onTimer(interrupt.Interrupt) {
	buffer, data, err := mem.System.TryTake(mem.PoolSample)
	if err != nil {
		dropped.Set(dropped.Get() + 1)
		return
	}
	s := sample{buffer, produced.Get()}
	for i := range data {
		data[i] = s.byteAt(i)
	}
	check(mem.System.TrySend(mem.QueueSamples, buffer, len(data))) // The queue has room for the whole pool.

	midCompaction.Set(midCompaction.Get() + compacting.Get())
	produced.Set(s.number + 1)
	if produced.Get() == samples {
		s3c2800.Timer1.Stop()
	}
}

// hoard takes the whole pool, and frees nothing.
func hoard(t mem.Task) error {
	for range mem.PoolSample.Stats().Count {
		_, err := t.Get(mem.PoolSample, mem.NoWait)
		check(err)
	}
	return nil
}

// A consumer keeps samples in a table, where a new one evicts some other.
type consumer struct {
	task     mem.Task
	kept     [24]sample
	verified int
}

// consume returns once c's task has been canceled.
func (c *consumer) consume() {
	for {
		buffer, data, err := c.task.Receive(mem.QueueSamples, mem.Forever)
		if err == mem.ErrCanceled {
			c.releaseFrom(0)
			return
		}
		check(err)
		s := sample{buffer, numberOf(data)}
		check(c.task.Unpin(buffer)) // so that it may move while it is kept
		c.keep(s)
		runtime.Gosched() // TinyGo does not preempt, and the consumers' samples should mingle.
	}
}

// keep uses the whole table during a burst, and only a part of it between two.
func (c *consumer) keep(s sample) {
	room := uint32(len(c.kept))
	if inBurst := s.number/250%2 == 0; !inBurst {
		room = 6
		c.releaseFrom(room)
	}
	slot := &c.kept[s.number*2654435761>>16%room]
	c.release(slot)
	*slot = s
}

func (c *consumer) releaseFrom(first uint32) {
	for i := range c.kept[first:] {
		c.release(&c.kept[first:][i])
	}
}

func (c *consumer) release(s *sample) {
	if s.buffer == 0 {
		return
	}
	data, err := c.task.Pin(s.buffer)
	check(err)
	for i, b := range data {
		if b != s.byteAt(i) {
			panic("a sample changed")
		}
	}
	check(c.task.Release(s.buffer))
	s.buffer = 0
	c.verified++
}

// report sleeps until the heap has room for a large block, again and again.
func report(made *int) func(mem.Task) error {
	return func(t mem.Task) error {
		for produced.Get() < samples {
			block, err := t.Alloc(reportBytes, mem.WaitFor(time.Second))
			check(err)
			check(t.Free(block))
			*made++
			time.Sleep(10 * time.Millisecond)
		}
		return nil
	}
}

func main() {
	mem.Init()
	check(mem.Run(1, hoard))
	interrupt.New(s3c2800.IRQTimer1, onTimer).Enable()
	s3c2800.Timer1.Start(s3c2800.TimerHz / sampleHz)

	// A handler never collects, so it is refused although the pool's buffers are all garbage.
	time.Sleep(time.Millisecond)
	refused, served := dropped.Get(), produced.Get()
	collected := mem.Collect()

	var consumers [3]consumer
	stopped := make(chan struct{})
	for i := range consumers {
		c := &consumers[i]
		var err error
		c.task, err = mem.NewTask(2)
		check(err)
		go func() {
			c.consume()
			stopped <- struct{}{}
		}()
	}
	reports := 0
	go mem.Run(1, report(&reports))

	// This is the idle task. It collects and compacts, one bounded step at a time.
	for produced.Get() < samples || mem.QueueSamples.Stats().Length > 0 {
		compacting.Set(1)
		mem.Step()
		compacting.Set(0)
		runtime.Gosched()
	}

	verified := 0
	for i := range consumers {
		c := &consumers[i]
		check(c.task.Cancel())
		<-stopped
		check(c.task.Exit())
		verified += c.verified
	}
	check(mem.Check())
	println("interrupts before Collect:", refused, "refused,", served, "served")
	println("buffers collected:", collected)
	println("samples verified:", verified, "of", samples)
	println("later interrupts that found no buffer:", dropped.Get()-refused)
	println("interrupts during a Step:", midCompaction.Get())
	println("buffers moved:", mem.PoolSample.Stats().Moves)
	println("large blocks served:", reports)
}

func check(err error) {
	if err != nil {
		panic(err)
	}
}
