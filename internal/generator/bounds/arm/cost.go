package arm

import (
	"regexp"
	"slices"
	"strings"
)

// Cost is what some instructions take. All but their number is for an ARM920T whose memory never waits.
type Cost struct {
	Instructions int
	Cycles       int
	Fetches      int // words of code, with those that a branch throws away
	Accesses     int // loads and stores, of a word or less
}

// Skipped is the cost of an instruction whose condition fails.
var Skipped = Cost{Instructions: 1, Cycles: 1, Fetches: 1}

// Cost returns the most that in takes if its condition passes. The cycles are those of
// table 7-2 in the ARM9TDMI Technical Reference Manual, ARM DDI 0180A.
func (p *Program) Cost(in *Instruction) Cost {
	c := Cost{Instructions: 1, Cycles: 1, Fetches: 1, Accesses: len(in.transferred())}
	switch {
	case in.class == loadMany || in.class == storeMany:
		c.Cycles = max(c.Accesses, 2)
	case in.op == "mul" || in.op == "mla":
		c.Cycles = 6
	case in.class == computeTwo:
		c.Cycles = 7
	case in.op == "msr":
		c.Cycles = 3
	case in.shiftsByRegister():
		c.Cycles = 2
	}
	switch {
	case in.writesPC() && in.loads():
		c.Cycles, c.Fetches = c.Accesses+4, 3
	case in.writesPC():
		c.Cycles, c.Fetches = c.Cycles+2, 3
	case in.loads():
		c.Cycles += p.interlock(in)
	}
	return c
}

func (in *Instruction) shiftsByRegister() bool {
	if in.class != compute && in.class != compare {
		return false
	}
	op, amount, asOperand := strings.Cut(in.operands[len(in.operands)-1], " ")
	if !asOperand {
		op, amount = in.op, op
	}
	return slices.Contains([]string{"lsl", "lsr", "asr", "ror"}, op) && register(amount) != noRegister
}

// interlock returns the cycles for which the instructions after a load wait for it.
// A word is ready after one more instruction, and a byte or halfword after two.
func (p *Program) interlock(in *Instruction) int {
	wait := 2
	if in.op == "ldr" || in.class == loadMany {
		wait = 1
	}
	loaded := in.transferred()
	for next := p.Instructions[in.Next]; wait > 0 && next != nil; next = p.Instructions[next.Next] {
		if next.mentions(loaded[len(loaded)-1]) {
			return wait
		}
		wait--
	}
	return 0
}

var word = regexp.MustCompile(`\w+`)

func (in *Instruction) mentions(register string) bool {
	return slices.Contains(word.FindAllString(in.Text, -1), register)
}
