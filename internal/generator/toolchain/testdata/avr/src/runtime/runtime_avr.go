//go:build avr

// The least runtime that lets a program print on an ATmega1284P. TinyGo's own needs the
// chip's registers, which its Go module lacks.

package runtime

import (
	"device"
	"runtime/volatile"
	"unsafe"
)

// The registers of UART 0, and the bits of them that are used.
const (
	uartStatus, uartEmpty   = 0xc0, 1 << 5
	uartControl, uartEnable = 0xc1, 1 << 3
	uartData                = 0xc6
)

func register(address uintptr) *volatile.Register8 {
	return (*volatile.Register8)(unsafe.Pointer(address))
}

// The emulator starts with RAM cleared, so nothing clears .bss.
//
//export main
func main() {
	register(uartControl).Set(uartEnable)
	run()
	exit(0)
}

func putchar(c byte) {
	for !register(uartStatus).HasBits(uartEmpty) {
	}
	register(uartData).Set(c)
}

func getchar() byte { return 0 }
func buffered() int { return 0 }

// Time passes only in sleep.
var slept timeUnit

func ticks() timeUnit                      { return slept }
func sleepTicks(d timeUnit)                { slept += d }
func ticksToNanoseconds(t timeUnit) int64  { return int64(t) }
func nanosecondsToTicks(ns int64) timeUnit { return timeUnit(ns) }

func exit(int) { abort() }

// The emulator ends when the core sleeps with interrupts masked.
func abort() {
	for {
		device.Asm("cli\nsleep")
	}
}
