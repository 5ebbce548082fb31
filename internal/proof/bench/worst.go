package main

import (
	"slices"

	"github.com/mmgen/mmgen/internal/generator/measure"
)

// worstTable has every call of the raw and the default spec, and those that only
// the variant has or does in another way.
func (l *lab) worstTable() (table, error) {
	c, err := l.calls(rawOnly, defaults, variant)
	if err != nil {
		return nil, err
	}
	t := table{{"Call", "Worst", "in the state", "Masked", "in the state"}}
	add := func(label string, e measure.Extremes) {
		row := []string{label, number(e.Longest.Worst), e.Longest.Scene, number(e.Masked.Masked), e.Masked.Scene}
		if e.Masked.Masked == 0 {
			row[4] = ""
		}
		t = append(t, row)
	}
	for _, e := range c[0].Extremes() {
		if e.Call == "GetRaw" || e.Call == "FreeRaw" {
			add(e.Call, e)
		}
	}
	for _, e := range c[1].Extremes() {
		add(e.Call, e)
	}
	for _, e := range c[2].Extremes() {
		if e.Call == "Alloc" || e.Call == "NewPool" {
			add(e.Call+", `first-fit`", e)
		}
	}
	return t, nil
}

var scales = []scale{
	{name: "1×"},
	{name: "10× buffers", buffers: 10},
	{name: "100× buffers", buffers: 100},
	{name: "10× tasks", tasks: 10},
	{name: "100× tasks", tasks: 100},
	{name: "10× size", size: 10},
	{name: "100× size", size: 100},
	{name: "100× size, no `overlap`", size: 100, noOverlap: true},
	{name: "1×, `first-fit`", firstFit: true},
	{name: "100× buffers, `first-fit`", buffers: 100, firstFit: true},
}

func (l *lab) scalingTable() (table, error) {
	constant := []string{"TryGet", "Free", "Unpin", "Share", "Give", "Exit", "Step", "Pin"}
	t := table{slices.Concat([]string{""}, constant, []string{"Pin, at rest", "Masked", "Collect", "Reclaim"})}
	subjects := make([]subject, len(scales))
	for i, s := range scales {
		subjects[i] = s.subject()
	}
	all, err := l.calls(subjects...)
	if err != nil {
		return nil, err
	}
	for i, c := range all {
		row := []string{scales[i].name}
		for _, call := range constant {
			row = append(row, number(worstOf(c, call)))
		}
		t = append(t, append(row,
			number(c.Reading("last free slot", "Pin").Worst),
			number(longestMasked(c).Masked),
			number(worstOf(c, "Collect")),
			number(c.Reading("Reclaim of half-full chunks", "Reclaim").Worst)))
	}
	return t, nil
}

func worstOf(c *measure.Calls, call string) (worst int) {
	for _, r := range c.Readings {
		if r.Call == call {
			worst = max(worst, r.Worst)
		}
	}
	return worst
}

func longestMasked(c *measure.Calls) measure.Reading {
	return slices.MaxFunc(c.Readings, func(a, b measure.Reading) int { return a.Masked - b.Masked })
}
