package arm

// A flagSet has a bit for each of the sixteen values that the flags N, Z, C and V may have together.
// Keeping such a set lets a run of conditional instructions agree on their condition.
type flagSet uint16

// These are the sets in which one flag is on.
const (
	flagN    flagSet = 0xff00
	flagZ    flagSet = 0xf0f0
	flagC    flagSet = 0xcccc
	flagV    flagSet = 0xaaaa
	anyFlags flagSet = 0xffff
)

var conditions = map[string]flagSet{
	"eq": flagZ, "ne": ^flagZ,
	"cs": flagC, "cc": ^flagC,
	"mi": flagN, "pl": ^flagN,
	"vs": flagV, "vc": ^flagV,
	"hi": flagC &^ flagZ, "ls": ^flagC | flagZ,
	"lt": flagN ^ flagV, "ge": ^(flagN ^ flagV),
	"le": flagZ | (flagN ^ flagV), "gt": ^(flagZ | (flagN ^ flagV)),
}

// is returns the set in which a flag is on, or else the set in which it is off.
func (flag flagSet) is(on bool) flagSet {
	if on {
		return flag
	}
	return ^flag
}

// flagsOfResult leaves C and V open.
func flagsOfResult(result uint32) flagSet { return flagN.is(int32(result) < 0) & flagZ.is(result == 0) }

// add is the core's adder. It subtracts b if it is given ^b and a carry of 1.
func add(a, b, carry uint32) (uint32, flagSet) {
	wide := uint64(a) + uint64(b) + uint64(carry)
	sum := uint32(wide)
	overflows := int32((a^sum)&(b^sum)) < 0
	return sum, flagsOfResult(sum) & flagC.is(wide>>32 != 0) & flagV.is(overflows)
}
