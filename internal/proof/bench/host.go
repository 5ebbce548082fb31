package main

import (
	"fmt"
	"strconv"

	"github.com/mmgen/mmgen/spec"
)

// hostTimes are the contenders' times in one run.
type hostTimes map[string]int

func (h hostTimes) ratio(contender string) float64 {
	return float64(h[contender]) / float64(h["sync.Pool"])
}

func (l *lab) hostTable() (table, []target, error) {
	var runs [3]hostTimes
	for i, run := range []struct {
		kernel     spec.Kernel
		goroutines int
	}{{spec.KernelNone, 1}, {spec.KernelGo, 1}, {spec.KernelGo, 2}} {
		fmt.Fprintf(l.progress, "timing on the host: kernel %s, %d at once\n", run.kernel, run.goroutines)
		s := subject{"host", fmt.Sprintf("version: 2\nkernel: %s\npools: [{size: 256, count: 256}]", run.kernel)}
		var err error
		if runs[i], _, err = l.onHost(s, "host", strconv.Itoa(run.goroutines)); err != nil {
			return nil, nil, err
		}
	}
	unlocked, one, two := runs[0], runs[1], runs[2]
	both := func(label, contender string) []string {
		return []string{label, decimals(one.ratio(contender), 1), decimals(two.ratio(contender), 1)}
	}
	t := table{
		{"", "One goroutine", "Two in parallel"},
		{"**mmgen** `Take`, `Release`; `kernel: none`", decimals(unlocked.ratio("Take"), 1), ""},
		{"**mmgen** `Get`, `With`, `Free`; `kernel: none`", decimals(unlocked.ratio("With"), 1), ""},
		both("**mmgen** `Take`, `Release`; `kernel: go`", "Take"),
		both("**mmgen** `Get`, `With`, `Free`; `kernel: go`", "With"),
		both("A buffered channel as a free list", "channel"),
		both("`make`", "make"),
	}
	return t, []target{
		atMost("`Take`, `kernel: none`", 1, unlocked.ratio("Take"), 1),
		atMost("`Take`, one goroutine: the channel's", one.ratio("channel"), one.ratio("Take"), 2),
		atMost("`Take`, two goroutines: the channel's", two.ratio("channel"), two.ratio("Take"), 2),
	}, nil
}
