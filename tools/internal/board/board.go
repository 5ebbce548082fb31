// Package board models an S3C2800 board on Unicorn: its memory banks, clock,
// watchdog, interrupt controller, timers and UARTs.
//
// The model is strict. It stops with a Fault at an instruction that ARMv4T lacks, an
// unaligned access, a write to flash, SDRAM used before it is set up, and an address
// where nothing is fitted. RAM starts full of junk. An instruction takes one cycle.
// Runs are deterministic. A Board is for one goroutine at a time.
package board

/*
#cgo CFLAGS: -O2
#cgo LDFLAGS: -lunicorn
#include <stdlib.h>
#include "core.h"
*/
import "C"

import (
	"fmt"
	"io"
	"runtime/cgo"
	"unsafe"
)

// Board is a powered board with an image in it.
type Board struct {
	Console io.Writer // gets what UART 0 sends; may be nil

	image   *Image
	core    *C.struct_core
	handles []cgo.Handle
	state

	onInstruction func(pc uint32)
	limit         uint64              // the count of instructions at which the current run ends
	touched       map[uint32]struct{} // pages written before the last snapshot or restore
	base          *Snapshot           // what memory held then
	contexts      []*C.uc_context
}

// state is what a snapshot keeps on the Go side.
type state struct {
	chip     peripherals
	idled    uint64 // cycles spent waiting for an interrupt
	exited   bool
	exitCode int
	fault    error
}

// Open powers a board with an ELF file in it.
func Open(path string) (*Board, error) {
	image, err := ReadELF(path)
	if err != nil {
		return nil, err
	}
	return New(image)
}

// New powers a board. An image in SDRAM finds the board as a boot loader would
// leave it, and starts at its entry point; any other starts from reset.
func New(image *Image) (*Board, error) {
	b := &Board{
		image:   image,
		core:    (*C.struct_core)(C.calloc(1, C.sizeof_struct_core)),
		touched: make(map[uint32]struct{}),
	}
	if err := b.powerOn(); err != nil {
		b.Close()
		return nil, err
	}
	return b, nil
}

func (b *Board) powerOn() error {
	b.core.board = b.handle(cgo.NewHandle(b))
	if err := check(C.core_open(b.core)); err != nil {
		return err
	}
	if err := b.fitMemory(); err != nil {
		return err
	}
	if err := b.MapDevice(peripheralBase, peripheralSize, chipDevice{b}); err != nil {
		return err
	}
	for _, segment := range b.image.Segments {
		if err := b.Write(segment.Address, segment.Bytes); err != nil {
			return fmt.Errorf("the image does not fit the board: %w", err)
		}
	}
	b.SetRegister(CPSR, modeSupervisor|cpsrI|cpsrF)
	if b.image.Entry >= sdramBase {
		b.leaveAsBootLoader()
		b.SetRegister(PC, b.image.Entry)
	}
	return nil
}

// Close frees the board and its snapshots.
func (b *Board) Close() {
	for _, context := range b.contexts {
		C.uc_context_free(context)
	}
	if b.core.uc != nil {
		C.uc_close(b.core.uc)
	}
	for _, bank := range b.core.banks {
		C.free(unsafe.Pointer(bank.bytes))
	}
	C.free(unsafe.Pointer(b.core))
	for _, h := range b.handles {
		h.Delete()
	}
	*b = Board{}
}

// Image returns what the board was powered with.
func (b *Board) Image() *Image { return b.image }

// Device is a block of registers. Offsets are from its base.
type Device interface {
	Read(offset uint32) uint32
	Write(offset, value uint32)
}

// MapDevice adds a device outside the memory banks. Base and size are multiples of 4 KiB.
func (b *Board) MapDevice(base, size uint32, device Device) error {
	return check(C.core_map_device(b.core, C.uint32_t(base), C.uint32_t(size), b.handle(cgo.NewHandle(device))))
}

// OnInstruction has f called before each instruction, or stops that if f is nil.
//
// Like a Device, f may read registers and memory, and call OnInstruction, Raise and
// Stop. What it raises or stops comes before the instruction, and f is called for
// that instruction again when its turn comes.
func (b *Board) OnInstruction(f func(pc uint32)) {
	b.onInstruction, b.core.tracing = f, f != nil
}

// handle keeps h until Close.
func (b *Board) handle(h cgo.Handle) C.uintptr_t {
	b.handles = append(b.handles, h)
	return C.uintptr_t(h)
}

//export boardInstruction
func boardInstruction(board C.uintptr_t, pc uint32) {
	cgo.Handle(board).Value().(*Board).onInstruction(pc)
}

//export boardRead
func boardRead(device C.uintptr_t, offset uint32) uint32 {
	return cgo.Handle(device).Value().(Device).Read(offset)
}

//export boardWrite
func boardWrite(device C.uintptr_t, offset, value uint32) {
	cgo.Handle(device).Value().(Device).Write(offset, value)
}

func check(err C.uc_err) error {
	if err == C.UC_ERR_OK {
		return nil
	}
	return fmt.Errorf("unicorn: %s", C.GoString(C.uc_strerror(err)))
}
