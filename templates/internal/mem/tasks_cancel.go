//mmgen:file hasTasks

package mem

// Cancel is the safe way to stop a task from outside. It ends t's waits and refuses its later
// requests, with ErrCanceled. What t holds stays t's until Exit, so t may finish what it is writing.
// {hasQueues} Sending and receiving count as requests.
// It can still pin, give and free. Call Exit once t has stopped. A second Cancel does no harm, and System gets ErrLimit.
// {hasSleep} Constant time, unless t waits in several calls. Not for interrupt handlers.
// {!hasSleep} Constant time. Not for interrupt handlers.
func (t Task) Cancel() error {
	s := enter()
	err := t.errIfEndedOrSystem()
	if err == 0 {
		usesCancel = true
		m.tasks.canceled[t.slot()/8] |= t.slot().cancelBit()
		s = t.endWaits(s)
		s = passOnWork(s)
	}
	leave(s)
	return err.orNil()
}

// usesCancel is set by the first Cancel. In a program that has none it never changes,
// so the compiler drops all the code that tests it.
var usesCancel bool

func (t taskIndex) cancelBit() uint8 { return 1 << (t % 8) }

//go:nobounds
func (t taskIndex) isCanceled() bool { return usesCancel && m.tasks.canceled[t/8]&t.cancelBit() != 0 }

// forgetCancel is for a slot that has a new task.
func (t taskIndex) forgetCancel() {
	if usesCancel {
		m.tasks.canceled[t/8] &^= t.cancelBit()
	}
}

// mayAsk reports whether t is alive and has not been canceled.
func (t Task) mayAsk() bool { return t.alive() && !t.slot().isCanceled() }

// errIfMayNotAsk returns the error for any request of t's, or zero.
func (t Task) errIfMayNotAsk() errorCode {
	if t.alive() && t.slot().isCanceled() {
		return ErrCanceled
	}
	return t.errIfEnded()
}
