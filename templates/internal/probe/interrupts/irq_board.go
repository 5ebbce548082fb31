//go:build s3c2800

package main

import (
	"runtime/interrupt"

	"github.com/mmgen/mmgen/templates/internal/probe/meter"
)

func handleInterrupts() {
	interrupt.New(meter.InterruptSource, func(interrupt.Interrupt) { onInterrupt() }).Enable()
}
