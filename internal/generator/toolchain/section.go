package toolchain

import (
	"debug/elf"
	"fmt"
	"slices"

	"github.com/mmgen/mmgen/internal/generator/layout"
	"github.com/mmgen/mmgen/spec"
)

// namedSections returns the sections that a spec's `section` keys name.
func namedSections(s *spec.Spec) []string {
	names := []string{s.Heap.Section}
	for _, r := range s.Regions {
		names = append(names, r.Section)
	}
	for _, p := range s.Pools {
		names = append(names, p.Section)
	}
	slices.Sort(names)
	return slices.DeleteFunc(slices.Compact(names), func(name string) bool { return name == "" })
}

// checkSections refuses an image whose script has no proper place for a named section. The
// linker is silent about that: it stores the zeros in flash, and may put them under Go's heap.
func checkSections(file *elf.File, l *layout.Layout) error {
	heapStart, heapEnd := goHeap(file)
	for _, name := range namedSections(l.Spec) {
		switch s := file.Section(name); {
		case s == nil: // unused, or part of another
		case s.Type != elf.SHT_NOBITS:
			return fmt.Errorf("section %[1]s would take %[2]d bytes of flash; give the board's linker script "+
				"`%[1]s (NOLOAD) : { *(%[1]s) } > REGION`", name, s.Size)
		case s.Addr < heapEnd && heapStart < s.Addr+s.Size:
			return fmt.Errorf("section %s lies in Go's heap, which takes all of RAM behind .bss; "+
				"in the board's linker script, put it in another region, or before .bss", name)
		}
	}
	return nil
}
