package main

import (
	"fmt"

	"github.com/mmgen/mmgen/internal/generator/measure"
)

// cHeap is a manager for C that has only a heap.
func cHeap(target, size, features string) subject {
	return subject{"pointers", fmt.Sprintf("{version: 2, kernel: c, target: %s, heap: {size: %s}, features: {%s}}", target, size, features)}
}

// A pointerCost is what mm_malloc and its family take, with slabs or without.
type pointerCost struct {
	pair
	worstMasked, flash int
}

func (l *lab) pointerCost(slabs bool) (c pointerCost, _ error) {
	label, features := "In slabs", "slabs: true"
	if !slabs {
		label, features = "A block each", "slabs: false"
	}
	r, err := l.runC(cHeap("s3c2800", "512KiB", features), "pointers.c", "kernel.c")
	if err != nil {
		return c, err
	}
	if c.pair, err = pairOf(label, r, "mixed", "mm_malloc", "mm_mfree"); err != nil {
		return c, err
	}
	c.worstMasked = extreme(&measure.Calls{Report: r}, masked).Masked
	c.flash, err = l.cFlash(cHeap("tinygo", "32KiB", features+", compaction: false"), "flash.c")
	return c, err
}

func (l *lab) pointerCosts() ([]pointerCost, error) {
	fmt.Fprintln(l.progress, "counting calls: C pointers")
	return inParallel([]bool{true, false}, l.pointerCost)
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
