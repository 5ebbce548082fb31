//go:build tinygo

//mmgen:file onBoard && hasGoroutines

package mem

// Sleeping on TinyGo's scheduler. Goroutines are never preempted by each other,
// so the lock is needed only for what signal, which an interrupt handler may call,
// touches.
//
// Channels and time.Timer will not do: a timer allocates when it is reset, and
// TinyGo walks its list of timers with interrupts masked. So a sleeper is paused
// and resumed directly, and one alarm, set for the earliest deadline, serves all.

// A bed is where the goroutine that made a request sleeps.
type bed struct {
	until     deadline
	sleeper   *goroutine // nil once it is woken
	signalled bool       // while it had no sleeper
}

// These hold pointers, so they lie outside m, where the garbage collector sees them.
var (
	beds      [requestSlots]bed
	timedBeds int // those with a deadline
	alarm     timerNode
	alarmTime runtimeTimer // zero unless the alarm is set
)

func initSleep() {
	for i := range beds {
		beds[i].signalled = false
	}
}

// A deadline is when a wait ends, in nanoseconds since reset.
type deadline int64

const noDeadline deadline = 0

func deadlineIn(w Wait) deadline {
	if w == Forever {
		return noDeadline
	}
	return clockNow() + deadline(w)*1_000_000
}

func (d *deadline) passed() bool { return *d != noDeadline && clockNow() >= *d }

// sleep returns once r is signalled, or has been since it last returned, or
// else when the deadline has passed. It reports whether that has.
func sleep(r request, until *deadline) (expired bool) {
	b := &beds[r]
	if *until == noDeadline {
		b.lieDown()
		return false
	}
	b.until = *until
	timedBeds++
	setAlarm(b.until)
	b.lieDown()
	b.until = noDeadline
	if timedBeds--; timedBeds == 0 {
		clearAlarm() // or the scheduler would wake for nothing
	}
	return until.passed()
}

func (b *bed) lieDown() {
	s := lock()
	if b.signalled {
		b.signalled = false
		unlock(s)
		return
	}
	b.sleeper = currentGoroutine()
	unlock(s)
	pauseGoroutine() // a signal since the unlock has queued it already, so it runs again
}

func signal(r request) {
	b := &beds[r]
	s := lock()
	sleeper := b.sleeper
	b.sleeper, b.signalled = nil, sleeper == nil
	unlock(s)
	if sleeper != nil {
		resumeGoroutine(sleeper)
	}
}

// setAlarm makes the alarm ring no later than at.
func setAlarm(at deadline) {
	if alarmTime.when == noDeadline || at < alarmTime.when {
		clearAlarm()
		alarmTime.when = at
		alarm = timerNode{timer: &alarmTime, callback: ringAlarm}
		addTimer(&alarm)
	}
}

func clearAlarm() {
	removeTimer(&alarmTime)
	alarmTime.when = noDeadline
}

// ringAlarm is called by the scheduler, which has taken the alarm off its list.
func ringAlarm(*timerNode, int64) {
	alarmTime.when = noDeadline
	rang := clockNow()
	for r := range beds {
		switch until := beds[r].until; {
		case until == noDeadline:
		case until > rang:
			setAlarm(until)
		case beds[r].sleeper != nil:
			signal(request(r))
		}
	}
}
