// A program that uses all of the port and no manager. Each line it prints is one result.
package main

import (
	"device/s3c2800"
	"os"
	"runtime"
	"runtime/interrupt"
	"runtime/volatile"
	"time"
)

var (
	initialised = [4]int{1, 2, 3, 4}
	cleared     [64]uint32
	garbage     []byte

	fired volatile.Register32
	woken = make(chan uint32, 1)
)

func main() {
	variables()
	goroutines()
	println("recovered:", recovered())
	collector()
	clock()
	if s3c2800.UART0.UTRSTAT.Get() != 0 { // not QEMU's plain RAM
		interrupts()
	}
	os.Exit(7)
}

func variables() {
	sum := 0
	for i := range cleared {
		sum += int(volatile.LoadUint32(&cleared[i])) + initialised[i%4]
		initialised[i%4]++
	}
	println("variables:", sum)
}

func goroutines() {
	order := make(chan int)
	for _, ms := range []int{30, 10, 20} {
		go func() {
			time.Sleep(time.Duration(ms) * time.Millisecond)
			order <- ms
		}()
	}
	println("woke in order:", <-order, <-order, <-order)
}

//go:noinline
func fail(n int) { panic(n) }

func recovered() (n int) {
	defer func() { n += recover().(int) }()
	n = 40
	fail(2)
	return 0
}

// collector allocates more than the Go heap holds, with a list alive on the stack.
func collector() {
	type node struct {
		next  *node
		value int
	}
	var list *node
	for i := range 100 {
		list = &node{list, i}
		garbage = make([]byte, 4000)
	}
	runtime.GC()
	sum := 0
	for ; list != nil; list = list.next {
		sum += list.value
	}
	println("survived collection:", sum)
}

func clock() {
	start := time.Now()
	time.Sleep(50 * time.Millisecond)
	slept := time.Since(start)
	println("slept 50 ms:", slept >= 50*time.Millisecond && slept < 52*time.Millisecond)

	steady := true
	for last, end := slept, slept+3*time.Millisecond; last < end; {
		now := time.Since(start)
		steady = steady && now >= last
		last = now
	}
	println("clock is steady:", steady)
}

func onTimer(interrupt.Interrupt) {
	fired.Set(fired.Get() + 1)
	if interrupt.In() {
		select {
		case woken <- fired.Get():
		default:
		}
	}
}

func interrupts() {
	interrupt.New(s3c2800.IRQTimer1, onTimer).Enable()
	s3c2800.Timer1.Start(s3c2800.TimerHz / 10_000)
	println("woken by interrupts:", <-woken < <-woken)

	outer := interrupt.Disable()
	before := fired.Get()
	interrupt.Restore(interrupt.Disable())
	for !s3c2800.Interrupts.SRCPND.HasBits(1 << s3c2800.IRQTimer1) {
	}
	during := fired.Get()
	interrupt.Restore(outer)
	println("while masked:", during-before, "after:", fired.Get()-before)

	// A wake-up must cut short the scheduler's wait for a distant timer.
	<-woken
	start := time.Now()
	select {
	case <-woken:
	case <-time.After(time.Second):
	}
	println("woken at once:", time.Since(start) < 200*time.Microsecond)
}
