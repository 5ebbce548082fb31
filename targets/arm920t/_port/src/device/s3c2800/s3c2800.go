//go:build s3c2800

// Package s3c2800 has the chip's interrupt controller, timers, UARTs and data cache.
// The runtime owns Timer0 and UART0.
package s3c2800

import (
	"runtime/volatile"
	"unsafe"
)

// PCLK is the peripherals' clock, in hertz.
const PCLK = 50_000_000

// Interrupt sources, for interrupt.New. There are 29, from 0.
const (
	IRQTimer0       = 14
	IRQTimer1       = 15
	IRQTimer2       = 16
	IRQUART0Receive = 19
	IRQUART0Send    = 21
)

// The peripherals.
var (
	Interrupts = (*InterruptController)(unsafe.Pointer(uintptr(0x10020000)))
	Timer0     = (*Timer)(unsafe.Pointer(uintptr(0x10130000)))
	Timer1     = (*Timer)(unsafe.Pointer(uintptr(0x10140000)))
	Timer2     = (*Timer)(unsafe.Pointer(uintptr(0x10150000)))
	UART0      = (*UART)(unsafe.Pointer(uintptr(0x10170000)))
	UART1      = (*UART)(unsafe.Pointer(uintptr(0x10180000)))
)

// InterruptController has one bit a source in each register.
type InterruptController struct {
	SRCPND volatile.Register32 // pending; writing 1 clears
	INTMOD volatile.Register32 // 1 makes an FIQ
	INTMSK volatile.Register32 // 1 enables
	IRQPND volatile.Register32 // pending and enabled
	FIQPND volatile.Register32
}

// Timer counts down, reloads, and raises its interrupt as it does.
type Timer struct {
	TMCON volatile.Register32
	TMDAT volatile.Register32
	TMCNT volatile.Register32
}

// prescaler is the least that NetBSD's port uses. Whether the chip can do without is unknown.
const prescaler = 2

// TimerHz is how fast a timer that was started with Start counts.
const TimerHz = PCLK / 4 / prescaler

// Start makes the timer interrupt every so many counts, from 1 to 65,536.
func (t *Timer) Start(counts uint32) {
	const run, interrupt = 1 << 0, 1 << 1
	t.TMDAT.Set((prescaler-1)<<16 | (counts-1)&0xffff)
	t.TMCON.Set(run | interrupt)
}

// Stop stops the timer.
func (t *Timer) Stop() { t.TMCON.Set(0) }

// UART is a serial port.
type UART struct {
	ULCON   volatile.Register32
	UCON    volatile.Register32
	UFCON   volatile.Register32
	_       uint32
	UTRSTAT volatile.Register32
	_       uint32
	UFSTAT  volatile.Register32
	_       uint32
	UTXH    volatile.Register8
	_       [3]byte
	URXH    volatile.Register8
	_       [3]byte
	UBRDIV  volatile.Register32
}

// Configure sets 8 data bits, no parity and one stop bit, without FIFOs.
func (u *UART) Configure(baud uint32) {
	u.ULCON.Set(3)
	u.UFCON.Set(0)
	u.UBRDIV.Set((PCLK/16+baud/2)/baud - 1)
	u.UCON.Set(5)
}

// Send waits for room, and sends a byte.
func (u *UART) Send(c byte) {
	for !u.UTRSTAT.HasBits(1 << 1) {
	}
	u.UTXH.Set(c)
}

// Received tells whether URXH holds a byte.
func (u *UART) Received() bool { return u.UTRSTAT.HasBits(1 << 0) }
