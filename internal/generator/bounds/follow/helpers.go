package follow

import (
	"regexp"
	"strings"

	"github.com/mmgen/mmgen/internal/generator/bounds/arm"
)

// A compiler calls the C library to clear or copy bytes, and no comment limits the loops there. But the
// way through such a helper depends only on the size, and on how the addresses are aligned and overlap.
// So it is followed once for each case, with those arguments known.
var byteHelper = regexp.MustCompile(`^(__aeabi_)?mem(set|clr|cpy|move)[48]?$`)

// mostBytes keeps the cases few. A helper that is given more is followed without its arguments, and so has no limit.
const mostBytes = 512

// summariseHelper follows a call of a helper. The size is a constant, or else a comment at the call limits it.
func (a *analysis) summariseHelper(start state, caller arm.Registers, call *arm.Instruction) (*summary, error) {
	name, sizeAt := a.code.Functions[start.address], 2
	if strings.HasPrefix(name, "__aeabi_memset") || strings.HasPrefix(name, "__aeabi_memclr") {
		sizeAt = 1
	}
	most, constant := caller.Argument(sizeAt)
	least := most
	if !constant {
		bytes, stated := a.source.Bytes(call.Address)
		least, most, constant = 0, uint32(bytes), stated
	}
	if !constant || most > mostBytes {
		return a.summarise(start)
	}
	all := &summary{}
	start.exact = true
	for size := least; size <= most; size++ {
		for _, addresses := range addressCases(name) {
			start.registers.SetArgument(0, addresses.to)
			if addresses.from != 0 {
				start.registers.SetArgument(1, addresses.from)
			}
			start.registers.SetArgument(sizeAt, size)
			one, err := a.summarise(start)
			if err != nil {
				return nil, err
			}
			all.stack = max(all.stack, one.stack)
			for locks, s := range one.exits {
				all.exits[locks] = all.exits[locks].or(s)
			}
		}
	}
	return all, nil
}

type addressCase struct{ to, from uint32 }

func addressCases(helper string) (cases []addressCase) {
	const somewhere, farAbove, word = 0x1000_0000, 0x2000_0000, 4
	for to := uint32(somewhere); to < somewhere+word; to++ {
		if strings.Contains(helper, "memset") || strings.Contains(helper, "memclr") {
			cases = append(cases, addressCase{to: to})
			continue
		}
		for offset := range uint32(word) {
			cases = append(cases, addressCase{to, farAbove + offset})
			if strings.Contains(helper, "memmove") {
				cases = append(cases, addressCase{to, to - 1 - offset})
			}
		}
	}
	return cases
}
