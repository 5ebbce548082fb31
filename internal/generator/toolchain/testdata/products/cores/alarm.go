package main

import (
	"device/riscv"
	"runtime/volatile"
	"unsafe"
)

// TinyGo has no interrupt.New for riscv-qemu, so board.json puts wrapper before its
// handler. The interrupts are those of QEMU's real-time clock, through the PLIC.

const (
	clock  = 0x00101000
	plic   = 0x0c000000
	source = 11

	external = 11 // the cause, and its bit in MIE
)

func register(address uintptr) *volatile.Register32 {
	return (*volatile.Register32)(unsafe.Pointer(address))
}

// listen lets the running core take the alarm.
func listen() {
	register(plic + 4*source).Set(1)
	register(plic + 0x2000 + 0x100*riscv.MHARTID.Get()).Set(1 << source)
	register(clock + 0x10).Set(1)
	riscv.MIE.SetBits(1 << external)
}

func setAlarm(nanoseconds uint64) {
	at := uint64(register(clock).Get()) + nanoseconds
	at += uint64(register(clock+4).Get()) << 32
	register(clock + 0xc).Set(uint32(at >> 32))
	register(clock + 8).Set(uint32(at))
}

//export __real_handleInterrupt
func tinygoHandler()

//export __wrap_handleInterrupt
func wrapper() {
	if riscv.MCAUSE.Get() != 1<<31|external {
		tinygoHandler()
		return
	}
	if claim := register(plic + 0x200004 + 0x2000*riscv.MHARTID.Get()); claim.Get() == source {
		register(clock + 0x1c).Set(1)
		again := onAlarm()
		claim.Set(source)
		if again {
			setAlarm(200_000)
		}
	}
	riscv.MCAUSE.Set(0)
}
