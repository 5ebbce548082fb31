//go:build tinygo && !scheduler.threads

//mmgen:file onBoard && hasGoroutines

package mem

import (
	"context"
	"runtime"
	"time"
	_ "unsafe" // for go:linkname
)

// The timers of package time allocate. So a sleeper is paused and resumed by private calls of TinyGo's runtime.

// polls is true where those calls cannot be used, so that a sleeper naps and looks again instead. That is on
// any other release of TinyGo, and on several cores, where a handler may not call the scheduler.
// TinyGo works out the value while it compiles.
var polls = runtime.Version() != "0.41.1" || runtime.NumCPU() > 1

// A goroutine stands for the runtime's record of one. Only its address is used.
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

// A bed is where the goroutine of one sleeper waits.
type bed struct {
	goroutine *goroutine // the one that is paused; &signalled from a signal until sleep returns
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

// coarse returns d in 32 bits, in units of about an eighth of a millisecond, and never as zero.
// The number wraps round, which at worst wakes a sleeper early.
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
		pauseGoroutine() // If a signal has come since the unlock, this goroutine is queued already and runs again.
	} else {
		unlock(s)
	}
	*b = bed{}
	return until.passed()
}

// sleepUnder sleeps for at most 10 ms, and reports whether ctx has ended. To wait for
// ctx's channel and for a signal at once would take another goroutine.
func sleepUnder(ctx context.Context, r sleeper) (ended bool) {
	until := deadlineIn(10)
	sleep(r, &until)
	return ctx.Err() != nil
}

// signal ends r's present sleep, or else its next one.
//
//go:nobounds
func signal(r sleeper) {
	g := beds[r].goroutine
	if (hasSections || !polls) && g != nil && g != &signalled {
		resumeGoroutine(g)
	}
	beds[r].goroutine = &signalled
}

// setAlarm makes the alarm ring a millisecond after from, unless it is set already. It rings that often
// all through a timed wait, since some chips would otherwise sleep through a handler's signal.
func setAlarm(from deadline) {
	if alarmAt == 0 {
		alarmAt, alarm = from+1e6, timerNode{timer: &alarmAt, callback: ringAlarm}
		addTimer(&alarm)
	}
}

// ringAlarm signals the sleepers whose time is up, and sets the alarm again if any other has a deadline.
func ringAlarm(*timerNode, int64) {
	due, now := alarmAt, clockNow().coarse()
	alarmAt = 0
	for r := range sleeper(sleeperSlots) {
		until := beds[r].until
		if until != 0 && now-until > 0 {
			s := lock()
			signal(r)
			unlock(s)
		} else if until != 0 {
			setAlarm(due)
		}
	}
}
