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

// keepsOut returns the addresses that p denies to what is cached, or to what is not.
func (p placed) keepsOut(uncached bool) span {
	if p.Uncached != uncached {
		return p.At.megabytes()
	}
	return p.At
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
	var atAddress, uncached, inBank []layout.Section
	for _, sec := range sections {
		sec.Uncached = sec.Uncached && s.Board.DataCache // without the cache, any place will do
		switch {
		case sec.Place.HasAddress:
			atAddress = append(atAddress, sec)
		case sec.Uncached:
			sec.Place.Bank = cmp.Or(sec.Place.Bank, m.firstSDRAM().Name)
			uncached = append(uncached, sec)
		case sec.Place.Bank != "":
			inBank = append(inBank, sec)
		default:
			m.Floating = append(m.Floating, sec)
		}
	}
	// Fixed addresses go first, so that the others can keep out of their way.
	// The uncached go in a row, so that they share their megabytes.
	var errs []error
	for _, sec := range atAddress {
		errs = append(errs, m.placeAtAddress(sec))
	}
	for _, sec := range slices.Concat(uncached, inBank) {
		errs = append(errs, m.placeInBank(sec))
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
	if m.hidesBank0() && at.overlaps(vectorWindow) {
		return m.spec.Errorf(key, "%s (%s) is hidden: with boot ram, the first MiB shows the program's vectors; move it", sec.Name, at)
	}
	for _, other := range m.Placed {
		if at.overlaps(other.At) {
			shared := min(at.End, other.At.End) - max(at.Start, other.At.Start)
			return m.spec.Errorf(key, "%s (%s) overlaps %s (%s) by %d bytes; move one of them",
				sec.Name, at, other.Name, other.At, shared)
		}
		if at.overlaps(other.keepsOut(sec.Uncached)) {
			return m.spec.Errorf(key, "%s (%s) shares a MiB with %s (%s), but only one of them is uncached, "+
				"and a MiB is cached as a whole; move it out of %s", sec.Name, at, other.Name, other.At, other.At.megabytes())
		}
	}
	m.add(placed{sec, at})
	return nil
}

// placeInBank takes the highest room there is, which leaves the bank's start to the program.
func (m *memoryMap) placeInBank(sec layout.Section) error {
	bank := m.bank(sec.Place.Bank)
	gaps := m.gaps(bank, sec.Uncached)
	for _, gap := range slices.Backward(gaps) {
		if start := (gap.End - int64(sec.Size)) &^ int64(sec.Align-1); start >= gap.Start {
			m.add(placed{sec, span{start, start + int64(sec.Size)}})
			return nil
		}
	}
	return m.spec.Errorf(sibling(sec.Key, "bank"),
		"%s needs %d bytes aligned to %d, but the largest free stretch of %s (%d bytes) is %d%s; choose another bank or make it smaller",
		sec.Name, sec.Size, sec.Align, bank.Name, bank.Size, largest(gaps).Size(), m.whyLess(bank, sec.Uncached))
}

// whyLess says, for a message, what leaves less of a bank free than its sections would.
func (m *memoryMap) whyLess(bank spec.Bank, uncached bool) string {
	for _, p := range m.Placed {
		if p.Uncached != uncached && p.Place.Bank == bank.Name {
			return fmt.Sprintf(", as cached and uncached memory cannot share a MiB, and %s has %s", p.Name, p.At.megabytes())
		}
	}
	if m.hidesBank0() && bank.Base == 0 {
		return ", as with boot ram its first MiB shows the program's vectors"
	}
	return ""
}

// hidesBank0 tells whether our start-up maps the vectors over the start of bank 0. C firmware has its own.
func (m *memoryMap) hidesBank0() bool {
	return m.spec.Board.Boot == spec.BootRAM && m.spec.Kernel != spec.KernelC
}

// placeProgram finds RAM for the stacks and the floating sections. Whether the
// program's own code and data fit as well, only the linker can tell.
func (m *memoryMap) placeProgram() error {
	bank := m.firstSDRAM()
	gaps := m.gaps(bank, false)
	own, stretch := int64(stackBytes+interruptStackBytes), "the largest free stretch of"
	m.RAM = largest(gaps)
	if usesMMU(m.spec.Board) {
		own += mmuTableBytes
	}
	if m.spec.Board.Boot == spec.BootRAM {
		stretch = "the free stretch, where the program is loaded, at the start of"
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
	if i := slices.IndexFunc(m.Placed, func(p placed) bool { return p.keepsOut(false).Start == m.RAM.End && p.Place.Bank == bank.Name }); i >= 0 {
		way = fmt.Sprintf("move %s (%s), %s", m.Placed[i].Name, m.Placed[i].At, way)
	}
	need := end - m.RAM.Start
	return m.spec.Errorf(blame.Key, "the manager needs %d bytes and start-up %d more, but %s %s is %d, which is %d too few%s; %s",
		need-own, own, stretch, bank.Name, m.RAM.Size(), end-m.RAM.End, m.whyLess(bank, false), way)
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

// firstSDRAM is the program's bank. The spec has checked that there is one.
func (m *memoryMap) firstSDRAM() spec.Bank {
	banks := m.spec.Board.Banks
	return banks[slices.IndexFunc(banks, func(b spec.Bank) bool { return b.Base >= sdramBase })]
}

// gaps lists what is still free in a bank for what is cached, or for what is not, by address.
func (m *memoryMap) gaps(bank spec.Bank, uncached bool) []span {
	var gaps []span
	rest := spanOf(bank)
	if m.hidesBank0() {
		rest.Start = max(rest.Start, vectorWindow.End)
	}
	for _, p := range m.Placed {
		taken := p.keepsOut(uncached)
		if !taken.overlaps(rest) {
			continue
		}
		if taken.Start > rest.Start {
			gaps = append(gaps, span{rest.Start, taken.Start})
		}
		rest.Start = taken.End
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
	if last := strings.LastIndexByte(key, '.'); last >= 0 {
		key = key[:last]
	}
	return key + "." + name
}
