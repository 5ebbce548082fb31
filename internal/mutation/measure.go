package mutation

import (
	"context"
	_ "embed"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"
)

// Result is what became of some faults.
type Result struct {
	Tried      int
	Equivalent []Mutant // survived, and listed as changing nothing that a caller could see
	Missed     []Mutant // the other survivors
}

// Measure tries the faults that keep accepts. A fault in code that several
// specs have is tried once, against the suite of the first. dir is for the builds.
func Measure(ctx context.Context, specs []string, dir string, keep func(Mutant) bool) (Result, error) {
	var result Result
	earlier := map[string]bool{}
	for i, specPath := range specs {
		binary, err := Build(ctx, specPath, filepath.Join(dir, fmt.Sprint(i)))
		if err != nil {
			return Result{}, fmt.Errorf("%s: %w", specPath, err)
		}
		chosen := slices.DeleteFunc(slices.Clone(binary.Mutants), func(m Mutant) bool { return earlier[m.Key()] || !keep(m) })
		for _, m := range binary.Mutants {
			earlier[m.Key()] = true
		}
		survivors, err := binary.Survivors(ctx, chosen)
		if err != nil {
			return Result{}, err
		}
		result.Tried += len(chosen)
		for _, m := range survivors {
			if m.equivalent() {
				result.Equivalent = append(result.Equivalent, m)
			} else {
				result.Missed = append(result.Missed, m)
			}
		}
	}
	return result, nil
}

//go:embed equivalent.txt
var equivalents string

func (m Mutant) equivalent() bool {
	_, anywhere, _ := strings.Cut(m.Key(), ":")
	return strings.Contains(equivalents, "\n"+m.Key()+"\n") || strings.Contains(equivalents, "\n*:"+anywhere+"\n")
}

// Noticed returns how many faults failed the suite.
func (r Result) Noticed() int { return r.Tried - len(r.Equivalent) - len(r.Missed) }

// Percent returns the share of the faults that were noticed, equivalent ones aside.
func (r Result) Percent() float64 {
	return 100 * float64(r.Noticed()) / float64(r.Tried-len(r.Equivalent))
}

// Write lists the survivors, and then the figures.
func (r Result) Write(w io.Writer) {
	for _, m := range r.Equivalent {
		fmt.Fprintf(w, "equivalent %s:%d %s\n", m.File, m.Line, m.Key())
	}
	for _, m := range r.Missed {
		fmt.Fprintf(w, "missed %s:%d %s\n", m.File, m.Line, m.Key())
	}
	fmt.Fprintf(w, "%d faults: %d noticed (%.1f%%), %d equivalent, %d missed; %.1f%% noticed of those that are not equivalent\n",
		r.Tried, r.Noticed(), 100*float64(r.Noticed())/float64(r.Tried), len(r.Equivalent), len(r.Missed), r.Percent())
}
