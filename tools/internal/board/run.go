package board

// #include "core.h"
import "C"

import (
	"fmt"
	"math"
)

const (
	vectorSWI = 0x08
	vectorIRQ = 0x18

	noBreak = 1 // no instruction has an odd address

	// Of semihosting, the model takes only the calls that end a program.
	semihostCall     = 0x0f123456
	semihostCallMask = 0x0fffffff
	semihostExit     = 0x18
	semihostExitCode = 0x20
	applicationExit  = 0x20026
)

// Fault is something that the real board would not do as the program expects.
type Fault struct {
	What  string
	PC    uint32
	Where string // PC as a function and an offset, if the image has symbols
}

func (f *Fault) Error() string {
	return fmt.Sprintf("%s, by the instruction at 0x%08x%s", f.What, f.PC, f.Where)
}

// fail records the first fault, and ends the run.
func (b *Board) fail(format string, args ...any) {
	if b.fault == nil {
		pc := uint32(b.core.now.pc)
		b.fault = &Fault{fmt.Sprintf(format, args...), pc, b.image.describe(pc)}
	}
	b.Stop()
}

// Exit returns the program's exit code, and whether it has ended.
func (b *Board) Exit() (code int, ended bool) { return b.exitCode, b.exited }

// Run runs n instructions, or fewer if the program ends, faults, or Stop is called.
func (b *Board) Run(n uint64) error {
	b.run(n, noBreak)
	return b.fault
}

// RunTo runs until the next instruction is the one at address, which may be at once,
// and tells whether it got there within n instructions.
func (b *Board) RunTo(address uint32, n uint64) (bool, error) {
	return b.run(n, address), b.fault
}

// Stop ends the current run before the next instruction.
func (b *Board) Stop() { b.limit, b.core.stop_at = 0, 0 }

func (b *Board) run(n uint64, breakAt uint32) (reached bool) {
	c := b.core
	b.limit = b.Instructions() + min(n, math.MaxUint64-b.Instructions())
	c.break_at = C.uint32_t(breakAt)
	for !b.exited && b.fault == nil && b.Instructions() < b.limit {
		b.catchUp()
		if c.now.irq && !c.now.masked {
			b.takeException(vectorIRQ, modeIRQ, b.Register(PC)+4)
		}
		c.stop = C.STOP_NONE
		err := C.uc_emu_start(c.uc, C.uint64_t(b.Register(PC)|b.thumbBit()), 0, 0, 0)
		C.core_settle(c)
		b.stopped(err)
		if c.stop == C.STOP_BREAK {
			return true
		}
	}
	return false
}

// stopped acts on the reason why the core stopped.
func (b *Board) stopped(err C.uc_err) {
	const qemuSWI = 2
	c := b.core
	switch {
	case c.stop == C.STOP_DUE || c.stop == C.STOP_BREAK:
		b.SetRegister(PC, uint32(c.next_pc)|b.thumbBit())
	case c.stop == C.STOP_IDLE:
		b.SetRegister(PC, uint32(c.next_pc))
		b.idle()
	case c.stop == C.STOP_EXCEPTION && c.detail == qemuSWI:
		b.softwareInterrupt()
	case c.stop == C.STOP_EXCEPTION:
		b.fail("an abort")
	case c.stop == C.STOP_UNALIGNED:
		b.fail("an unaligned access to 0x%08x", c.detail)
	case c.stop == C.STOP_FLASH_WRITE:
		b.fail("a write to flash at 0x%08x", c.detail)
	case c.stop == C.STOP_SDRAM_NOT_READY:
		b.fail("SDRAM used at 0x%08x before REFRESH, DMTMCON and MRSR were set", c.detail)
	case c.stop == C.STOP_NO_MEMORY:
		b.fail("an access to 0x%08x, where nothing is fitted", c.detail)
	case err == C.UC_ERR_INSN_INVALID:
		b.fail("a trap, or an instruction that ARMv4T lacks (0x%08x)", c.now.word)
	default:
		b.fail("the core stopped (%v)", check(err))
	}
}

func (b *Board) softwareInterrupt() {
	operation, reason := b.Register(R0), b.Register(R1)
	if b.core.now.word&semihostCallMask != semihostCall || operation != semihostExit && operation != semihostExitCode {
		b.takeException(vectorSWI, modeSupervisor, b.Register(PC))
		return
	}
	var code uint32
	if operation == semihostExitCode {
		var err error
		if code, err = b.Word(reason + 4); err == nil {
			reason, err = b.Word(reason)
		}
		if err != nil {
			b.fail("an exit with its code where %v", err)
			return
		}
	}
	if reason != applicationExit {
		code = 1
	}
	b.exited, b.exitCode = true, int(int32(code))
}

// cycles is the time since power-on, in periods of FCLK.
func (b *Board) cycles() uint64 { return b.Instructions() + b.idled }

// catchUp brings the peripherals to the present, and has the core stop when they next act.
func (b *Board) catchUp() {
	now := b.cycles()
	b.chip.advance(now)
	if !b.chip.watchdogStopped && now >= watchdogCycles {
		b.fail("a reset by the watchdog, which was never stopped")
	}
	b.core.now.irq = b.chip.irqPending() != 0
	b.core.now.sdram_ready = b.chip.sdramSet == sdramAllSet
	b.core.stop_at = C.uint64_t(min(b.limit, b.chip.nextEvent()-b.idled))
}

// idle skips to the moment when an interrupt is pending.
func (b *Board) idle() {
	for b.catchUp(); b.chip.irqPending() == 0 && b.fault == nil; b.catchUp() {
		if !b.chip.timerCanInterrupt() {
			b.fail("a wait for an interrupt that no timer will raise")
			return
		}
		b.idled += b.chip.nextEvent() - b.cycles()
	}
}

// Raise makes an interrupt source pending. It is taken before the next instruction,
// if INTMSK and the CPSR allow.
func (b *Board) Raise(source int) {
	b.chip.pending |= 1 << source & allSources
	b.catchUp()
}

// Type queues bytes for UART 0 to receive.
func (b *Board) Type(text []byte) {
	if len(text) > 0 {
		b.chip.received += string(text)
		b.Raise(sourceUART0Receive)
	}
}
