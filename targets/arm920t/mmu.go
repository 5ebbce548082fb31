package arm920t

import (
	"github.com/mmgen/mmgen/spec"
)

// The MMU's table has one level, so a megabyte is cached as a whole or not at all.
const (
	megabyte      = 1 << 20
	mmuTableBytes = 16 << 10 // a word for each megabyte of the address space
)

// The low bits of a section descriptor: domain 0, open to all, and its C and B bits.
const (
	direct       = 0xc12 // uncached and unbuffered, so a store is done when its instruction is
	writeThrough = direct | 1<<3
	writeBack    = writeThrough | 1<<2
)

// megabytes widens s to whole entries of the table.
func (s span) megabytes() span {
	return span{s.Start &^ (megabyte - 1), (s.End + megabyte - 1) &^ (megabyte - 1)}
}

// vectorWindow is where the MMU shows the start of a program that is loaded into RAM.
var vectorWindow = span{0, megabyte}

// A mapping is a run of entries, which start-up writes over those of the mappings before it.
type mapping struct {
	At    span
	First int64 // the first descriptor; each of the others is a megabyte on
	What  string
}

// Entries is one for each megabyte.
func (m mapping) Entries() int64 { return m.At.Size() / megabyte }

func usesMMU(b spec.Board) bool { return b.DataCache || b.Boot == spec.BootRAM }

// mappings lists what start-up puts in the table. Every address is itself, but for the vectors.
func (m *memoryMap) mappings() []mapping {
	board := m.spec.Board
	if !usesMMU(board) {
		return nil
	}
	flat := func(at span, bits int64, what string) mapping { return mapping{at, at.Start | bits, what} }
	list := []mapping{flat(span{0, 1 << 32}, direct, "uncached: the peripherals, and all that is not named below")}
	// The instruction cache obeys the C bit even while the data cache is off.
	ram, how := int64(writeThrough), ": instructions cached"
	if board.DataCache {
		ram, how = writeBack, ": cached, write-back"
	}
	for _, bank := range board.Banks {
		switch at := spanOf(bank).megabytes(); {
		case bank.Writable:
			list = append(list, flat(at, ram, bank.Name+how))
		case bank.Base == 0 && board.Boot == spec.BootFlash: // other flash stays uncached, to be programmed
			list = append(list, flat(at, writeThrough, bank.Name+": cached, write-through"))
		}
	}
	for _, at := range m.Uncached() {
		list = append(list, flat(at, direct, "uncached pools"))
	}
	if board.Boot == spec.BootRAM {
		list = append(list, mapping{vectorWindow, m.RAM.Start | writeThrough, "the vectors, at address 0"})
	}
	return list
}

// Uncached lists the stretches of RAM that must stay out of the data cache, by address.
func (m *memoryMap) Uncached() []span {
	var list []span
	for _, p := range m.Placed {
		if !p.Uncached {
			continue
		}
		at := p.At.megabytes()
		if last := len(list) - 1; last >= 0 && list[last].End >= at.Start {
			list[last].End = at.End
		} else {
			list = append(list, at)
		}
	}
	return list
}
