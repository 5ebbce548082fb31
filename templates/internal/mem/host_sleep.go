//go:build !tinygo

//mmgen:file hasSleep

package mem

import (
	"context"
	"time"
)

// A bed is where the goroutine of one sleeper waits. The first Init makes all the beds,
// so that no later call allocates.
type bed struct {
	wake  chan struct{}
	timer *time.Timer
}

var (
	beds        [sleeperSlots]bed
	bedsBubbled bool // the beds were made inside a bubble of testing/synctest
)

// callersDie is false, since a goroutine whose task has ended still runs, and gives up its own sleeper.
//
//mmgen:if hasHooks
const callersDie = false

// threadOf returns the task whose Exit cancels a request of t's.
//
//mmgen:if hasHooks
func threadOf(t Task) Task { return t }

// initSleep makes the beds. It makes them anew on entering or leaving a bubble of testing/synctest,
// since a channel or timer works only in the bubble that it was made in.
func initSleep() {
	bubbled := time.Now().UTC().Year() <= 2000 // A bubble's clock starts in that year.
	renew := bubbled || bedsBubbled
	bedsBubbled = bubbled
	for i := range beds {
		b := &beds[i]
		if b.wake == nil || renew {
			b.wake = make(chan struct{}, 1)
			b.timer = time.NewTimer(time.Hour)
			b.timer.Stop()
		}
	}
}

// A deadline is when a wait ends. The zero deadline never comes.
type deadline struct{ at time.Time }

func deadlineIn(w Wait) deadline {
	if w == Forever {
		return deadline{}
	}
	return deadline{time.Now().Add(time.Duration(w) * time.Millisecond)}
}

func (d *deadline) passed() bool { return !d.at.IsZero() && time.Until(d.at) <= 0 }

// sleep waits until sl is signalled or the deadline passes, and reports whether the deadline has passed.
// It returns at once if sl has been signalled since its last sleep. It runs without the lock.
func sleep(sl sleeper, until *deadline) (expired bool) {
	b := &beds[sl]
	if until.at.IsZero() {
		<-b.wake
		return false
	}
	b.timer.Reset(time.Until(until.at))
	select {
	case <-b.wake:
		b.timer.Stop()
	case <-b.timer.C:
	}
	return until.passed()
}

// sleepUnder is sleep with a context in place of a deadline.
//
//mmgen:if hasGoroutines
func sleepUnder(ctx context.Context, sl sleeper) (ended bool) {
	select {
	case <-beds[sl].wake:
	case <-ctx.Done():
	}
	return ctx.Err() != nil
}

// signal ends sl's present sleep, or else its next one.
func signal(sl sleeper) {
	select {
	case beds[sl].wake <- struct{}{}:
	default:
	}
}

// nap lets other goroutines run.
func nap() { time.Sleep(50 * time.Microsecond) }
