package spec

import (
	"fmt"
	"slices"
	"strings"

	"gopkg.in/yaml.v3"
)

// The S3C2800 has four static chip selects, for flash or SRAM, and then four for SDRAM.
const (
	bankSpan  = 32 << 20
	sdramBase = 4 * bankSpan
)

// possibleBanks lists every bank that a board may have, by address and without a size.
func possibleBanks() []Bank {
	var banks []Bank
	for i := range uint32(4) {
		banks = append(banks,
			Bank{Name: fmt.Sprint("flash", i), Base: i * bankSpan},
			Bank{Name: fmt.Sprint("sram", i), Base: i * bankSpan, Writable: true})
	}
	for i := range uint32(4) {
		banks = append(banks, Bank{Name: fmt.Sprint("sdram", i), Base: sdramBase + i*bankSpan, Writable: true})
	}
	return banks
}

func smdk2800Banks() []Bank {
	return []Bank{
		{Name: "flash0", Size: 2 << 20},
		{Name: "sdram0", Base: sdramBase, Size: bankSpan, Writable: true},
	}
}

func bankNames() []string { return namesOf(possibleBanks()) }

func namesOf(banks []Bank) []string {
	names := make([]string, len(banks))
	for i, b := range banks {
		names[i] = b.Name
	}
	return names
}

// bankList is the value of board.banks: a size for each bank that is fitted.
type bankList struct{ to *[]Bank }

func bankKeys(banks []Bank) mapping {
	var m mapping
	for i := range banks {
		b := &banks[i]
		m.keys = append(m.keys, key{b.Name, number{&b.Size, sizes, 1 << 10, bankSpan}, "Bytes fitted at " + formatAddress(int64(b.Base)) + "."})
	}
	return m
}

func (l bankList) decode(d *decoder, path string, n *yaml.Node) {
	banks, before := possibleBanks(), len(d.mistakes)
	bankKeys(banks).decode(d, path, n)
	banks = slices.DeleteFunc(banks, func(b Bank) bool { return b.Size == 0 })
	for i := 1; i < len(banks); i++ {
		if banks[i].Base == banks[i-1].Base {
			d.refuse(child(path, banks[i].Name), "has the same chip select as %s; keep one", banks[i-1].Name)
		}
	}
	d.invalid[path] = len(d.mistakes) > before
	*l.to = banks
}

// resolveBoard checks the board, and what the spec places on it. Other targets
// ignore both, so that one line switches a spec between the host and the board.
func (d *decoder) resolveBoard() {
	s := d.spec
	if s.Target != TargetS3C2800 {
		s.Board, s.Heap.Place = Board{}, Place{}
		for i := range s.Regions {
			s.Regions[i].Place = Place{}
		}
		for i := range s.Pools {
			s.Pools[i].Place, s.Pools[i].Uncached = Place{}, false
		}
		return
	}
	const banks = "board.banks"
	if !d.written(banks) {
		s.Board.Banks = smdk2800Banks()
	}
	if !d.valid(banks) {
		return
	}
	names := namesOf(s.Board.Banks)
	if s.Board.Boot == BootFlash && d.valid("board.boot") && !slices.Contains(names, "flash0") {
		d.refuse(banks, "lacks flash0, where the chip starts; add it, or set board.boot to ram")
	}
	if !slices.ContainsFunc(names, func(name string) bool { return strings.HasPrefix(name, "sdram") }) {
		d.refuse(banks, "lacks SDRAM; add it, as in `sdram0: 32MiB`")
	}
	if !d.valid(banks) {
		return
	}
	d.resolvePlace("heap", &s.Heap.Place)
	for i := range s.Regions {
		d.resolvePlace(element("heap.regions", i), &s.Regions[i].Place)
	}
	for i := range s.Pools {
		d.resolvePlace(element("pools", i), &s.Pools[i].Place)
	}
}

func (d *decoder) resolvePlace(path string, p *Place) {
	bankKey, addressKey := child(path, "bank"), child(path, "address")
	if !d.valid(bankKey, addressKey) {
		return
	}
	var names, ranges []string
	for _, b := range d.spec.Board.Banks {
		if !b.Writable || p.Bank != "" && p.Bank != b.Name {
			continue
		}
		if !p.HasAddress {
			return
		}
		if p.Address >= b.Base && p.Address-b.Base < uint32(b.Size) {
			p.Bank = b.Name
			return
		}
		ranges = append(ranges, fmt.Sprintf("%s (%s to %s)", b.Name, formatAddress(int64(b.Base)), formatAddress(int64(b.Base)+int64(b.Size)-1)))
	}
	if len(ranges) > 0 {
		d.refuse(addressKey, "is %s; it must lie in %s", formatAddress(int64(p.Address)), oneOf(ranges))
		return
	}
	for _, b := range d.spec.Board.Banks {
		if b.Writable {
			names = append(names, b.Name)
		}
	}
	d.refuse(bankKey, "is %s, which is not RAM on this board; use %s, or fit another bank in board.banks", p.Bank, oneOf(names))
}
