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

// knownRuntime is true for the releases of TinyGo that those calls were checked against. On any other,
// only its public API is used. TinyGo works out this value and the next while it compiles.
var knownRuntime = runtime.Version()[:5] == "0.41." || runtime.Version()[:5] == "0.42."

// polls is true if a sleeper must nap and look again, and cannot be paused.
// On several cores that is because a handler may not call the scheduler.
var polls = !knownRuntime || runtime.NumCPU() > 1

// A goroutine stands for the runtime's record of one. Only its address is used.
type goroutine struct{ _ byte }

// timerNode has the layout of runtime.timerNode, whose timer starts with a deadline.
type timerNode struct {
	_        *timerNode
	timer    *deadline
	callback func(node *timerNode, late int64)
	_        *timerNode // TinyGo 0.42 added these two.
	_        bool
}

//go:linkname currentGoroutine internal/task.Current
func currentGoroutine() *goroutine

//go:linkname pauseGoroutine internal/task.Pause
func pauseGoroutine()

//go:linkname resumeGoroutine runtime.scheduleTask
func resumeGoroutine(*goroutine)

//go:linkname addTimer runtime.addTimer
func addTimer(*timerNode)

//go:linkname nanotime runtime.nanotime
func nanotime() deadline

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
	alarmAt   deadline  // zero unless the alarm is set
	started   time.Time // when Init ran, unless knownRuntime
)

func initSleep() {
	if !knownRuntime {
		started = time.Now()
	}
}

// nap lets other goroutines run.
func nap() {
	if polls {
		time.Sleep(time.Millisecond)
	} else {
		runtime.Gosched()
	}
}

// A deadline is when a wait ends, in nanoseconds by clockNow. Zero never comes.
type deadline int64

func clockNow() deadline {
	if knownRuntime {
		return nanotime()
	}
	return deadline(time.Since(started))
}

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

// sleep returns once sl is signalled, or earlier. It reports whether the deadline has passed.
//
//go:nobounds
func sleep(sl sleeper, until *deadline) (expired bool) {
	if polls {
		nap()
		return until.passed()
	}
	b := &beds[sl]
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
func sleepUnder(ctx context.Context, sl sleeper) (ended bool) {
	until := deadlineIn(10)
	sleep(sl, &until)
	return ctx.Err() != nil
}

// signal ends sl's present sleep, or else its next one.
//
//go:nobounds
func signal(sl sleeper) {
	g := beds[sl].goroutine
	if !polls && g != nil && g != &signalled {
		resumeGoroutine(g)
	}
	beds[sl].goroutine = &signalled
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
	for sl := range sleeper(sleeperSlots) {
		until := beds[sl].until
		if until != 0 && now-until > 0 {
			s := lock()
			signal(sl)
			unlock(s)
		} else if until != 0 {
			setAlarm(due)
		}
	}
}
