// Package arm reads the machine code of an ELF file, in ARM or Thumb, and says what each
// instruction does to the registers, where it leads, and what it costs on an ARM920T.
// The GNU toolchain's objdump does the decoding.
package arm

import (
	"context"
	"debug/elf"
	"encoding/binary"
	"fmt"
	"os/exec"
	"regexp"
	"strconv"
	"strings"
)

const objdump = "arm-none-eabi-objdump"

// Program is the code of a linked ELF file.
type Program struct {
	Instructions map[uint32]*Instruction
	Functions    map[uint32]string // by the address of the first instruction
	Addresses    map[string]uint32 // of the functions; one function may have several names

	data    map[uint32]byte // the literals and jump tables between the instructions
	targets map[uint32]bool // of the branches
}

// Load disassembles a file.
func Load(ctx context.Context, file string) (*Program, error) {
	p := &Program{
		Instructions: map[uint32]*Instruction{}, Functions: map[uint32]string{}, Addresses: map[string]uint32{},
		data: map[uint32]byte{}, targets: map[uint32]bool{},
	}
	if err := p.readFunctions(file); err != nil {
		return nil, err
	}
	if _, err := exec.LookPath(objdump); err != nil {
		return nil, fmt.Errorf("%s is not on PATH; install the GNU Arm toolchain, which on Debian is gcc-arm-none-eabi", objdump)
	}
	listing, err := exec.CommandContext(ctx, objdump, "--disassemble", "--disassemble-zeroes", "-Mreg-names-std", "--", file).Output()
	if err != nil {
		return nil, fmt.Errorf("%s cannot read %s: %w", objdump, file, err)
	}
	p.read(string(listing))
	return p, nil
}

func (p *Program) readFunctions(file string) error {
	f, err := elf.Open(file)
	if err != nil {
		return fmt.Errorf("%s cannot be read as an ELF file: %w", file, err)
	}
	defer f.Close()
	if f.Machine != elf.EM_ARM || f.Type != elf.ET_EXEC {
		return fmt.Errorf("%s is not linked firmware for a 32-bit Arm core", file)
	}
	symbols, err := f.Symbols()
	if err != nil {
		return fmt.Errorf("%s: %w", file, err)
	}
	for _, s := range symbols {
		if elf.ST_TYPE(s.Info) == elf.STT_FUNC && s.Section != elf.SHN_UNDEF {
			address := uint32(s.Value) &^ thumbBit
			p.Functions[address], p.Addresses[s.Name] = s.Name, address
		}
	}
	return nil
}

// A line has an address, the bytes in hexadecimal, a mnemonic, and perhaps operands and a comment.
var listingLine = regexp.MustCompile(`^ *([0-9a-f]+):\t([0-9a-f ]+)\t(\S+)\t?([^<@;]*)`)

func (p *Program) read(listing string) {
	var function string
	for line := range strings.Lines(listing) {
		match := listingLine.FindStringSubmatch(line)
		if match == nil {
			continue
		}
		address, groups, mnemonic := hex(match[1]), strings.Fields(match[2]), match[3]
		size := uint32(len(strings.Join(groups, "")) / 2)
		if strings.HasPrefix(mnemonic, ".") {
			for i := range size {
				p.data[address+i] = byte(hex(groups[0]) >> (8 * i))
			}
			continue
		}
		if name, starts := p.Functions[address]; starts {
			function = name
		}
		in := parse(mnemonic, strings.TrimSpace(match[4]))
		in.Address, in.Next, in.Function, in.thumb = address, address+size, function, len(groups[0]) == 4
		p.Instructions[address] = in
		if target, direct := in.Target(); direct {
			p.targets[target] = true
		}
	}
}

// IsTarget reports whether some branch names an address.
func (p *Program) IsTarget(address uint32) bool { return p.targets[address] }

// literal returns the number of so many bytes that lies in the code at an address.
func (p *Program) literal(address, size uint32) (_ uint32, isData bool) {
	var word [4]byte
	for i := range size {
		if word[i], isData = p.data[address+i]; !isData {
			return 0, false
		}
	}
	return binary.LittleEndian.Uint32(word[:]), true
}

func hex(digits string) uint32 {
	n, _ := strconv.ParseUint(digits, 16, 32) // The listing's pattern lets only digits through.
	return uint32(n)
}

// IsThumb reports whether any of the code is in Thumb.
func (p *Program) IsThumb() bool {
	for _, in := range p.Instructions {
		if in.thumb {
			return true
		}
	}
	return false
}
