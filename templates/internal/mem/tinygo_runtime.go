//go:build tinygo

//mmgen:file onBoard && hasGoroutines

package mem

import _ "unsafe" // for go:linkname

// What the manager borrows from the runtime of TinyGo 0.41. Run SelfTest before
// trusting another release: these are not its public API.

// goroutine is opaque.
type goroutine struct{ _ uintptr }

// timerNode has the layout of runtime.timerNode.
type timerNode struct {
	_        *timerNode
	timer    *runtimeTimer
	callback func(node *timerNode, late int64)
}

// runtimeTimer is the start of runtime.timer, and all of it that the scheduler reads.
type runtimeTimer struct{ when deadline }

//go:linkname currentGoroutine internal/task.Current
func currentGoroutine() *goroutine

//go:linkname pauseGoroutine internal/task.Pause
func pauseGoroutine()

// resumeGoroutine is safe in an interrupt.
//
//go:linkname resumeGoroutine runtime.scheduleTask
func resumeGoroutine(*goroutine)

// nap lets other goroutines run.
//
//go:linkname nap runtime.Gosched
func nap()

//go:linkname clockNow runtime.nanotime
func clockNow() deadline

//go:linkname addTimer runtime.addTimer
func addTimer(*timerNode)

//go:linkname removeTimer runtime.removeTimer
func removeTimer(*runtimeTimer) *timerNode
