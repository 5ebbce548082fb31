package main

import (
	"errors"
	"sync"
)

// A result is what became of one run.
type result struct {
	served, refused int // requests
	verified        int // bytes read back and found right
	abandoned       int // bytes that tasks held when they ended
	usage
}

// A round has three steps, and no task starts one before all have finished the last.
type round struct {
	got, lent, done sync.WaitGroup
}

func meet(step *sync.WaitGroup) {
	step.Done()
	step.Wait()
}

// run puts the load on a manager, one goroutine for each task.
func run(m manager) (result, error) {
	m.init()
	schedule := new([rounds]round)
	for i := range schedule {
		schedule[i].got.Add(tasks)
		schedule[i].lent.Add(tasks)
		schedule[i].done.Add(tasks)
	}
	load := drawLoad()
	workers := make([]worker, tasks)
	var running sync.WaitGroup
	running.Add(tasks)
	for i := range workers {
		w := &workers[i]
		w.manager, w.stamp = m, uint32(i)<<16
		if i%lenderEvery == 0 {
			w.borrower = &workers[(i+1)%tasks]
		}
		go func() {
			defer running.Done()
			w.work(&load[i], schedule)
		}()
	}
	running.Wait()

	var total result
	var err error
	total.usage, err = m.finish()
	afterRequest()
	for i := range workers {
		w := &workers[i]
		total.served += w.served
		total.refused += w.refused
		total.verified += w.verified
		total.abandoned += w.abandoned
		err = errors.Join(err, w.err)
	}
	return total, err
}

// afterRequest is where a build with tracing drains the manager's events.
var afterRequest = func() {}
