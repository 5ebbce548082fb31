package mem

import "context"

// This file stands in for the manager's lock and its way to sleep. Taking the lock
// is where a thread gives way, so each step of a thread is one critical section.

const (
	masksInterrupts = false
	linkerAligns    = false
	alignSlack      = 1
)

type lockState struct{}

// kernelState is what the kernel knows. It is part of the state that a tour compares.
type kernelState struct {
	signalled [sleeperSlots]bool
	locked    bool
}

var (
	kernel kernelState
	// loseWakeUps breaks the kernel, to show that a tour would notice.
	loseWakeUps bool
)

func lock() lockState {
	expect(!kernel.locked, "the lock is taken twice")
	if t := running; t != nil {
		t.atLock = true
		giveWay()
		t.atLock = false
	}
	kernel.locked = true
	return lockState{}
}

func unlock(lockState) {
	expect(kernel.locked, "the lock is let go twice")
	kernel.locked = false
}

func threadOf(t Task) Task { return t }

func initSleep() {}

type deadline struct{}

func deadlineIn(w Wait) deadline {
	running.timing, running.expired = w != Forever, false
	return deadline{}
}

func (*deadline) passed() bool { return running.expired }

func sleepUnder(ctx context.Context, r sleeper) (ended bool) {
	sleep(r, nil)
	return ctx.Err() != nil
}

func sleep(r sleeper, _ *deadline) (expired bool) {
	expect(!kernel.locked, "a thread sleeps with the lock")
	running.bed = r
	running.owed = running.owed || world.bufs[only].current()
	giveWay()
	running.bed, kernel.signalled[r] = 0, false
	return running.expired
}

func signal(r sleeper) {
	if !kernel.locked {
		giveWay()
	}
	kernel.signalled[r] = !loseWakeUps
}

// Each task has a sleeper's record of its own, so none has to wait for one.
func nap() { expect(false, "a thread naps") }
