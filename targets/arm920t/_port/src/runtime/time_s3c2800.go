//go:build s3c2800

// The clock: timer 0 interrupts every millisecond, and its counter gives the rest.
// A tick is a nanosecond, so that nothing divides.

package runtime

import (
	"device/s3c2800"
	"runtime/interrupt"
)

const (
	periodNanoseconds = 1_000_000
	countNanoseconds  = 1_000_000_000 / s3c2800.TimerHz
	periodCounts      = periodNanoseconds / countNanoseconds
)

// periodStart is the time of timer 0's last served interrupt; on a bare core, the time.
var periodStart timeUnit

func startClock() {
	interrupt.New(s3c2800.IRQTimer0, func(interrupt.Interrupt) {
		periodStart += periodNanoseconds
	}).Enable()
	s3c2800.Timer0.Start(periodCounts)
}

func ticksToNanoseconds(ticks timeUnit) int64 { return int64(ticks) }

func nanosecondsToTicks(ns int64) timeUnit { return timeUnit(ns) }

func ticks() timeUnit {
	if bareCore {
		periodStart += 1000 // so that a loop that watches the clock ends
		return periodStart
	}
	state := interrupt.Disable()
	start, left := periodStart, countsLeft()
	if s3c2800.Interrupts.SRCPND.HasBits(1 << s3c2800.IRQTimer0) {
		// It reloaded, before that reading or after.
		start, left = start+periodNanoseconds, countsLeft()
	}
	interrupt.Restore(state)
	return start + timeUnit((periodCounts-1-left)*countNanoseconds)
}

// countsLeft reads the counter until two readings agree, since one may be wrong at a reload.
func countsLeft() uint32 {
	for {
		first := s3c2800.Timer0.TMCNT.Get() & 0xffff
		second := s3c2800.Timer0.TMCNT.Get() & 0xffff
		if first < periodCounts && second <= first && first-second < periodCounts/8 {
			return second
		}
	}
}

// sleepTicks returns early if an interrupt handler wakes a goroutine.
func sleepTicks(d timeUnit) {
	if bareCore {
		periodStart += d
		return
	}
	for start := ticks(); ticks()-start < d && idle(); {
	}
}
