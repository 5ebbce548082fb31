package arm

import (
	"slices"
	"strings"
)

// Execute returns what is known after in has run. Whatever it cannot work out becomes unknown.
func (p *Program) Execute(in *Instruction, r Registers) Registers {
	switch in.class {
	case compare, compute:
		r.compute(in)
	case computeTwo:
		r.write(in.operands[0], value{})
		r.write(in.operands[1], value{})
		if in.setsFlags {
			r.flags = anyFlags
		}
	case load, store:
		r.writeBack(in)
	case loadMany, storeMany:
		r.writeBackMany(in)
	}
	if in.op == "msr" {
		r.flags = anyFlags
	}
	if in.loads() {
		for _, name := range in.transferred() {
			r.write(name, p.loaded(in))
		}
	}
	return r
}

func (r *Registers) compute(in *Instruction) {
	op, first, rest := in.op, in.operands[0], in.operands[1:]
	if op == "addw" || op == "subw" {
		op = op[:3]
	}
	// The first operand is a source too in a comparison, and in Thumb's short form "adds r0, #1".
	left := first
	if isMove := op == "mov" || op == "mvn"; !isMove && in.class == compute && len(rest) > 1 {
		left, rest = rest[0], rest[1:]
	}
	right := r.readShifted(in, rest)
	result, flags := calculate(op, r.read(in, left), right)
	switch {
	case in.class == compare:
	case first == "sp" && left == "sp" && (op == "add" || op == "sub"):
		by, _ := calculate(op, exactly(0), right)
		r.advance(first, by)
	default:
		r.write(first, result)
	}
	if in.setsFlags {
		r.flags = flags
	}
}

// calculate knows the operations that count and compare addresses and sizes.
func calculate(op string, left, right value) (value, flagSet) {
	isMove := op == "mov" || op == "movw" || op == "mvn"
	if !right.known || !left.known && !isMove {
		return value{}, anyFlags
	}
	a, b := left.n, right.n
	var n uint32
	var flags flagSet
	switch op {
	case "add", "cmn":
		n, flags = add(a, b, 0)
	case "sub", "cmp":
		n, flags = add(a, ^b, 1)
	case "rsb":
		n, flags = add(b, ^a, 1)
	case "mov", "movw":
		n = b
	case "mvn":
		n = ^b
	case "and", "tst":
		n = a & b
	case "eor", "teq":
		n = a ^ b
	case "orr":
		n = a | b
	case "bic":
		n = a &^ b
	case "lsl":
		n = a << (b & 0xff)
	case "lsr":
		n = a >> (b & 0xff)
	default:
		return value{}, anyFlags
	}
	if flags == 0 {
		flags = flagsOfResult(n)
	}
	return exactly(n), flags
}

// writeBack changes the base register of "[r0, #4]!" and of "[r0], #4".
func (r *Registers) writeBack(in *Instruction) {
	at := in.addressAt()
	address, after := inner(in.operands[at]), in.operands[at+1:]
	switch {
	case len(after) > 0:
		r.advance(address[0], r.readShifted(in, after))
	case len(address) > 1 && strings.HasSuffix(in.operands[at], "!"):
		r.advance(address[0], r.readShifted(in, address[1:]))
	}
}

func (r *Registers) writeBackMany(in *Instruction) {
	bytes := uint32(4 * len(in.transferred()))
	if slices.Contains([]string{"push", "stmfd", "stmdb", "stmda", "ldmdb", "ldmda"}, in.op) {
		bytes = -bytes
	}
	switch base := in.operands[0]; {
	case in.op == "push" || in.op == "pop":
		r.advance("sp", exactly(bytes))
	case strings.HasSuffix(base, "!"):
		r.advance(base, exactly(bytes))
	}
}

// loaded knows only the value of a literal.
func (p *Program) loaded(in *Instruction) value {
	if in.op != "ldr" || len(in.operands) != 2 || inner(in.operands[1])[0] != "pc" {
		return value{}
	}
	address := exactly(in.Address + 8)
	if in.thumb {
		address = exactly((in.Address + 4) &^ 3)
	}
	if offset := inner(in.operands[1])[1:]; len(offset) > 0 {
		address = address.plus(new(Registers).readShifted(in, offset))
	}
	if n, isData := p.literal(address.n, 4); address.known && isData {
		return exactly(n)
	}
	return value{}
}
