package main

import "github.com/mmgen/mmgen/internal/generator/measure"

// largeRows differ in when a large block may slide by less than its length.
var largeRows = []subject{
	{"By default", largeYAML},
	subject{"", largeYAML}.with("`overlap: false`", "features: {overlap: false}"),
}

// A largeRun is what came of keeping a heap full of large blocks.
type largeRun struct {
	measure.Reading
	fit, refused int // the requests that fitted the free bytes, and those of them that were refused
}

func (l *lab) largeRuns() ([]largeRun, error) {
	return inParallel(largeRows, func(s subject) (largeRun, error) {
		r, err := l.onBoard(s, measure.Program{Name: "large"})
		if err != nil {
			return largeRun{}, err
		}
		return largeRun{r.Reading("large blocks", "Alloc"), r.Figures["fit"], r.Figures["refused that fit"]}, nil
	})
}

func (l *lab) largeTable() (table, []target, error) {
	runs, err := l.largeRuns()
	if err != nil {
		return nil, nil, err
	}
	t := table{{"", "Requests that fit", "Of those, refused", "`Alloc`: mean/worst", "Masked"}}
	for i, run := range runs {
		t = append(t, []string{largeRows[i].name, number(run.fit), number(run.refused), meanAndWorst(run.Reading), number(run.Masked)})
	}
	return t, []target{atMost("Refused that fit, by default", 0, runs[0].refused, 0)}, nil
}

func (l *lab) largeCounts() (counts []count, _ error) {
	runs, err := l.largeRuns()
	for i, run := range runs {
		name := largeRows[i].name
		counts = append(counts, count{name + ": refused that fit", run.refused}, count{name + ": total", run.Total})
	}
	return counts, err
}
