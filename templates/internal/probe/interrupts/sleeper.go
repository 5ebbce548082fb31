//mmgen:file hasGoroutines

package main

import (
	"errors"
	"runtime"
	"time"

	"github.com/mmgen/mmgen/templates/internal/mem"
)

// The sleeper is a goroutine that makes one request a trial, and waits for ever.
var nap struct {
	start  chan struct{}
	result result
	done   bool
}

func serveAsSleeper() {
	for range nap.start {
		nap.result = sleepersRequest.perform()
		nap.done = true
	}
}

func init() { nap.start = make(chan struct{}, 1) }

func startSleeper() {
	nap.done = false
	nap.start <- struct{}{}
	runtime.Gosched()
}

// letSleeperRun returns when the sleeper has nothing left to do.
func letSleeperRun() { time.Sleep(3 * time.Millisecond) }

func judgeSleeper(call op) {
	letSleeperRun()
	if sleepsOnQueue() {
		judgeSleeperOnQueue()
		return
	}
	if !nap.done && call.kind != opCancel {
		judgeStillAsleep(call)
		do(op{kind: opExit, task: sleeper})
		letSleeperRun()
	}
	switch {
	case !nap.done:
		fail("the sleeper slept through Cancel, or the end of its task")
	case call.kind == opCancel && errors.Is(nap.result.err, mem.ErrCanceled):
	case model.alive[sleeper]:
		must(nap.result.err)
		model.follow(sleepersRequest, nap.result)
		record(sleepersRequest, nap.result)
	case nap.result.err != nil && !errors.Is(nap.result.err, mem.ErrTask):
		fail("a sleeper whose task ended got another error")
	}
}

// judgeStillAsleep makes the sleeper's request again. If that serves anybody, a wake-up was lost.
func judgeStillAsleep(call op) {
	for i, o := range &trial.handler {
		if o.kind.tries() && o.size == sleepersRequest.size && trial.results[i].err == nil && call.kind != opSleep {
			fail("the handler took what the sleeper was owed")
		}
	}
	again := sleepersRequest
	again.task, again.wait = system, mem.NoWait
	served := again.perform().err == nil
	if letSleeperRun(); served || nap.done {
		fail("the sleeper was left asleep, and could have been served")
	}
}

// judgeSleeperOnQueue can be exact, since a queue serves its sleeper in the section that changes it.
func judgeSleeperOnQueue() {
	q := &model.queue
	if q.asleep == nap.done {
		fail("the sleeper woke for no reason, or was left asleep")
	}
	if q.asleep {
		do(op{kind: opCancel, task: sleeper})
		letSleeperRun()
	}
	if !model.alive[sleeper] {
		q.outcome = mem.ErrTask // even if it had been served
	}
	switch {
	case !nap.done:
		fail("the sleeper slept through Cancel")
	case !errors.Is(nap.result.err, q.outcome):
		fail("the sleeper's outcome is not the model's")
	case q.outcome == nil && sleepersRequest.kind.receives() && !nap.result.isMessage(q.got):
		fail("the sleeper received another message than the model's")
	}
	record(sleepersRequest, nap.result)
}
