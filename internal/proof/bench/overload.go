package main

import (
	"fmt"

	"github.com/mmgen/mmgen/internal/generator/measure"
)

// The probes name a figure by one of each: how the tasks ask, and what they want in
// per cent of the memory that they have.
var (
	overloadCalls = []string{"pools", "Alloc"}
	overloadLoads = []int{50, 100, 150, 200, 400}
)

// overloadTargets are the least shares to be served at a load of 200%.
var overloadTargets = map[string]float64{
	"goroutines, pools": 0.37, "goroutines, Alloc": 0.28, "C threads, pools": 0.29, "C threads, Alloc": 0.21,
}

const overloadWindow = 5_000_000 // instructions

// An overload is the requests served under one kernel.
type overload struct {
	kernel  string
	figures map[string]int
}

func (o overload) served(call string, load int) int { return o.figures[fmt.Sprint(call, " ", load)] }

func (l *lab) overloads() ([]overload, error) {
	fmt.Fprintln(l.progress, "overloading the heap")
	goroutines, err := l.onBoard(hundredTasks, measure.Program{Name: "overload"})
	if err != nil {
		return nil, err
	}
	threads, err := l.runC(hundredTasks.with("threads", "kernel: c"), "overload.c",
		fmt.Sprint("-DENOUGH_POOLS=", goroutines.Figures["pools enough"]), fmt.Sprint("-DENOUGH_ALLOC=", goroutines.Figures["Alloc enough"]))
	if err != nil {
		return nil, err
	}
	return []overload{{"goroutines", goroutines.Figures}, {"C threads", threads.Figures}}, nil
}

func (l *lab) overloadTable() (t table, targets []target, _ error) {
	all, err := l.overloads()
	if err != nil {
		return nil, nil, err
	}
	t = table{{"Load offered", "Just enough"}}
	for _, load := range overloadLoads {
		t[0] = append(t[0], fmt.Sprint(load, "%"))
	}
	for _, o := range all {
		for _, call := range overloadCalls {
			label := o.kernel + ", " + call
			row := []string{label, fmt.Sprint(all[0].figures[call+" enough"]/kib, " KiB")}
			for _, load := range overloadLoads {
				share := float64(o.served(call, load)) / float64(max(o.served(call, 100), 1))
				row = append(row, fmt.Sprintf("%s (%.2f)", number(o.served(call, load)), share))
				if load == 200 {
					targets = append(targets, atLeast("Served at 200%: "+label, overloadTargets[label], share, 2))
				}
			}
			t = append(t, row)
		}
	}
	return t, targets, nil
}
