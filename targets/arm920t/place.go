package arm920t

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/mmgen/mmgen/internal/generator/layout"
	"github.com/mmgen/mmgen/spec"
)

const (
	sdramBase = 0x08000000

	stackBytes          = 8 << 10 // for start-up and the scheduler, or for a program without goroutines
	interruptStackBytes = 4 << 10
	mmuTableBytes       = 16 << 10 // only a program loaded into RAM has one
)

// span is the addresses from Start up to, but not including, End.
type span struct{ Start, End int64 }

// Size is in bytes.
func (s span) Size() int64 { return s.End - s.Start }

func (s span) overlaps(t span) bool { return s.Start < t.End && t.Start < s.End }

func (s span) String() string { return fmt.Sprintf("0x%08x to 0x%08x", s.Start, s.End-1) }

func spanOf(b spec.Bank) span { return span{int64(b.Base), int64(b.Base) + int64(b.Size)} }

// placed is a section whose address the spec decides.
type placed struct {
	layout.Section
	At span
}

// memoryMap says where the manager's sections, and the rest of the program, go.
type memoryMap struct {
	spec     *spec.Spec
	Placed   []placed         // by address
	Floating []layout.Section // left to the linker, within RAM
	RAM      span             // the free stretch of the first SDRAM bank that the program gets
}

// place gives an address to each section that asks for one or for a bank.
func place(s *spec.Spec, sections []layout.Section) (*memoryMap, error) {
	m := &memoryMap{spec: s}
	var errs []error
	// Fixed addresses go first, so that the others can keep out of their way.
	for _, sec := range sections {
		if sec.Place.HasAddress {
			errs = append(errs, m.placeAtAddress(sec))
		}
	}
	for _, sec := range sections {
		switch {
		case sec.Place.HasAddress:
		case sec.Place.Bank != "":
			errs = append(errs, m.placeInBank(sec))
		default:
			m.Floating = append(m.Floating, sec)
		}
	}
	if err := errors.Join(errs...); err != nil {
		return nil, err
	}
	return m, m.placeProgram()
}

func (m *memoryMap) placeAtAddress(sec layout.Section) error {
	start, align := int64(sec.Place.Address), int64(sec.Align)
	at, bank := span{start, start + int64(sec.Size)}, m.bank(sec.Place.Bank)
	key := sibling(sec.Key, "address")
	if below := start &^ (align - 1); below != start {
		return m.spec.Errorf(key, "%s at 0x%08x must be aligned to %d bytes; use 0x%08x or 0x%08x",
			sec.Name, start, align, below, below+align)
	}
	if over := at.End - spanOf(bank).End; over > 0 {
		return m.spec.Errorf(key, "%s (%d bytes, %s) runs %d bytes past the end of %s (%s); lower the address or make it smaller",
			sec.Name, sec.Size, at, over, bank.Name, spanOf(bank))
	}
	for _, other := range m.Placed {
		if at.overlaps(other.At) {
			shared := min(at.End, other.At.End) - max(at.Start, other.At.Start)
			return m.spec.Errorf(key, "%s (%s) overlaps %s (%s) by %d bytes; move one of them",
				sec.Name, at, other.Name, other.At, shared)
		}
	}
	m.add(placed{sec, at})
	return nil
}

// placeInBank takes the highest room there is, which leaves the bank's start to the program.
func (m *memoryMap) placeInBank(sec layout.Section) error {
	bank := m.bank(sec.Place.Bank)
	gaps := m.gaps(bank)
	for _, gap := range slices.Backward(gaps) {
		if start := (gap.End - int64(sec.Size)) &^ int64(sec.Align-1); start >= gap.Start {
			m.add(placed{sec, span{start, start + int64(sec.Size)}})
			return nil
		}
	}
	return m.spec.Errorf(sibling(sec.Key, "bank"),
		"%s needs %d bytes aligned to %d, but the largest free stretch of %s (%d bytes) is %d; choose another bank or make it smaller",
		sec.Name, sec.Size, sec.Align, bank.Name, bank.Size, largest(gaps).Size())
}

// placeProgram finds RAM for the stacks and the floating sections. Whether the
// program's own code and data fit as well, only the linker can tell.
func (m *memoryMap) placeProgram() error {
	banks := m.spec.Board.Banks
	bank := banks[slices.IndexFunc(banks, func(b spec.Bank) bool { return b.Base >= sdramBase })]
	gaps := m.gaps(bank)
	own, stretch := int64(stackBytes+interruptStackBytes), "the largest free stretch of"
	m.RAM = largest(gaps)
	if m.spec.Board.Boot == spec.BootRAM {
		own, stretch = own+mmuTableBytes, "the free stretch, where the program is loaded, at the start of"
		m.RAM = span{int64(bank.Base), int64(bank.Base)}
		if len(gaps) > 0 && gaps[0].Start == m.RAM.Start {
			m.RAM = gaps[0]
		}
	}

	end := m.RAM.Start + own
	blame := layout.Section{Key: "board.banks." + bank.Name}
	for _, sec := range m.Floating {
		align := int64(sec.Align)
		end = (end+align-1)&^(align-1) + int64(sec.Size)
		if sec.Size > blame.Size {
			blame = sec
		}
	}
	if end <= m.RAM.End {
		return nil
	}
	way := "make the manager smaller, give a part of it another bank, or fit more in board.banks"
	if i := slices.IndexFunc(m.Placed, func(p placed) bool { return p.At.Start == m.RAM.End && p.Place.Bank == bank.Name }); i >= 0 {
		way = fmt.Sprintf("move %s (%s), %s", m.Placed[i].Name, m.Placed[i].At, way)
	}
	need := end - m.RAM.Start
	return m.spec.Errorf(blame.Key, "the manager needs %d bytes and start-up %d more, but %s %s is %d, which is %d too few; %s",
		need-own, own, stretch, bank.Name, m.RAM.Size(), end-m.RAM.End, way)
}

func (m *memoryMap) add(p placed) {
	m.Placed = append(m.Placed, p)
	slices.SortFunc(m.Placed, func(a, b placed) int { return cmp.Compare(a.At.Start, b.At.Start) })
}

// bank finds a bank that the spec has already checked to be fitted.
func (m *memoryMap) bank(name string) spec.Bank {
	banks := m.spec.Board.Banks
	return banks[slices.IndexFunc(banks, func(b spec.Bank) bool { return b.Name == name })]
}

// gaps lists what is still free in a bank, by address.
func (m *memoryMap) gaps(bank spec.Bank) []span {
	var gaps []span
	rest := spanOf(bank)
	for _, p := range m.Placed {
		if !p.At.overlaps(rest) {
			continue
		}
		if p.At.Start > rest.Start {
			gaps = append(gaps, span{rest.Start, p.At.Start})
		}
		rest.Start = p.At.End
	}
	if rest.Size() > 0 {
		gaps = append(gaps, rest)
	}
	return gaps
}

func largest(gaps []span) span {
	if len(gaps) == 0 {
		return span{}
	}
	return slices.MaxFunc(gaps, func(a, b span) int { return cmp.Compare(a.Size(), b.Size()) })
}

// sibling turns a key such as "heap.size" or "pools[2]" into "heap.address" or "pools[2].address".
func sibling(key, name string) string {
	owner, _, _ := strings.Cut(key, ".")
	return owner + "." + name
}
