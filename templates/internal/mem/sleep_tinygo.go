//go:build tinygo

//mmgen:file onBoard && hasGoroutines

package mem

import (
	"runtime/volatile"
	"time"
)

var signalled [requestSlots]volatile.Register8

func initSleep() {}

// A deadline is when a wait ends. The zero deadline never comes.
type deadline struct{ at time.Time }

func deadlineIn(w Wait) deadline {
	if w == Forever {
		return deadline{}
	}
	return deadline{time.Now().Add(time.Duration(w) * time.Millisecond)}
}

func sleep(r requestIndex, until *deadline) (expired bool) {
	for {
		expired = !until.at.IsZero() && time.Until(until.at) <= 0
		if expired || signalled[r].Get() != 0 {
			signalled[r].Set(0)
			return expired
		}
		nap()
	}
}

func signal(r requestIndex) { signalled[r].Set(1) }

// nap lets other goroutines run.
func nap() { time.Sleep(time.Millisecond) }
