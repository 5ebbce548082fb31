//go:build s3c2800

package main

import (
	"device/s3c2800"
	"runtime/interrupt"
)

// startTimer makes timer 1 interrupt once a millisecond.
func startTimer() (stop func()) {
	interrupt.New(s3c2800.IRQTimer1, func(interrupt.Interrupt) { product.sensor.onTick() }).Enable()
	s3c2800.Timer1.Start(s3c2800.TimerHz / 1000)
	return s3c2800.Timer1.Stop
}
