package arm

import (
	"strconv"
	"strings"
)

// Registers is what is known of the core at some instruction. Nothing is known of memory, but for the literals in the code.
type Registers struct {
	values [noRegister + 1]value
	flags  flagSet
	// stack is how far the stack pointer is from where it was at the start of the function.
	stack value
}

// A value is a number, or is not known.
type value struct {
	n     uint32
	known bool
}

func exactly(n uint32) value { return value{n, true} }

func (v value) plus(w value) value {
	if !v.known || !w.known {
		return value{}
	}
	return exactly(v.n + w.n)
}

// AtEntry is what is known at the start of any function.
func AtEntry() Registers { return Registers{flags: anyFlags, stack: exactly(0)} }

// Forgotten keeps only the depth of the stack.
func (r Registers) Forgotten() Registers { return Registers{flags: anyFlags, stack: r.stack} }

// Passed is what a function knows at its start, if it is called with r.
func (r Registers) Passed() Registers {
	callee := AtEntry()
	copy(callee.values[:4], r.values[:4])
	return callee
}

// Stack returns the bytes of stack that the function is using.
func (r Registers) Stack() (bytes int, known bool) { return -int(int32(r.stack.n)), r.stack.known }

// Argument returns the value of one of r0 to r3.
func (r Registers) Argument(i int) (_ uint32, known bool) { return r.values[i].n, r.values[i].known }

// SetArgument gives one of r0 to r3 a value.
func (r *Registers) SetArgument(i int, n uint32) { r.values[i] = exactly(n) }

// If returns what is known if the condition of in has this outcome, and whether it can have it.
func (r Registers) If(in *Instruction, passes bool) (_ Registers, possible bool) {
	if in.testsRegister() {
		v := r.read(in, in.operands[0])
		return r, !v.known || passes == ((v.n == 0) == (in.op == "cbz"))
	}
	r.flags &= in.condition.is(passes)
	return r, r.flags != 0
}

// read returns the value of a register or an immediate.
func (r *Registers) read(in *Instruction, operand string) value {
	if digits, immediate := strings.CutPrefix(operand, "#"); immediate {
		if n, err := strconv.ParseInt(digits, 0, 64); err == nil {
			return exactly(uint32(n))
		}
	}
	switch {
	case operand != "pc":
		return r.values[register(operand)]
	case in.thumb:
		return value{} // Whether it is rounded depends on the encoding.
	}
	return exactly(in.Address + 8)
}

// readShifted returns the value of an operand that may be followed by a shift, as in "r1, lsl #2".
func (r *Registers) readShifted(in *Instruction, operands []string) value {
	v := r.read(in, operands[0])
	if len(operands) == 1 {
		return v
	}
	op, amount, _ := strings.Cut(operands[1], " ")
	v, _ = calculate(op, v, r.read(in, amount))
	return v
}

func (r *Registers) write(operand string, v value) {
	switch n := register(operand); n {
	case sp:
		r.stack = value{}
	case pc, noRegister:
	default:
		r.values[n] = v
	}
}

// advance adds to a register. It is the only way in which the stack pointer stays known.
func (r *Registers) advance(operand string, by value) {
	if n := register(operand); n == sp {
		r.stack = r.stack.plus(by)
	} else {
		r.write(operand, r.values[n].plus(by))
	}
}
