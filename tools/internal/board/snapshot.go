package board

// #include "core.h"
import "C"

import "bytes"

// Snapshot is a board's state at one moment, without that of devices from MapDevice.
// It lasts as long as its board.
type Snapshot struct {
	registers *C.uc_context
	progress  C.struct_progress
	state     state
	pages     map[uint32][]byte // all that were ever written
}

// Snapshot saves the board, between runs.
func (b *Board) Snapshot() (*Snapshot, error) {
	var registers *C.uc_context
	if err := check(C.uc_context_alloc(b.core.uc, &registers)); err != nil { //nolint:gocritic // it objects to cgo's own expansion
		return nil, err
	}
	b.contexts = append(b.contexts, registers)
	s := &Snapshot{registers, b.core.now, b.state, make(map[uint32][]byte)}
	b.takeDirty()
	for number := range b.touched {
		s.pages[number] = bytes.Clone(b.page(number))
	}
	b.base = s
	return s, check(C.uc_context_save(b.core.uc, registers))
}

// Restore takes the board back, or forward, to a snapshot of it, between runs. For the
// snapshot last taken or restored, that costs only the pages written since.
func (b *Board) Restore(s *Snapshot) error {
	for _, number := range b.takeDirty() {
		b.restorePage(s, uint32(number))
	}
	if s != b.base {
		for number := range b.touched {
			b.restorePage(s, number)
		}
	}
	b.base, b.core.now, b.state = s, s.progress, s.state
	if err := check(C.uc_context_restore(b.core.uc, s.registers)); err != nil {
		return err
	}
	b.SetRegister(CPSR, b.Register(CPSR)) // Unicorn derives more from it than a context holds
	return nil
}

func (b *Board) restorePage(s *Snapshot, number uint32) {
	if saved, ok := s.pages[number]; ok {
		copy(b.page(number), saved)
	} else {
		b.blank(number*pageSize, b.page(number))
	}
}

// takeDirty returns the pages written since it was last called. The core reuses the slice.
func (b *Board) takeDirty() []C.uint32_t {
	dirty := b.core.dirty[:b.core.dirty_count]
	for _, number := range dirty {
		b.core.is_dirty[number] = false
		b.touched[uint32(number)] = struct{}{}
	}
	b.core.dirty_count = 0
	return dirty
}
