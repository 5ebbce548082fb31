package main

import (
	"errors"
	"math"

	"github.com/mmgen/mmgen/spec"
)

// A target is a figure that should be at most a limit, when rounded to so many places.
type target struct {
	what          string
	limit, figure float64
	places        int
}

func (t target) row() []string {
	show := func(x float64) string {
		if t.places == 0 {
			return rounded(x)
		}
		return decimals(x, t.places)
	}
	verdict := "met"
	if unit := math.Pow10(t.places); math.Round(t.figure*unit) > math.Round(t.limit*unit) {
		verdict = "**missed**"
	}
	return []string{t.what, show(t.limit), show(t.figure), verdict}
}

func (l *lab) targetsTable() (table, error) {
	t := table{{"", "At most", "Measured", ""}}
	for _, group := range []func() ([]target, error){l.instructionTargets, l.memoryTargets, l.footprintTargets, l.hostTargets} {
		targets, err := group()
		if err != nil {
			return nil, err
		}
		for _, target := range targets {
			t = append(t, target.row())
		}
	}
	return t, nil
}

func (l *lab) instructionTargets() ([]target, error) {
	p, err := l.ourPairs()
	if err != nil {
		return nil, err
	}
	c, err := l.calls(defaults, variant)
	if err != nil {
		return nil, err
	}
	return []target{
		{"Raw pool: instructions a pair", 36, p.raw.mean(), 0},
		{"Raw pool: masked", 12, float64(p.raw.masked()), 0},
		{"Managed pool: instructions a pair", 100, p.pool.mean(), 0},
		{"Managed pool: masked", 60, float64(p.pool.masked()), 0},
		{"Heap: instructions a pair", 220, p.heap.mean(), 0},
		{"Heap: worst `Alloc`", 290, float64(p.heap.get.Worst), 0},
		{"Heap: worst `Free`", 225, float64(p.heap.free.Worst), 0},
		{"Heap: masked", 150, float64(p.heap.masked()), 0},
		{"Any call in any state: masked", 150, float64(max(longestMasked(c[0]).Masked, longestMasked(c[1]).Masked)), 0},
	}, nil
}

func (l *lab) memoryTargets() (targets []target, _ error) {
	all, err := l.leastRAMs()
	if err != nil {
		return nil, err
	}
	for i, least := range all {
		workload := workloads[i]
		targets = append(targets,
			target{"All RAM over live bytes, " + workload, 1.45, overLive(least.ram), 2},
			target{"Heap over live bytes, " + workload, 1.15, overLive(least.heap), 2})
	}
	return targets, nil
}

func (l *lab) footprintTargets() ([]target, error) {
	c, err := l.calls(rawOnly, defaults)
	if err != nil {
		return nil, err
	}
	managed, managedErr := bytesPerBuffer("movable")
	raw, rawErr := bytesPerBuffer("raw")
	return []target{
		{"Bookkeeping bytes a managed buffer", 10, managed, 1},
		{"Bookkeeping bytes a raw buffer", 2, raw, 1},
		{"Code bytes, one raw pool", 1 * kib, float64(c[0].Code.Total), 0},
		{"Code bytes, default features", 12 * kib, float64(c[1].Code.Total), 0},
	}, errors.Join(managedErr, rawErr)
}

func (l *lab) hostTargets() ([]target, error) {
	unlocked, unlockedErr := l.hostRatio(spec.KernelNone, "manager")
	locked, lockedErr := l.hostRatio(spec.KernelGo, "manager")
	return []target{
		{"Host time over `sync.Pool`'s, `kernel: none`", 1, unlocked, 1},
		{"Host time over `sync.Pool`'s, `kernel: go`", 3, locked, 1},
	}, errors.Join(unlockedErr, lockedErr)
}
