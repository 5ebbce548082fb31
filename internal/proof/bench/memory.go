package main

import (
	"errors"
	"fmt"
	"sort"
	"strconv"
	"strings"
)

const (
	kib       = 1 << 10
	liveBytes = 256 * kib // of either workload
)

var (
	workloads = []string{"churn", "survivors"}
	sizes     = []int{32, 64, 128, 256, 512, 1024}
)

// A trial is one run of a workload with one size of heap.
type trial struct {
	ram     int
	figures map[string]int
}

func (t trial) served() bool { return t.figures["refused"] == 0 }

// leastRAM is the least heap that serves a workload, and all the RAM that it then takes.
type leastRAM struct {
	heap, ram int
	peaks     map[string]int // buffers, by size and under "all"
}

// phasedSubject gives each pool the workload's peak for its count, as static pools get.
func phasedSubject(peaks map[string]int, heap int) subject {
	var yaml strings.Builder
	fmt.Fprintf(&yaml, "version: 2\ntarget: s3c2800\nbuffers: %d\nheap: {size: %d}\npools:\n", peaks["all"], heap)
	for _, size := range sizes {
		fmt.Fprintf(&yaml, "  - {size: %d, count: %d, initial: 0}\n", size, peaks[strconv.Itoa(size)])
	}
	return subject{"phased", yaml.String()}
}

func (l *lab) peaks(workload string) (map[string]int, error) {
	peaks, _, err := l.onHost(heapPools, "phases", workload, "peaks")
	return peaks, err
}

// try runs a workload. It counts the bytes copied only if the spec has statistics.
func (l *lab) try(workload string, s subject) (t trial, err error) {
	t.figures, t.ram, err = l.onHost(s, "phases", workload)
	return t, err
}

// leastRAMs has an entry for each workload.
func (l *lab) leastRAMs() ([]leastRAM, error) { return remembered(l.least, workloads, l.bisect) }

// bisect finds the heap's size, to 1 KiB, between the live bytes and one and a half times that.
func (l *lab) bisect(workload string) (leastRAM, error) {
	fmt.Fprintf(l.progress, "looking for the least RAM: %s\n", workload)
	peaks, err := l.peaks(workload)
	least := leastRAM{peaks: peaks}
	sort.Search(liveBytes/2/kib, func(spare int) bool {
		var t trial
		if err == nil {
			t, err = l.try(workload, phasedSubject(peaks, liveBytes+spare*kib))
		}
		if t.served() {
			least.heap, least.ram = liveBytes+spare*kib, t.ram
		}
		return t.served()
	})
	if err == nil && least.heap == 0 {
		err = errors.New(workload + " is not served by a heap of 1.5 times its live bytes")
	}
	return least, err
}

func overLive(bytes int) float64 { return float64(bytes) / liveBytes }

func (l *lab) memoryTable() (_ table, targets []target, _ error) {
	peers, err := l.peerReport()
	if err != nil {
		return nil, nil, err
	}
	t := table{{""}, {"**mmgen**, all RAM"}, {"**mmgen**, `heap.size` alone"}, {"newlib `malloc`"}, {"A static pool for each size"}}
	all, err := l.leastRAMs()
	if err != nil {
		return nil, nil, err
	}
	for i, least := range all {
		workload := workloads[i]
		targets = append(targets, atMost("All RAM, "+workload, 1.33, overLive(least.ram), 2))
		static := 0
		for _, size := range sizes {
			static += least.peaks[strconv.Itoa(size)] * (size + 4)
		}
		t[0] = append(t[0], workload)
		for row, bytes := range []int{least.ram, least.heap, peers.Figures[workload], static} {
			t[row+1] = append(t[row+1], decimals(overLive(bytes), 2))
		}
	}
	return append(t, []string{"*TLSF*", "1.18", "1.93"}, []string{"*o1heap*", "2.22", "3.59"}), targets, nil
}
