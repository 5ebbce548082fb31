//go:build !tinygo

//mmgen:file hasSleep

package mem

import (
	"context"
	"time"
)

// A bed is where the goroutine that made a request sleeps. The first Init makes
// them all, so that no later call allocates. Only testing/synctest needs new ones:
// a channel or timer belongs to the bubble that it was made in, or to none.
type bed struct {
	wake  chan struct{}
	timer *time.Timer
}

var (
	beds        [sleeperSlots]bed
	bedsBubbled bool
)

// callersDie is false, since a goroutine whose task has ended still runs, and closes its own request.
//
//mmgen:if hasHooks
const callersDie = false

// threadOf returns the task whose Exit cancels a request of t's.
//
//mmgen:if hasHooks
func threadOf(t Task) Task { return t }

func initSleep() {
	bubbled := time.Now().UTC().Year() <= 2000 // when a bubble's clock starts
	renew := bubbled || bedsBubbled
	bedsBubbled = bubbled
	for i := range beds {
		if b := &beds[i]; b.wake == nil || renew {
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

// onSleep is nil but in the tests, which use it to decide when a sleeper runs.
//
//mmgen:if hasSuite && hasHeap
var onSleep func(wake chan struct{})

// sleep returns once r is signalled, or has been since it last returned, or
// else when the deadline has passed. It reports whether that has.
func sleep(r sleeper, until *deadline) (expired bool) {
	b := &beds[r]
	if hasSuite && hasHeap && onSleep != nil {
		onSleep(b.wake)
	}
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
func sleepUnder(ctx context.Context, r sleeper) (ended bool) {
	select {
	case <-beds[r].wake:
	case <-ctx.Done():
	}
	return ctx.Err() != nil
}

func signal(r sleeper) {
	select {
	case beds[r].wake <- struct{}{}:
	default:
	}
}

// nap lets other goroutines run.
func nap() { time.Sleep(50 * time.Microsecond) }
