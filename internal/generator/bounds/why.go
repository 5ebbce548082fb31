package bounds

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/mmgen/mmgen/internal/generator/bounds/follow"
	"github.com/mmgen/mmgen/internal/generator/bounds/source"
)

// WriteWhy writes the longest paths of a call, by function and line.
func (r *Report) WriteWhy(out io.Writer, call string) error {
	i := slices.IndexFunc(r.Calls, func(c Call) bool { return c.Name == call })
	if i < 0 {
		var names []string
		for _, c := range r.Calls {
			names = append(names, c.Name)
		}
		return fmt.Errorf("--why is %q, but this manager's calls are %s", call, strings.Join(names, ", "))
	}
	w := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	r.writePath(w, "The longest masked run of "+call, r.Calls[i].Masked)
	if r.Calls[i].InHandler {
		r.writePath(w, "The longest whole call of "+call, r.Calls[i].Whole)
	}
	fmt.Fprintln(w, strings.Join(r.Notes(), "\n"))
	return w.Flush()
}

// A stretch is some instructions in a row that come from one function, and are repeated alike.
type stretch struct {
	function     string
	loop         *source.Scope
	passes       int
	lines        []source.Place
	instructions map[source.Place]int
}

func (r *Report) writePath(w io.Writer, title string, run *follow.Run) {
	if run == nil {
		fmt.Fprintf(w, "%s has no bound.\n\n", title)
		return
	}
	fmt.Fprintf(w, "%s is %s.\n\n", title, r.describe(run))
	byFile := map[string]int{}
	for _, s := range r.stretches(run.Path()) {
		fmt.Fprint(w, s.function)
		if s.loop != nil {
			fmt.Fprintf(w, ", in %d passes of the loop at %s (%s)", s.passes, s.loop.Start, s.loop.Limit)
		}
		fmt.Fprintln(w)
		for _, p := range s.lines {
			fmt.Fprintf(w, "%8d  %-24s  %s\n", s.instructions[p], p, r.Image.Source.Text(p))
			byFile[filepath.Base(p.File)] += s.instructions[p]
		}
	}
	fmt.Fprintln(w, "\nBy file:")
	for _, file := range slices.Sorted(maps.Keys(byFile)) {
		fmt.Fprintf(w, "%8d  %s\n", byFile[file], file)
	}
	fmt.Fprintln(w)
}

func (r *Report) stretches(path []follow.Step) (all []*stretch) {
	// An instruction without a line goes with the one before it, or at the start with the first that has one.
	var place source.Place
	for _, step := range slices.Backward(path) {
		place = cmp.Or(r.placeOf(step.Address), place)
	}
	for _, step := range path {
		place = cmp.Or(r.placeOf(step.Address), place)
		if n := len(all); n == 0 || all[n-1].function != place.Function || all[n-1].loop != step.Loop {
			all = append(all, &stretch{function: place.Function, loop: step.Loop, passes: step.Passes, instructions: map[source.Place]int{}})
		}
		s := all[len(all)-1]
		if s.instructions[place] == 0 {
			s.lines = append(s.lines, place)
		}
		s.instructions[place] += step.Times
	}
	return all
}

// placeOf puts a function of one line down to its caller, since the path would otherwise be mostly accessors.
// It returns a zero place for an instruction that has no line.
func (r *Report) placeOf(address uint32) source.Place {
	index := r.Image.Source
	places := index.Places(address)
	i := slices.IndexFunc(places, func(p source.Place) bool { return index.InManager(p) && !strings.HasPrefix(index.Text(p), "func ") })
	switch {
	case len(places) == 0:
		return source.Place{Function: r.Image.Code.Instructions[address].Function, File: "library"}
	case i < 0:
		i = len(places) - 1
	}
	if places[i].Line == 0 {
		return source.Place{}
	}
	return source.Place{Function: places[i].Function, File: places[i].File, Line: places[i].Line}
}
