package main

import (
	"fmt"
	"slices"

	"github.com/mmgen/mmgen/internal/generator/measure"
)

// handlerSafe are the calls of tasks that an interrupt handler may make.
var handlerSafe = []string{"TryGet", "TryTake", "Free", "Release", "Pin", "Unpin", "Size", "Share", "Give", "SetQuota", "Fit", "Pool.Stats"}

// pageCalls are those of the table of worst cases. `quick --worst` prints the rest.
var pageCalls = []string{
	"TryTake", "Release", "Pin", "Share", "Step", "Exit", "Get", "Alloc", "Resize", "Reclaim", "Check",
}

// extreme returns the reading with the highest figure, among those of some calls or else of all.
func extreme(c *measure.Calls, figure func(measure.Reading) int, calls ...string) (worst measure.Reading) {
	for _, r := range c.Readings {
		if (calls == nil || slices.Contains(calls, r.Call)) && figure(r) > figure(worst) {
			worst = r
		}
	}
	return worst
}

func whole(r measure.Reading) int  { return r.Worst }
func masked(r measure.Reading) int { return r.Masked }

// These are the targets for the longest masked run, with the default features and with more of them.
const (
	maskedByDefault    = 280
	maskedWithFeatures = 350
)

// worstTargets are the targets that hold for any call of a version 2 spec.
func worstTargets(name string, c *measure.Calls, mostMasked float64) []target {
	longest, safe := extreme(c, masked), extreme(c, whole, handlerSafe...)
	return []target{
		atMost(fmt.Sprintf("%s, masked: %s in %q", name, longest.Call, longest.Scene), mostMasked, longest.Masked, 0),
		atMost(fmt.Sprintf("%s, in a handler: %s in %q", name, safe.Call, safe.Scene), 1000, safe.Worst, 0),
	}
}

func (l *lab) worstTable() (t table, targets []target, _ error) {
	subjects := []subject{staticPools, heapPools, demanding, wiping, version1}
	all, err := l.calls(subjects...)
	if err != nil {
		return nil, nil, err
	}
	t = table{{"Whole/masked", "Static pools", "Heap", "Demanding heap", "Wipe and `Resize`", "Version 1"}}
	add := func(label string, calls ...string) {
		row := []string{label}
		for _, c := range all {
			cell := ""
			if worst := extreme(c, whole, calls...).Worst; worst != 0 {
				cell = number(worst) + "/" + number(extreme(c, masked, calls...).Masked)
			}
			row = append(row, cell)
		}
		t = append(t, row)
	}
	for _, call := range pageCalls {
		add("`"+call+"`", call)
	}
	add("**Any that is safe in a handler**", handlerSafe...)
	add("**Any call**")
	for i, s := range subjects {
		both := worstTargets(s.name, all[i], maskedWithFeatures)
		if s == staticPools || s == heapPools {
			both = worstTargets(s.name, all[i], maskedByDefault)
		}
		if s == version1 || s == wiping {
			both = both[:1] // their calls take time by a buffer's size
		}
		targets = append(targets, both...)
	}
	return t, targets, nil
}

var scales = []scale{
	{name: "1×"},
	{name: "100× buffers", buffers: 100},
	{name: "100× tasks", tasks: 100},
	{name: "100× size", size: 100},
	{name: "100× buffers, `first-fit`", buffers: 100, firstFit: true},
	{name: "100× buffers and tasks, static", buffers: 100, tasks: 100, static: true},
}

func (l *lab) scalingTable() (t table, targets []target, _ error) {
	subjects := make([]subject, len(scales))
	for i, s := range scales {
		subjects[i] = s.subject()
	}
	all, err := l.calls(subjects...)
	t = table{{"", "Masked", "Safe in a handler, whole", "`Exit`", "`Collect`"}}
	for i, c := range all {
		t = append(t, []string{
			scales[i].name, number(extreme(c, masked).Masked), number(extreme(c, whole, handlerSafe...).Worst),
			number(extreme(c, whole, "Exit").Worst), number(extreme(c, whole, "Collect").Worst),
		})
		targets = append(targets, worstTargets(scales[i].name, c, maskedWithFeatures)...)
	}
	return t, targets, err
}
