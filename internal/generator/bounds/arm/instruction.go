package arm

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// Instruction is one line of the disassembly.
type Instruction struct {
	Address, Next uint32
	Function      string // the symbol that it lies in
	Text          string

	op        string // the mnemonic without its suffixes
	class     class
	condition flagSet // the flags under which it runs
	setsFlags bool
	operands  []string
	thumb     bool
}

// A class is a group of instructions that write the same operands.
type class int

const (
	unknown    class = iota
	idle             // writes no register
	compare          // writes only the flags
	compute          // writes its first operand
	computeTwo       // writes its first two
	load
	store
	loadMany
	storeMany
	branch
)

var classes = map[string]class{}

func init() {
	for c, ops := range map[class]string{
		idle:    "nop it msr dmb dsb isb",
		compare: "cmp cmn tst teq",
		compute: "mov mvn movw movt add addw adc sub subw sbc rsb rsc neg and orr orn eor bic lsl lsr asr ror rrx " +
			"mul mla mls udiv sdiv clz rbit rev rev16 revsh uxtb uxth sxtb sxth uxtab uxtah sxtab sxtah " +
			"ubfx sbfx bfi bfc usat ssat smulbb smlabb mrs",
		computeTwo: "umull umlal smull smlal",
		load:       "ldr ldrb ldrh ldrsb ldrsh ldrd",
		store:      "str strb strh strd",
		loadMany:   "pop ldm ldmia ldmfd ldmib ldmda ldmdb",
		storeMany:  "push stm stmia stmfd stmib stmda stmdb",
		branch:     "b bl bx blx cbz cbnz tbb tbh udf",
	} {
		for op := range strings.FieldsSeq(ops) {
			classes[op] = c
		}
	}
}

var (
	// An IT instruction needs no meaning here, since objdump writes its conditions on the instructions that follow.
	ifThen  = regexp.MustCompile(`^it[te]*$`)
	operand = regexp.MustCompile(`\[.*\]!?|\{.*\}\^?|[^, ][^,]*`)
)

func parse(mnemonic, operands string) *Instruction {
	in := &Instruction{Text: strings.TrimSpace(mnemonic + " " + operands), operands: operand.FindAllString(operands, -1)}
	mnemonic = strings.TrimSuffix(strings.TrimSuffix(mnemonic, ".w"), ".n")
	if ifThen.MatchString(mnemonic) {
		mnemonic = "it"
	}
	in.name(mnemonic, anyFlags)
	if cut := len(mnemonic) - 2; in.class == unknown && cut > 0 && conditions[mnemonic[cut:]] != 0 {
		in.name(mnemonic[:cut], conditions[mnemonic[cut:]])
	}
	return in
}

// name reads a mnemonic that has no condition.
func (in *Instruction) name(op string, condition flagSet) {
	in.op, in.class, in.condition, in.setsFlags = op, classes[op], condition, classes[op] == compare
	if bare := strings.TrimSuffix(op, "s"); in.class == unknown && (classes[bare] == compute || classes[bare] == computeTwo) {
		in.op, in.class, in.setsFlags = bare, classes[bare], true
	}
}

// Target returns the address that a branch names.
func (in *Instruction) Target() (_ uint32, direct bool) {
	if !slices.Contains([]string{"b", "bl", "cbz", "cbnz"}, in.op) {
		return 0, false
	}
	return hex(strings.TrimPrefix(in.operands[len(in.operands)-1], "0x")), true
}

// IsConditional reports whether in may do nothing.
func (in *Instruction) IsConditional() bool { return in.condition != anyFlags || in.testsRegister() }

func (in *Instruction) testsRegister() bool { return in.op == "cbz" || in.op == "cbnz" }

// The registers that have a name. An operand that is no register has the number noRegister.
const (
	sp = 13 + iota
	lr
	pc
	noRegister
)

const thumbBit = 1

func register(operand string) int {
	operand = strings.TrimSuffix(operand, "!")
	if i := slices.Index([]string{"sp", "lr", "pc"}, operand); i >= 0 {
		return sp + i
	}
	if digits, numbered := strings.CutPrefix(operand, "r"); numbered {
		if n, err := strconv.Atoi(digits); err == nil {
			return n
		}
	}
	return noRegister
}

// inner returns the operands between brackets or braces.
func inner(operand string) []string { return strings.Split(strings.Trim(operand, "[]{}!^"), ", ") }

// addressAt returns the index of the operand in brackets, of a load or a store.
func (in *Instruction) addressAt() int {
	return slices.IndexFunc(in.operands, func(o string) bool { return o[0] == '[' })
}

// transferred returns the registers that are loaded or stored.
func (in *Instruction) transferred() []string {
	switch in.class {
	case load, store:
		return in.operands[:in.addressAt()]
	case loadMany, storeMany:
		return inner(in.operands[len(in.operands)-1])
	}
	return nil
}

func (in *Instruction) loads() bool { return in.class == load || in.class == loadMany }

func (in *Instruction) writesPC() bool {
	return in.class == branch || in.class == compute && in.operands[0] == "pc" || in.loads() && slices.Contains(in.transferred(), "pc")
}

// StaysInItsLoop reports whether the line of in tells which loop of the source is running. A compiler
// repeats arithmetic, literals and spills wherever it needs them, and gives a plain jump any line.
func (in *Instruction) StaysInItsLoop() bool {
	if in.class == load || in.class == store {
		base := inner(in.operands[in.addressAt()])[0]
		return base != "pc" && base != "sp"
	}
	return in.op == "bl" || in.class == branch && in.IsConditional()
}
