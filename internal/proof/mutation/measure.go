package mutation

import (
	"context"
	"fmt"
	"io"
	"path/filepath"
)

// Result is what became of some faults.
type Result struct {
	Tried      int
	Later      int      // noticed, but not in the first package that has the code
	Hung       []Mutant // noticed only in that the suite never ended
	Equivalent []Mutant // survived, and listed in equivalent.txt
	Missed     []Mutant // the other survivors
}

// A site is a fault wherever its function is generated: the nth with its key.
type site struct {
	key string
	nth int
}

// Measure tries the faults that keep accepts, in packages given as their files. A fault in code that
// several have counts once. It is tried in each until one notices, since a spec may never reach a line
// that it has. dir is for the builds.
func Measure(ctx context.Context, packages []map[string][]byte, dir string, keep func(Mutant) bool) (Result, error) {
	var result Result
	var order []site
	first, verdicts := map[site]Mutant{}, map[site]verdict{}
	// All are built first, so that one that does not build costs no run.
	binaries := make([]*binary, len(packages))
	for i, files := range packages {
		var err error
		if binaries[i], err = build(files, filepath.Join(dir, fmt.Sprint(i))); err != nil {
			return Result{}, err
		}
	}
	for _, b := range binaries {
		var chosen []Mutant
		var sites []site
		seen := map[string]int{}
		for _, m := range b.mutants {
			seen[m.Key()]++
			if at := (site{m.Key(), seen[m.Key()]}); keep(m) && verdicts[at] == passed {
				chosen, sites = append(chosen, m), append(sites, at)
			}
		}
		outcomes, err := b.try(ctx, chosen)
		if err != nil {
			return Result{}, err
		}
		for j, at := range sites {
			if _, tried := first[at]; !tried {
				first[at], order = chosen[j], append(order, at)
			} else if outcomes[j] != passed {
				result.Later++
			}
			verdicts[at] = outcomes[j]
		}
	}
	for _, at := range order {
		result.add(first[at], verdicts[at])
	}
	return result, nil
}

func (r *Result) add(m Mutant, v verdict) {
	r.Tried++
	switch {
	case v == hung:
		r.Hung = append(r.Hung, m)
	case v == failed:
	case equivalent.MatchString(m.Key()):
		r.Equivalent = append(r.Equivalent, m)
	default:
		r.Missed = append(r.Missed, m)
	}
}

// Noticed returns with how many faults the suite did not pass.
func (r Result) Noticed() int { return r.Tried - len(r.Equivalent) - len(r.Missed) }

// Percent returns the share of the faults that were noticed, equivalent ones aside.
func (r Result) Percent() float64 { return percent(r.Noticed(), r.Noticed()+len(r.Missed)) }

func percent(part, whole int) float64 {
	if whole == 0 {
		return 100
	}
	return 100 * float64(part) / float64(whole)
}

// Write lists the faults that did not plainly fail the suite, and then the figures.
func (r Result) Write(w io.Writer) {
	list := func(label string, mutants []Mutant) {
		for _, m := range mutants {
			fmt.Fprintf(w, "%s %s:%d %s\n", label, m.File, m.Line, m.Key())
		}
	}
	list("hung", r.Hung)
	list("equivalent", r.Equivalent)
	list("missed", r.Missed)
	fmt.Fprintf(w, "%d faults: %d noticed (%d by a hang, %d only with a later spec), %d equivalent, %d missed\n",
		r.Tried, r.Noticed(), len(r.Hung), r.Later, len(r.Equivalent), len(r.Missed))
	fmt.Fprintf(w, "noticed: %.1f%% of all, %.1f%% of those that are not equivalent\n", percent(r.Noticed(), r.Tried), r.Percent())
}
