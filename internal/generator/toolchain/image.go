package toolchain

import (
	"context"
	"debug/elf"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/mmgen/mmgen/internal/generator/layout"
	"github.com/mmgen/mmgen/spec"
)

// bankSpan is the most that one chip select reaches.
const bankSpan = 32 << 20

// Usage is the memory that an image takes, in bytes.
type Usage struct {
	Flash   int // code, constants and the first values of variables
	RAM     int // variables, start-up stacks and the manager; code too, if it is loaded into RAM
	Manager int // the part of RAM in .mm.* sections
	GoHeap  int // on top of RAM; goroutines' stacks come out of it
}

// imageExtensions are those for which `tinygo build` writes something other than an ELF file.
var imageExtensions = []string{".bin", ".hex", ".uf2", ".img", ".zip", ".gba", ".nro"}

func extensionOf(name string) string { return strings.ToLower(filepath.Ext(name)) }

// image returns the firmware in the format that the output's name asks for.
func (j *job) image(ctx context.Context, linked string) ([]byte, error) {
	extension := extensionOf(j.Output)
	switch {
	case !slices.Contains(imageExtensions, extension):
		return os.ReadFile(linked)
	case extension == ".bin" && j.spec.Target == spec.TargetS3C2800:
		return rawImage(linked)
	}
	// Only TinyGo knows what each of its boards boots from. It cannot convert a file, so it builds again, mostly from its cache.
	file, err := j.compile(ctx, extension)
	if err != nil {
		return nil, err
	}
	return os.ReadFile(file)
}

// checkLinked measures an ELF file, and refuses one that a faulty linker script has spoilt.
func checkLinked(linked string, l *layout.Layout) (Usage, error) {
	file, err := elf.Open(linked)
	if err != nil {
		return Usage{}, err
	}
	defer file.Close()
	if err := checkSections(file, l); err != nil {
		return Usage{}, err
	}
	if !slices.ContainsFunc(file.Sections, func(s *elf.Section) bool { return s.Flags&elf.SHF_EXECINSTR != 0 && s.Size != 0 }) {
		return Usage{}, errors.New("the image has no code; a target's `linkerscript` replaces the board's whole script, so start from a copy of that")
	}
	return usageOf(file, l.Spec.Board.Boot), nil
}

// rawImage returns an ELF file's bytes from the lowest load address to the highest.
func rawImage(linked string) ([]byte, error) {
	file, err := elf.Open(linked)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	var loaded []*elf.Prog
	start, end := uint64(math.MaxUint64), uint64(0)
	for _, segment := range file.Progs {
		if segment.Type == elf.PT_LOAD && segment.Filesz > 0 {
			loaded = append(loaded, segment)
			start, end = min(start, segment.Paddr), max(end, segment.Paddr+segment.Filesz)
		}
	}
	if len(loaded) == 0 || end-start > bankSpan {
		return nil, fmt.Errorf("the program is spread from %#x to %#x, too far for a raw image; build an ELF file", start, end)
	}
	image := make([]byte, end-start)
	for _, segment := range loaded {
		if _, err := io.ReadFull(segment.Open(), image[segment.Paddr-start:][:segment.Filesz]); err != nil {
			return nil, err
		}
	}
	return image, nil
}

func usageOf(file *elf.File, boot spec.Boot) Usage {
	var u Usage
	for _, section := range file.Sections {
		if section.Flags&elf.SHF_ALLOC == 0 {
			continue
		}
		size, stored := int(section.Size), section.Type != elf.SHT_NOBITS
		if stored {
			u.Flash += size
		}
		if !stored || section.Flags&elf.SHF_WRITE != 0 || boot == spec.BootRAM {
			u.RAM += size
		}
		if strings.HasPrefix(section.Name, ".mm.") {
			u.Manager += size
		}
	}
	start, end := goHeap(file)
	u.GoHeap = int(end - start)
	return u
}

func goHeap(file *elf.File) (start, end uint64) {
	symbols, _ := file.Symbols() // without them there is no heap to report
	for _, symbol := range symbols {
		switch symbol.Name {
		case "_heap_start":
			start = symbol.Value
		case "_heap_end":
			end = symbol.Value
		}
	}
	return start, end
}
