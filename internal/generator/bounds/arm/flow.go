package arm

import (
	"slices"
	"strings"
)

// Flow is where an instruction leads if its condition passes.
type Flow struct {
	Kind    Kind
	Targets []uint32 // a Call has one, or none if it goes through a pointer
	Tail    bool     // a Call that returns to the caller's caller
}

// Kind is a kind of Flow.
type Kind int

// The kinds.
const (
	Unknown Kind = iota // an instruction that this package does not know
	Onward
	Jump
	Call
	Return
	Trap
	Mask    // goes onward, with interrupts masked
	Restore // goes onward, with the mask as it was before some Mask
)

// Flow returns where in leads, given what is known before it.
func (p *Program) Flow(in *Instruction, r Registers) Flow {
	target, direct := in.Target()
	_, isFunction := p.Functions[target]
	switch {
	case in.class == unknown:
		return Flow{Kind: Unknown}
	case in.op == "msr" && p.masks(in):
		return Flow{Kind: Mask}
	case in.op == "msr":
		return Flow{Kind: Restore}
	case !in.writesPC():
		return Flow{Kind: Onward}
	case in.op == "udf":
		return Flow{Kind: Trap}
	case in.op == "bl":
		return Flow{Kind: Call, Targets: []uint32{target}}
	case direct && isFunction && p.Functions[target] != in.Function:
		return Flow{Kind: Call, Targets: []uint32{target}, Tail: true}
	case direct:
		return Flow{Kind: Jump, Targets: []uint32{target}}
	case in.op == "blx" || r.values[lr] == exactly(in.Next): // ARMv4T has no blx, and sets lr itself.
		return Flow{Kind: Call}
	case in.returns():
		return Flow{Kind: Return}
	}
	if targets := p.jumpTable(in); len(targets) > 0 {
		return Flow{Kind: Jump, Targets: targets}
	}
	return Flow{Kind: Call, Tail: true}
}

// masks recognises the port's way to mask interrupts: it sets two bits in a copy of the CPSR, and writes that back at once.
func (p *Program) masks(in *Instruction) bool {
	before := p.Instructions[in.Address-4]
	return before != nil && before.op == "orr" && before.operands[0] == in.operands[1] && slices.Contains(before.operands, "#192")
}

func (in *Instruction) returns() bool {
	pops := in.op == "pop" || in.class == loadMany && in.operands[0] == "sp!" || strings.HasSuffix(in.Text, "pc, [sp], #4")
	return pops || in.op == "bx" && in.operands[0] == "lr" || in.op == "mov" && in.operands[1] == "lr"
}

// jumpTable returns the targets in the table that follows a computed jump. Literals may follow the
// table, and are taken for a part of it. That can only add targets.
func (p *Program) jumpTable(in *Instruction) (targets []uint32) {
	if in.op == "bx" {
		return nil
	}
	table, size := in.Next, uint32(4)
	switch in.op {
	case "tbb":
		size = 1
	case "tbh":
		size = 2
	default:
		if between := p.Instructions[table]; between != nil { // padding, or the branch to the default case
			table = between.Next
		}
		table = (table + 3) &^ 3
	}
	for at := table; ; at += size {
		entry, isData := p.literal(at, size)
		if !isData {
			return targets
		}
		if size < 4 {
			entry = table + 2*entry
		}
		if to := p.Instructions[entry&^thumbBit]; to != nil && to.Function == in.Function {
			targets = append(targets, to.Address)
		}
	}
}
