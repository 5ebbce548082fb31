package main

import (
	"errors"
	"fmt"
	"os"
	"slices"

	"github.com/mmgen/mmgen/internal/generator/bounds"
	"github.com/mmgen/mmgen/internal/proof/boundscheck"
)

// boundsRows have the target for the bound on the masked run, over the longest that was seen.
var boundsRows = []struct {
	label   string
	subject subject
	target  float64
}{
	{"Raw pool", rawOnly, 1.3},
	{"Static pools", staticPools, 1.3},
	{"Heap", heapPools, 2},
	{"Heap, with `Resize`", resizing, 2},
	{"Demanding heap", demanding, 2},
}

const stackTarget = 1.3

func (l *lab) boundsTable() (t table, targets []target, _ error) {
	var subjects []subject
	for _, row := range boundsRows {
		subjects = append(subjects, row.subject)
	}
	if _, err := l.calls(subjects...); err != nil {
		return nil, nil, err
	}
	reports, err := inParallel(subjects, l.boundEveryCall)
	if err != nil {
		return nil, nil, err
	}
	t = table{{"", "Masked: seen", "bound", "with every call", "Stack: seen", "bound", "with every call"}}
	for i, row := range boundsRows {
		var seen, bound boundscheck.Figures
		for _, c := range l.comparisons(row.subject) {
			seen, bound = seen.Max(c.Seen), bound.Max(c.Bound)
		}
		masked, stack := float64(bound.Masked)/float64(seen.Masked), float64(bound.Stack)/float64(seen.Stack)
		t = append(t, []string{
			row.label,
			number(seen.Masked), fmt.Sprintf("%s (%.2f)", number(bound.Masked), masked), number(reports[i].Masked.Instructions),
			number(seen.Stack), fmt.Sprintf("%s (%.2f)", number(bound.Stack), stack), number(reports[i].Stack().Stack),
		})
		targets = append(targets, atMost(row.label+": masked", row.target, masked, 2), atMost(row.label+": stack", stackTarget, stack, 2))
	}
	return t, targets, nil
}

func (l *lab) comparisons(s subject) []boundscheck.Comparison {
	stored, _ := l.compared.Load(s)
	compared, _ := stored.([]boundscheck.Comparison)
	return compared
}

// boundEveryCall does what `mmgen bounds` does, for a subject whose calls have been counted.
// That builds another image than the one that ran, and it fails if the run has passed those bounds.
func (l *lab) boundEveryCall(s subject) (*bounds.Report, error) {
	fmt.Fprintf(l.progress, "computing bounds: %s\n", s.name)
	parsed, err := s.forBoard()
	if err != nil {
		return nil, err
	}
	manager, err := bounds.Generate(parsed)
	if err != nil {
		return nil, err
	}
	dir, err := os.MkdirTemp(l.dir, "bounds-")
	if err != nil {
		return nil, err
	}
	report, err := manager.Compute(l.ctx, dir, bounds.Options{})
	if err != nil {
		return nil, fmt.Errorf("%s: %w", s.name, err)
	}
	for _, c := range l.comparisons(s) {
		if i := slices.IndexFunc(report.Calls, func(call bounds.Call) bool { return call.Name == c.Call }); i >= 0 {
			c.Bound = boundscheck.BoundsOf(report.Calls[i])
			err = errors.Join(err, c.Err())
		}
	}
	return report, err
}
