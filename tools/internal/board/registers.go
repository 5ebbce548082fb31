package board

// #include "core.h"
import "C"

// Register is one of the core's, in its current mode.
type Register int

// The registers. Those up to R12 are R0 plus their number.
const (
	R0   Register = C.UC_ARM_REG_R0
	R1   Register = C.UC_ARM_REG_R1
	R2   Register = C.UC_ARM_REG_R2
	R3   Register = C.UC_ARM_REG_R3
	SP   Register = C.UC_ARM_REG_SP
	LR   Register = C.UC_ARM_REG_LR
	PC   Register = C.UC_ARM_REG_PC
	CPSR Register = C.UC_ARM_REG_CPSR
	spsr Register = C.UC_ARM_REG_SPSR
)

// Numbered returns the register that an instruction names by a number from 0 to 15.
func Numbered(n uint32) Register {
	if n <= 12 {
		return R0 + Register(n)
	}
	return [...]Register{SP, LR, PC}[n-13]
}

// Fields of the CPSR.
const (
	modeIRQ        = 0x12
	modeSupervisor = 0x13
	cpsrMode       = 0x1f
	cpsrThumb      = 1 << 5
	cpsrF          = 1 << 6
	cpsrI          = 1 << 7
)

// Register reads a register. PC is the address of the next instruction.
func (b *Board) Register(r Register) uint32 { return uint32(C.core_get(b.core, C.int(r))) }

// SetRegister writes a register, between runs.
func (b *Board) SetRegister(r Register, value uint32) {
	C.core_set(b.core, C.int(r), C.uint32_t(value))
	if r == CPSR {
		C.core_read_mask(b.core)
	}
}

// Instructions counts those begun since power-on, also those whose condition failed.
func (b *Board) Instructions() uint64 { return uint64(b.core.now.instructions) }

// Masked tells whether the CPSR keeps IRQs out.
func (b *Board) Masked() bool { return bool(b.core.now.masked) }

// Thumb tells whether the core is in Thumb state.
func (b *Board) Thumb() bool { return b.thumbBit() != 0 }

// TakeLongestMasked returns the longest run of instructions with IRQs masked that has
// ended since the last call. A run counts the instruction that unmasks, not the one that masks.
func (b *Board) TakeLongestMasked() uint64 {
	longest := b.core.now.longest_masked
	b.core.now.longest_masked = 0
	return uint64(longest)
}

// TimeOnlyRunsFrom makes TakeLongestMasked leave out the runs that begin outside one function.
func (b *Board) TimeOnlyRunsFrom(function Symbol) {
	b.core.timed_from, b.core.timed_size = C.uint32_t(function.Address), C.uint32_t(function.Size)
}

// takeException enters a vector as the core would.
func (b *Board) takeException(vector, mode, link uint32) {
	cpsr := b.Register(CPSR)
	b.SetRegister(CPSR, cpsr&^(cpsrMode|cpsrThumb)|cpsrI|mode)
	b.SetRegister(spsr, cpsr)
	b.SetRegister(LR, link)
	b.SetRegister(PC, vector)
}

// thumbBit is 1 in Thumb state. Unicorn takes the state from each address given to it.
func (b *Board) thumbBit() uint32 { return b.Register(CPSR) / cpsrThumb & 1 }
