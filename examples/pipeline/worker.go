package main

import (
	"errors"
	"sync/atomic"

	"github.com/mmgen/mmgen/examples/pipeline/mem"
)

// patience is how many of the sensor's ticks a worker may spend on one frame.
const patience = 10

// A job deals with one frame. It must release the buffer, or send it on.
type job func(mem.Task, mem.Buf, frame) error

// A worker does a job for each frame of a queue. It gets a new task at each start,
// but it keeps its goroutine, since making one would allocate.
type worker struct {
	name  string
	queue mem.Queue
	job   job
	clock *sensor

	task      mem.Task
	started   chan mem.Task
	stopped   chan error
	busySince atomic.Uint32 // the tick at which it got its frame, or zero if it has none
}

func newWorker(name string, queue mem.Queue, j job, clock *sensor) *worker {
	w := &worker{name: name, queue: queue, job: j, clock: clock, started: make(chan mem.Task), stopped: make(chan error)}
	go func() {
		for task := range w.started {
			w.stopped <- w.work(task)
		}
	}()
	w.start()
	return w
}

func (w *worker) start() {
	task, err := mem.NewTask(1)
	check(err)
	check(task.SetName(w.name))
	w.task = task
	w.started <- task
}

// work returns once task has been canceled.
func (w *worker) work(task mem.Task) error {
	for {
		buf, data, err := task.Receive(w.queue, mem.Forever)
		if err != nil {
			return err
		}
		w.busySince.Store(w.clock.ticks.Load())
		err = w.job(task, buf, data)
		w.busySince.Store(0)
		if err != nil {
			return err
		}
	}
}

func (w *worker) isStuck() bool {
	since := w.busySince.Load()
	return since != 0 && w.clock.ticks.Load()-since > patience
}

// stop is the safe way to end a task from outside. An Exit alone would give
// the worker's frame to the sensor, while the worker might still be using it.
func (w *worker) stop() {
	check(w.task.Cancel())
	err := <-w.stopped
	if !errors.Is(err, mem.ErrCanceled) {
		panic(err)
	}
	check(w.task.Exit())
	mem.Collect() // The sensor's handler cannot collect what the task may have left.
}

func (w *worker) close() {
	w.stop()
	close(w.started)
}
