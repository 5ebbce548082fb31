package main

import (
	"fmt"

	"github.com/mmgen/mmgen/spec"
)

// hostRatio is a contender's time over sync.Pool's, in the run with one kernel's manager.
func (l *lab) hostRatio(kernel spec.Kernel, contender string) (float64, error) {
	if l.timed[kernel] == nil {
		fmt.Fprintf(l.progress, "timing on the host: kernel %s\n", kernel)
		times, _, err := l.onHost(subject{"host", fmt.Sprintf("kernel: %s\npools: [{size: 256, count: 256}]", kernel)}, "host")
		if err != nil {
			return 0, err
		}
		l.timed[kernel] = times
	}
	return float64(l.timed[kernel][contender]) / float64(l.timed[kernel]["sync.Pool"]), nil
}

func (l *lab) hostTable() (table, error) {
	t := table{{"", "Time, over `sync.Pool`'s"}}
	for _, row := range []struct {
		label     string
		kernel    spec.Kernel
		contender string
	}{
		{"**mmgen** `TryGet` and `Free`, `kernel: none`", spec.KernelNone, "manager"},
		{"the same with `Pin` and `Unpin`", spec.KernelNone, "pinned"},
		{"**mmgen** `TryGet` and `Free`, `kernel: go`", spec.KernelGo, "manager"},
		{"the same with `Pin` and `Unpin`", spec.KernelGo, "pinned"},
		{"`sync.Pool`", spec.KernelGo, "sync.Pool"},
		{"two uncontended mutex locks and unlocks", spec.KernelGo, "mutex"},
		{"a buffered channel as a free list", spec.KernelGo, "channel"},
		{"`make`", spec.KernelGo, "make"},
	} {
		ratio, err := l.hostRatio(row.kernel, row.contender)
		if err != nil {
			return nil, err
		}
		t = append(t, []string{row.label, decimals(ratio, 1)})
	}
	return t, nil
}
