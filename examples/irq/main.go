//go:build s3c2800

// Irq fills buffers in a timer's interrupt handler and hands them to tasks, which keep
// each for a while and so leave the pool full of holes. Between bursts another task asks
// for a block that fits only once those holes are closed. Every byte is checked.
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

// A sample's bytes follow from its number.
type sample struct {
	buffer mem.Buf
	number uint32
}

func (s sample) byteAt(i int) byte { return byte(s.number>>(i%3*4)) + byte(i) }

type consumer struct {
	task  mem.Task
	inbox chan sample
}

var (
	consumers [3]consumer

	// The handler writes these.
	produced, dropped, midCompaction volatile.Register32

	compacting volatile.Register32
)

// onTimer uses only calls that are safe in an interrupt, as the task System.
func onTimer(interrupt.Interrupt) {
	number := produced.Get()
	to := &consumers[number%uint32(len(consumers))]
	buffer, data, err := mem.System.TryTake(mem.PoolSample)
	if err != nil {
		dropped.Set(dropped.Get() + 1)
		return
	}
	s := sample{buffer, number}
	for i := range data {
		data[i] = s.byteAt(i)
	}
	check(mem.System.Unpin(buffer)) // so that it may move while it is kept
	check(mem.System.Give(buffer, to.task))
	to.inbox <- s // never waits: the inbox has room for the whole pool

	midCompaction.Set(midCompaction.Get() + compacting.Get())
	if produced.Set(number + 1); number+1 == samples {
		s3c2800.Timer1.Stop()
	}
}

// consume keeps samples in a table where a new one evicts some other. The table
// is large during a burst, and small between two.
func (c consumer) consume(verified chan<- int) {
	var kept [24]sample
	count := 0
	release := func(s *sample) {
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
		count++
	}
	for s := range c.inbox {
		room := uint32(len(kept))
		if burst := s.number/250%2 == 0; !burst {
			room = 6
			for i := range kept[room:] {
				release(&kept[room:][i])
			}
		}
		slot := &kept[s.number*2654435761>>16%room]
		release(slot)
		*slot = s
	}
	for i := range kept {
		release(&kept[i])
	}
	check(c.task.Exit())
	verified <- count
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
	verified := make(chan int)
	for i := range consumers {
		task, err := mem.NewTask(2)
		check(err)
		consumers[i] = consumer{task, make(chan sample, 96)}
		go consumers[i].consume(verified)
	}
	reports := 0
	go mem.Run(1, report(&reports))

	interrupt.New(s3c2800.IRQTimer1, onTimer).Enable()
	s3c2800.Timer1.Start(s3c2800.TimerHz / sampleHz)

	// This is the idle task: it compacts, one bounded step at a time.
	for produced.Get() < samples {
		compacting.Set(1)
		mem.Step()
		compacting.Set(0)
		runtime.Gosched()
	}

	total := 0
	for _, c := range consumers {
		close(c.inbox)
		total += <-verified
	}
	check(mem.Check())
	println("samples verified:", total, "of", samples)
	println("interrupts that found no buffer:", dropped.Get())
	println("interrupts during a Step:", midCompaction.Get())
	println("buffers moved:", mem.PoolSample.Stats().Moves)
	println("large blocks served:", reports)
}

func check(err error) {
	if err != nil {
		panic(err)
	}
}
