// Pipeline is a small gateway. A sensor's interrupt handler sends frames to two workers, which
// forward each to a radio or to a modem. The modem is dead, so sooner or later a worker is stuck
// on it. The supervisor cancels that worker and starts it again, and every buffer comes back.
package main

import (
	"sync/atomic"
	"time"

	"github.com/mmgen/mmgen/examples/pipeline/mem"
)

//go:generate go run github.com/mmgen/mmgen/cmd/mmgen generate mem/mmgen.yaml

// A gateway counts what becomes of its frames.
type gateway struct {
	sensor    sensor
	delivered atomic.Int32 // by the radio
	abandoned atomic.Int32 // by a worker that was canceled
	stranded  int          // in the modem's queue at the end
	restarts  int
	leaked    atomic.Int32
}

// product is a global variable because an interrupt handler cannot be a closure.
var product gateway

func main() {
	g := &product
	g.run()
	println("frames sent:", g.sensor.sent.Load())
	println("frames delivered:", g.delivered.Load())
	println("frames abandoned:", g.abandoned.Load())
	println("frames stranded:", g.stranded)
	println("workers restarted:", g.restarts)
	println("buffers leaked:", g.leaked.Load())
	println("buffers in use:", mem.PoolFrame.Stats().InUse)
}

// run is the supervisor. It returns when the sensor has sent its last frame, and none is on its way.
func (g *gateway) run() {
	mem.Init()
	mem.OnLeak(func(mem.Leak) { g.leaked.Add(1) })
	radio := newWorker("radio", mem.QueueRadio, g.transmit, &g.sensor)
	forwarders := []*worker{
		newWorker("worker 1", mem.QueueRx, g.forward, &g.sensor),
		newWorker("worker 2", mem.QueueRx, g.forward, &g.sensor),
	}
	stopTimer := startTimer()

	for !g.finished() {
		time.Sleep(time.Millisecond)
		for _, w := range forwarders {
			if w.isStuck() {
				w.stop()
				w.start()
				g.restarts++
			}
		}
	}

	stopTimer()
	for _, w := range forwarders {
		w.close()
	}
	radio.close()
	g.stranded = mem.QueueModem.Drain()
	check(mem.Check())
}

func (g *gateway) finished() bool {
	return int(g.delivered.Load()+g.abandoned.Load())+mem.QueueModem.Stats().Length == frameCount
}

// forward passes a frame on to its link, and waits for as long as that link's queue is full.
func (g *gateway) forward(task mem.Task, buf mem.Buf, f frame) error {
	link := mem.QueueRadio
	if f.isForModem() {
		link = mem.QueueModem
	}
	err := task.Send(link, buf, len(f), mem.Forever)
	if err != nil {
		// After a Send that failed, the frame is still this task's.
		check(task.Release(buf))
		g.abandoned.Add(1)
	}
	return err
}

// transmit stands for the radio's driver.
func (g *gateway) transmit(task mem.Task, buf mem.Buf, f frame) error {
	if !f.isIntact() {
		panic("a frame has changed on its way")
	}
	g.delivered.Add(1)
	return task.Release(buf)
}

func check(err error) {
	if err != nil {
		panic(err)
	}
}
