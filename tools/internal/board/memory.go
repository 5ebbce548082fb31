package board

/*
#include <stdlib.h>
#include "core.h"
*/
import "C"

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math/rand/v2"
	"slices"
	"unsafe"
)

const (
	bankSpan  = 1 << C.BANK_SHIFT
	sdramBase = C.FIRST_SDRAM * bankSpan
	pageSize  = 1 << C.PAGE_SHIFT
)

// fitMemory gives the core its banks. Bank 0 is mapped even if it is empty, because
// Unicorn wants memory at an address before it asks the MMU about it.
func (b *Board) fitMemory() error {
	const granule = 4 << 10
	for i, fitted := range b.image.Banks {
		size := (fitted.Size + granule - 1) &^ (granule - 1)
		if i == 0 {
			size = max(size, granule)
		}
		if size == 0 {
			continue
		}
		base, bytes := uint32(i)*bankSpan, C.malloc(C.size_t(size))
		b.core.banks[i] = C.struct_bank{bytes: (*C.uint8_t)(bytes), size: C.uint32_t(fitted.Size), writable: C.bool(fitted.Writable)}
		b.blank(base, unsafe.Slice((*byte)(bytes), size))
		if err := check(C.uc_mem_map_ptr(b.core.uc, C.uint64_t(base), C.size_t(size), C.UC_PROT_ALL, bytes)); err != nil {
			return err
		}
	}
	return nil
}

// What power-on leaves in each page of flash and of RAM.
var (
	erasedPage = bytes.Repeat([]byte{0xff}, pageSize)
	junkPage   = func() []byte {
		page := make([]byte, pageSize)
		_, _ = rand.NewChaCha8([32]byte{}).Read(page) // never fails
		return page
	}()
)

// blank fills whole pages, from address on, as power-on leaves them.
func (b *Board) blank(address uint32, memory []byte) {
	content := erasedPage
	if b.image.Banks[address/bankSpan].Writable {
		content = junkPage
	}
	for page := range slices.Chunk(memory, pageSize) {
		copy(page, content)
	}
}

// memory returns the n bytes at a physical address.
func (b *Board) memory(address uint32, n int) ([]byte, error) {
	index, offset := address/bankSpan, int(address%bankSpan)
	if index >= C.BANKS || offset+n > int(b.core.banks[index].size) {
		return nil, fmt.Errorf("no bank holds the %d bytes at 0x%08x", n, address)
	}
	bank := &b.core.banks[index]
	return unsafe.Slice((*byte)(bank.bytes), bank.size)[offset:][:n], nil
}

// page returns a page of a bank. A bank's allocation is whole pages, even if its size is not.
func (b *Board) page(number uint32) []byte {
	address := number * pageSize
	bytes := unsafe.Pointer(b.core.banks[address/bankSpan].bytes)
	return unsafe.Slice((*byte)(unsafe.Add(bytes, address%bankSpan)), pageSize)
}

// Read fills p from a physical address.
func (b *Board) Read(address uint32, p []byte) error {
	memory, err := b.memory(address, len(p))
	copy(p, memory)
	return err
}

// Word reads the 32 bits at a physical address.
func (b *Board) Word(address uint32) (uint32, error) {
	memory, err := b.memory(address, 4)
	if err != nil {
		return 0, err
	}
	return binary.LittleEndian.Uint32(memory), nil
}

// Write puts p at a physical address, in flash too. It must not change code that has run.
func (b *Board) Write(address uint32, p []byte) error {
	memory, err := b.memory(address, len(p))
	if err != nil {
		return err
	}
	copy(memory, p)
	for at := address &^ (pageSize - 1); at < address+uint32(len(p)); at += pageSize {
		C.core_mark(b.core, C.uint32_t(at))
	}
	return nil
}
