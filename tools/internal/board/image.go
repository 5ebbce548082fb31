package board

import (
	"debug/elf"
	"fmt"
	"io"
	"regexp"
	"strings"
)

// Image is a program, and the board that it is for.
type Image struct {
	Segments  []Segment
	Entry     uint32
	Symbols   []Symbol
	CrystalHz uint32
	Banks     [8]Bank // by address: four static banks, then four of SDRAM
}

// Segment is bytes to flash or load.
type Segment struct {
	Address uint32
	Bytes   []byte
}

// Symbol is a function, a variable or a linker's symbol.
type Symbol struct {
	Name          string
	Address, Size uint32
	Function      bool
}

// Bank is the memory behind one chip select.
type Bank struct {
	Size     uint32 // 0 if none is fitted
	Writable bool
}

// Raw returns bytes that start at address, on an SMDK2800.
func Raw(address uint32, bytes []byte) *Image {
	return &Image{
		Segments:  []Segment{{address, bytes}},
		Entry:     address,
		CrystalHz: 6_000_000,
		Banks:     [8]Bank{0: {Size: 2 << 20}, 4: {Size: bankSpan, Writable: true}},
	}
}

// boardPrefix starts the symbols by which mmgen's linker scripts describe the board.
const boardPrefix = "__mm_board_"

// ReadELF reads a linked program. One without mmgen's symbols is for an SMDK2800.
func ReadELF(path string) (*Image, error) {
	file, err := elf.Open(path)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	defer file.Close()
	if file.Machine != elf.EM_ARM || file.Type != elf.ET_EXEC {
		return nil, fmt.Errorf("%s is not linked ARM firmware", path)
	}

	image := Raw(uint32(file.Entry), nil)
	image.Segments = nil
	for _, segment := range file.Progs {
		if segment.Type != elf.PT_LOAD || segment.Filesz == 0 {
			continue
		}
		bytes, err := io.ReadAll(segment.Open())
		if err != nil || uint64(len(bytes)) != segment.Filesz {
			return nil, fmt.Errorf("%s is cut short", path)
		}
		image.Segments = append(image.Segments, Segment{uint32(segment.Paddr), bytes})
	}

	symbols, _ := file.Symbols() // a stripped file still runs
	for _, s := range symbols {
		image.Symbols = append(image.Symbols, Symbol{s.Name, uint32(s.Value), uint32(s.Size), elf.ST_TYPE(s.Info) == elf.STT_FUNC})
	}
	if crystal, ok := image.Symbol(boardPrefix + "crystal"); ok {
		image.CrystalHz, image.Banks = crystal.Address, [8]Bank{}
		for _, s := range image.Symbols {
			if name, ok := strings.CutPrefix(s.Name, boardPrefix); ok && bankName.MatchString(name) {
				if err := image.Fit(name, s.Address); err != nil {
					return nil, fmt.Errorf("%s: %w", path, err)
				}
			}
		}
	}
	return image, nil
}

var bankName = regexp.MustCompile(`^(flash|sram|sdram)([0-3])$`)

// Fit puts memory behind a chip select, named as in a spec.
func (m *Image) Fit(name string, size uint32) error {
	parts := bankName.FindStringSubmatch(name)
	if parts == nil {
		return fmt.Errorf("%q is no bank; they are flash, sram and sdram, each 0 to 3", name)
	}
	if size > bankSpan {
		return fmt.Errorf("%s has %d bytes; a bank holds at most %d", name, size, bankSpan)
	}
	index := parts[2][0] - '0'
	if parts[1] == "sdram" {
		index += sdramBase / bankSpan
	}
	m.Banks[index] = Bank{size, parts[1] != "flash"}
	return nil
}

// Symbol finds a symbol by name.
func (m *Image) Symbol(name string) (Symbol, bool) {
	for _, s := range m.Symbols {
		if s.Name == name {
			return s, true
		}
	}
	return Symbol{}, false
}

// describe names the function that holds pc, ready to follow it in a message.
func (m *Image) describe(pc uint32) string {
	for _, s := range m.Symbols {
		if offset := pc - s.Address&^1; s.Function && offset < s.Size {
			return fmt.Sprintf(" (%s+%#x)", s.Name, offset)
		}
	}
	return ""
}
