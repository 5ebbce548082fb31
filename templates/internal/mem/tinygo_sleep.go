//go:build tinygo && !scheduler.threads

//mmgen:file onBoard && hasGoroutines

package mem

import (
	"context"
	"runtime"
	"time"
	_ "unsafe" // for go:linkname
)

// A sleeper is paused and resumed by TinyGo's private calls, since timers allocate.

// polls is true where those will not do: on another release, and on several cores,
// where a handler may not call the scheduler. TinyGo works it out while it compiles.
var polls = runtime.Version() != "0.41.1" || runtime.NumCPU() > 1

type goroutine struct{ _ byte }

// timerNode has the layout of runtime.timerNode, whose timer starts with a deadline.
type timerNode struct {
	_        *timerNode
	timer    *deadline
	callback func(node *timerNode, late int64)
}

//go:linkname currentGoroutine internal/task.Current
func currentGoroutine() *goroutine

//go:linkname pauseGoroutine internal/task.Pause
func pauseGoroutine()

//go:linkname resumeGoroutine runtime.scheduleTask
func resumeGoroutine(*goroutine)

//go:linkname addTimer runtime.addTimer
func addTimer(*timerNode)

//go:linkname clockNow runtime.nanotime
func clockNow() deadline

// A bed is where the goroutine that made a request sleeps.
type bed struct {
	goroutine *goroutine // or &signalled, until sleep returns
	until     int32      // a coarse deadline, or zero
}

// These lie outside m, where the garbage collector sees their pointers.
var (
	beds      [sleeperSlots]bed
	signalled goroutine
	alarm     timerNode
	alarmAt   deadline // zero unless the alarm is set
)

func initSleep() {}

// nap lets other goroutines run.
func nap() {
	if !hasSections && polls {
		time.Sleep(time.Millisecond)
	} else {
		runtime.Gosched()
	}
}

// A deadline is when a wait ends, in nanoseconds since reset. Zero never comes.
type deadline int64

func deadlineIn(w Wait) deadline {
	if w == Forever {
		return 0
	}
	return clockNow() + deadline(w)*1e6
}

func (d *deadline) passed() bool { return *d != 0 && clockNow() >= *d }

// coarse wraps, which at worst wakes a sleeper early.
func (d deadline) coarse() int32 { return int32(d>>17) | 1 }

// sleep returns once r is signalled, or earlier. It reports whether the deadline has passed.
//
//go:nobounds
func sleep(r sleeper, until *deadline) (expired bool) {
	if !hasSections && polls {
		nap()
		return until.passed()
	}
	b := &beds[r]
	if *until != 0 {
		b.until = until.coarse()
		setAlarm(clockNow())
	}
	s := lock()
	if b.goroutine == nil {
		b.goroutine = currentGoroutine()
		unlock(s)
		pauseGoroutine() // a signal since the unlock has queued it already, so it runs again
	} else {
		unlock(s)
	}
	*b = bed{}
	return until.passed()
}

// sleepUnder polls, since to wait for a channel and a signal at once would take a goroutine.
func sleepUnder(ctx context.Context, r sleeper) (ended bool) {
	until := deadlineIn(10)
	sleep(r, &until)
	return ctx.Err() != nil
}

//go:nobounds
func signal(r sleeper) {
	if g := beds[r].goroutine; (hasSections || !polls) && g != nil && g != &signalled {
		resumeGoroutine(g)
	}
	beds[r].goroutine = &signalled
}

// The alarm rings every millisecond of a timed wait, since some chips sleep through a handler's signal.
func setAlarm(from deadline) {
	if alarmAt == 0 {
		alarmAt, alarm = from+1e6, timerNode{timer: &alarmAt, callback: ringAlarm}
		addTimer(&alarm)
	}
}

func ringAlarm(*timerNode, int64) {
	due, now := alarmAt, clockNow().coarse()
	alarmAt = 0
	for r := range sleeper(sleeperSlots) {
		if until := beds[r].until; until != 0 && now-until > 0 {
			s := lock()
			signal(r)
			unlock(s)
		} else if until != 0 {
			setAlarm(due)
		}
	}
}
