// Checks what only a board shows, and then runs the self-test.
package main

import (
	"device/s3c2800"
	"runtime"
	"runtime/interrupt"
	"time"

	"example.com/mem"
)

var early mem.Task

// TinyGo runs what it can of an init function while compiling. It must not do that
// to the manager, whose sections nobody loads.
func init() {
	mem.Init()
	early, _ = mem.NewTask(1)
}

func must(ok bool, what string) {
	if !ok {
		panic(what)
	}
}

func main() {
	must(mem.Check() == nil, "Init in an init function")
	var held []mem.Buf
	for {
		b, err := early.Get(mem.PoolFixed, mem.NoWait)
		if err != nil {
			break
		}
		held = append(held, b)
	}
	must(len(held) == 5, "a task made in an init function")

	timeouts()
	if s3c2800.UART0.UTRSTAT.Get() != 0 { // not QEMU's plain RAM
		wakeFromInterrupt(held[0])
	}
	mem.SelfTest()
}

func allocations() uint64 {
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return stats.Mallocs
}

// timeouts has several tasks share the one alarm, asking in an order that is not that of their deadlines.
func timeouts() {
	waits := []mem.Wait{30, 10, 40, 20}
	done := make(chan mem.Wait, len(waits))
	for _, w := range waits {
		go mem.Run(1, func(t mem.Task) error {
			time.Sleep(time.Millisecond)
			start := time.Now()
			_, err := t.Get(mem.PoolFixed, w)
			late := time.Since(start) - time.Duration(w)*time.Millisecond
			must(err == mem.ErrTimeout && late >= 0 && late < 2*time.Millisecond, "a timeout on time")
			done <- w
			return nil
		})
	}
	runtime.Gosched()
	before := allocations()
	must(<-done == 10 && <-done == 20 && <-done == 30 && <-done == 40, "timeouts in order")
	must(allocations() == before, "timed waits without allocating")
	println("ok timeouts")
}

var toFree mem.Buf

func onTimer(interrupt.Interrupt) {
	s3c2800.Timer1.Stop()
	if toFree != 0 { // a short period may have ended again before the Stop
		must(mem.System.Free(toFree) == nil, "Free in an interrupt")
		toFree = 0
	}
}

// wakeFromInterrupt frees a buffer ever later, so that the interrupt lands before, all
// through and after the task's falling asleep. One that polled would wake a tick late.
func wakeFromInterrupt(b mem.Buf) {
	interrupt.New(s3c2800.IRQTimer1, onTimer).Enable()
	for _, w := range []mem.Wait{mem.Forever, 1000} {
		for counts := uint32(1); counts < 500; counts++ {
			must(early.Give(b, mem.System) == nil, "Give")
			toFree = b
			start := time.Now()
			s3c2800.Timer1.Start(counts)
			var err error
			b, err = early.Get(mem.PoolFixed, w)
			must(err == nil && time.Since(start) < 200*time.Microsecond, "woken at once")
		}
	}
	println("ok woken from an interrupt")
}
