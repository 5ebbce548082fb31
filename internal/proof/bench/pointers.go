package main

import (
	"debug/elf"
	"fmt"

	"github.com/mmgen/mmgen/internal/generator/measure"
	"github.com/mmgen/mmgen/internal/generator/toolchain"
)

// A pointerCost is what mm_malloc and its family take, with slabs or without.
type pointerCost struct {
	pair
	worstMasked, flash int
}

func (l *lab) pointerCosts() ([]pointerCost, error) {
	fmt.Fprintln(l.progress, "counting calls: C pointers")
	return inParallel([]bool{true, false}, func(slabs bool) (c pointerCost, _ error) {
		keys := func(target, heap, features string) subject {
			return subject{"pointers", fmt.Sprintf("{version: 2, kernel: c, target: %s, heap: %s, features: {slabs: %t%s}}", target, heap, slabs, features)}
		}
		r, err := l.runC(keys("s3c2800", "{size: 512KiB}", ""), "pointers.c", "kernel.c")
		if err != nil {
			return c, err
		}
		label := "In slabs"
		if !slabs {
			label = "A block each"
		}
		if c.pair, err = pairOf(label, r, "mixed", "mm_malloc", "mm_mfree"); err != nil {
			return c, err
		}
		c.worstMasked = extreme(&measure.Calls{Report: r}, masked).Masked
		firmware, err := l.linkC(keys("tinygo", "{size: 32KiB}", ", compaction: false"), toolchain.LibraryOptions{CPU: "cortex-m3", Opt: "z"},
			"flash.c", "-mthumb", "-mcpu=cortex-m3", "-Os")
		if err == nil {
			c.flash, err = flashOf(firmware)
		}
		return c, err
	})
}

func flashOf(firmware string) (bytes int, _ error) {
	file, err := elf.Open(firmware)
	if err != nil {
		return 0, err
	}
	defer file.Close()
	for _, s := range file.Sections {
		if s.Flags&elf.SHF_ALLOC != 0 && s.Type != elf.SHT_NOBITS {
			bytes += int(s.Size)
		}
	}
	return bytes, nil
}

func (l *lab) pointersTable() (t table, targets []target, _ error) {
	all, err := l.pointerCosts()
	t = table{{"", "`mm_malloc`: mean/worst", "`mm_mfree`: mean/worst", "Masked", "Flash"}}
	for _, c := range all {
		t = append(t, []string{c.label, meanAndWorst(c.get), meanAndWorst(c.free), number(c.worstMasked), number(c.flash)})
		targets = append(targets, atMost(c.label+": masked", maskedWithFeatures, c.worstMasked, 0))
	}
	return t, targets, err
}

func (l *lab) pointerCounts() (counts []count, _ error) {
	all, err := l.pointerCosts()
	for _, c := range all {
		counts = append(counts, count{c.label + ": total", c.get.Total + c.free.Total}, count{c.label + ": masked", c.worstMasked}, count{c.label + ": flash", c.flash})
	}
	return counts, err
}
