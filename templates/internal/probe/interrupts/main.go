// Interrupts is firmware that interrupts every call that changes a manager's state
// at every instruction where that can happen, with every handler that the state
// allows, and holds each outcome against a model. It is written for the pools and the queue of
// internal/proof/bench/specs/interrupts.yaml, static or in its heap, with any features.
package main

import (
	"github.com/mmgen/mmgen/templates/internal/mem"
	"github.com/mmgen/mmgen/templates/internal/probe/meter"
)

// The trial under way.
var trial struct {
	scenario *scenario
	point    int // the instruction that is interrupted
	handler  handler
	ran      bool
	moved    bool // in the end, some buffer was not where it began
	results  [len(handler{})]result
	left     leftover
}

func main() {
	handleInterrupts()
	if hasGoroutines {
		go serveAsSleeper()
	}
	for i := range scenarios {
		tryEverywhere(&scenarios[i])
	}
}

var handlerRoom [mostHandlers]handler

// tryEverywhere tries one handler in every handlerStride at each instruction, and
// other ones at the next, until the call is over before the interrupt comes.
func tryEverywhere(s *scenario) {
	trial.scenario, trial.point = s, 0
	call := prepare()
	handlers := handlerRoom[:listHandlers(&handlerRoom, call)]
	tryUndisturbed(call)
	stride := min(handlerStride, len(handlers))
	trials := 0
	for trial.point = 1; ; trial.point++ {
		for h := trial.point % stride; h < len(handlers); h += stride {
			trial.handler = handlers[h]
			if !try() {
				meter.Figure(s.name, trials)
				meter.Figure("points", trial.point-1)
				return
			}
			trials++
		}
	}
}

// tryUndisturbed also sees that a change to the manager has not left the scenario with nothing to move.
func tryUndisturbed(call op) {
	//mmgen:if hasHeapStats
	moves := mem.HeapStats().Moves
	r := call.perform()
	idle := hasHeapStats && mem.HeapStats().Moves == moves
	judge(call, r)
	if trial.scenario.moves && (idle || !trial.moved) {
		fail("the call moved nothing, so its state needs building anew")
	}
	if trial.scenario.servable != nil && r.err == nil {
		fail("the call was not refused, so its state needs building anew")
	}
}

// try runs the trial, and reports whether the interrupt came within the call.
func try() bool {
	call := prepare()
	judge(call, call.performWith(trial.point))
	return trial.ran
}

func prepare() op {
	mem.Init()
	reset()
	trial.ran, trial.moved, trial.left.count = false, false, 0
	return trial.scenario.build()
}

func onInterrupt() {
	trial.ran = true
	for i, o := range &trial.handler {
		trial.results[i] = o.performInHandler()
	}
}

func must(err error) {
	if err != nil {
		fail(err.Error())
	}
}

func fail(why string) {
	print("FAIL: ", trial.scenario.name, ", instruction ", trial.point, ", handler")
	for _, o := range &trial.handler {
		if o.kind != opNone {
			print(" ", opNames[o.kind], "(", o.buffer, ")")
		}
	}
	println()
	panic(why)
}
