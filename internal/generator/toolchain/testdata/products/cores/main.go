// Loads the manager from every core and from an interrupt handler.
package main

import (
	"device/riscv"
	"runtime"
	"sync"
	"sync/atomic"
	"time"

	"example.com/mem"
)

const workers, lives, callsInALife = 8, 60, 40

var (
	arrived, harts, served, inHandler, killed atomic.Uint32
	done                                      atomic.Bool
	tasks                                     [workers]atomic.Uint32
	awaited                                   mem.Buf
)

func must(ok bool, what string) {
	if !ok {
		panic(what)
	}
}

func fill(data []byte, b mem.Buf) {
	for i := range data {
		data[i] = byte(b) + byte(b>>32) + byte(i)
	}
}

func verify(data []byte, b mem.Buf) {
	for i := range data {
		must(data[i] == byte(b)+byte(b>>32)+byte(i), "bytes changed")
	}
}

func onAlarm() (again bool) {
	if b := awaited; b != 0 {
		awaited = 0
		must(mem.System.Free(b) == nil, "Free in a handler")
		return false
	}
	if b, data, err := mem.System.TryTake(mem.PoolSmall); err == nil {
		fill(data, b)
		verify(data, b)
		must(mem.System.Release(b) == nil, "Release in a handler")
		inHandler.Add(1)
	}
	return !done.Load()
}

// This board's runtime sleeps to its deadline whatever a handler does, as an nRF's does.
func wakeFromHandler() {
	const patience = 20 * time.Second
	awaited, _ = mem.System.TryGet(mem.PoolSignal)
	start := time.Now()
	listen()
	setAlarm(50_000_000)
	b, err := mem.System.Get(mem.PoolSignal, mem.WaitFor(patience))
	must(err == nil && time.Since(start) < patience/2, "woken by a handler")
	must(mem.System.Free(b) == nil, "Free")
}

type random uint32

func (r *random) below(n int) int {
	*r = *r*1664525 + 1013904223
	return int(*r>>16) % n
}

// live works until t is killed or has had its turn, and leaves what it holds.
func live(t mem.Task, r *random) (err error) {
	var held [3]mem.Buf
	for range callsInALife {
		listen()
		harts.Or(1 << riscv.MHARTID.Get())
		b := &held[r.below(len(held))]
		switch wait := mem.Wait(r.below(4)); {
		case *b != 0:
			if err = t.With(*b, func(data []byte) { verify(data, *b) }); err == nil {
				err = t.Free(*b)
			}
			*b = 0
		case r.below(2) == 0:
			*b, err = t.Get(mem.PoolSmall, wait)
		default:
			*b, err = t.Alloc(1+r.below(900), wait)
		}
		if *b != 0 {
			served.Add(1)
			err = t.With(*b, func(data []byte) { fill(data, *b) })
		}
		if err != nil && err != mem.ErrNoMemory && err != mem.ErrTimeout {
			return err
		}
		if r.below(4) == 0 {
			runtime.Gosched()
		}
	}
	return nil
}

func work(self int) {
	// Goroutines are cooperative, so none gets past this until every core has one.
	for arrived.Add(1); arrived.Load() < uint32(runtime.NumCPU()); {
	}
	r := random(self)
	for range lives {
		t, err := mem.NewTask(uint8(r.below(3)))
		must(err == nil, "NewTask")
		tasks[self].Store(uint32(t))
		if err := live(t, &r); err != nil {
			must(err == mem.ErrTask, err.Error())
			killed.Add(1)
		}
		t.Exit()
		if r.below(4) == 0 {
			mem.Task(tasks[r.below(workers)].Load()).Exit()
		}
		must(mem.Check() == nil, "Check under load")
	}
}

func main() {
	mem.Init()
	wakeFromHandler()
	mem.Reclaim()
	idle := mem.HeapStats().Free

	var all sync.WaitGroup
	setAlarm(0)
	for self := range workers {
		all.Add(1)
		go func() {
			work(self)
			all.Done()
		}()
	}
	all.Wait()
	done.Store(true)
	time.Sleep(100 * time.Millisecond) // for the last alarm

	mem.Reclaim()
	stats := mem.HeapStats()
	must(mem.Check() == nil && stats.Free == idle && stats.Blocks == 0, "all memory is back")
	println("harts", harts.Load(), "served", served.Load(), "handled", inHandler.Load(), "killed", killed.Load(),
		"waits", stats.Waits, "moves", stats.Moves, "leaks", stats.Leaks)
}
