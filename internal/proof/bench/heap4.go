package main

import "fmt"

var oneCPool = subject{"one pool in C", "{version: 2, kernel: c, target: tinygo, pools: [{name: frame, size: 64, count: 16}]}"}

// A heap4Row is a figure of the C source, beside the one that is quoted for FreeRTOS's heap_4.
type heap4Row struct {
	what, heap4   string
	figure, limit int // a limit of zero is no target
}

// cortexRows are the figures that come from a Cortex-M alone.
func (l *lab) cortexRows() ([]heap4Row, error) {
	fmt.Fprintln(l.progress, "measuring pvPortMalloc")
	runs, err := inParallel([]string{"cortex-m3", "cortex-m0"}, func(cpu string) (map[string]sceneCost, error) {
		return l.runRTOS(cHeap("tinygo", "32KiB", ""), cpu)
	})
	if err != nil {
		return nil, err
	}
	m3, m0 := runs[0], runs[1]
	full, reclaiming := []string{"full", "fragments", "holes"}, []string{"reclaiming", "sleeper"}
	pool, err := l.cFlash(oneCPool, "flash_pool.c")
	return []heap4Row{
		{"Stack of `pvPortMalloc`: a heap with room", "88", m3["room"].stack, 192},
		{"Stack: a nearly full heap", "88", worstOf(m3, full...).stack, 192},
		{"Stack: collecting, sliding and serving a sleeper", "", worstOf(m3, reclaiming...).stack, 192},
		{"Stack on Cortex-M0: a heap with room", "72", m0["room"].stack, 224},
		{"Stack on Cortex-M0: a nearly full heap", "72", worstOf(m0, full...).stack, 224},
		{"Stack on Cortex-M0: collecting, sliding and serving a sleeper", "", worstOf(m0, reclaiming...).stack, 224},
		{"The worst `pvPortMalloc`: a heap with room", "", m3["room"].instructions, 0},
		{"The worst `pvPortMalloc`: a nearly full heap", "570", worstOf(m3, "full", "fragments").instructions, 3000},
		{"The worst `pvPortMalloc`: 1,000 holes, all too short", "", m3["holes"].instructions, 3000},
		{"`xPortGetFreeHeapSize`", "a load", m3["free bytes"].instructions, 0},
		{"Flash: one static pool, with waiting", "", pool, 2560},
	}, err
}

func worstOf(scenes map[string]sceneCost, names ...string) (worst sceneCost) {
	for _, name := range names {
		worst = sceneCost{max(worst.stack, scenes[name].stack), max(worst.instructions, scenes[name].instructions)}
	}
	return worst
}

func (l *lab) heap4Table() (t table, targets []target, _ error) {
	rows, err := l.cortexRows()
	if err != nil {
		return nil, nil, err
	}
	slabs, err := l.pointerCost(true)
	rows = append(rows,
		heap4Row{"Flash: `mm_malloc`, `mm_realloc` and `mm_mfree`; no compaction", "480", slabs.flash, 7168},
		heap4Row{"`mm_malloc` and `mm_mfree`, a pair, on ARMv4T", "374", int(slabs.mean() + 0.5), 560})
	t = table{{"", "*`heap_4`*", "**mmgen**"}}
	for _, row := range rows {
		t = append(t, []string{row.what, row.heap4, number(row.figure)})
		if row.limit != 0 {
			targets = append(targets, atMost(row.what, float64(row.limit), row.figure, 0))
		}
	}
	return t, targets, err
}
