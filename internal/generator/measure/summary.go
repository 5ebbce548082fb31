package measure

import (
	"context"
	"fmt"
	"io"
	"math"
	"text/tabwriter"

	"github.com/mmgen/mmgen/internal/generator/layout"
	"github.com/mmgen/mmgen/spec"
)

// Summary is what `mmgen measure` prints. Its JSON keys are kept for ever.
type Summary struct {
	Version   int           `json:"version"`
	Calls     []CallSummary `json:"calls"`
	Masked    int           `json:"masked"` // the longest run of all
	CodeBytes int           `json:"code_bytes"`
	RAMBytes  int           `json:"ram_bytes"` // on the spec's own target
	Notes     []string      `json:"notes,omitempty"`
}

// CallSummary is one call's cost in instructions.
type CallSummary struct {
	Call     string `json:"call"`
	Mean     int    `json:"mean,omitempty"` // on the mixed workload, if that has the call and refuses none
	Worst    int    `json:"worst"`
	WorstIn  string `json:"worst_in"`
	Masked   int    `json:"masked"`
	MaskedIn string `json:"masked_in"`
}

// Summarise measures a spec for any target, working in dir.
func Summarise(ctx context.Context, dir string, s *spec.Spec) (*Summary, error) {
	planned, err := layout.New(s)
	if err != nil {
		return nil, err
	}
	moved, notes, err := ForBoard(s)
	if err != nil {
		return nil, err
	}
	c, err := CountCalls(ctx, dir, moved, Scenes{Mixed: true, Worst: true})
	if err != nil {
		return nil, err
	}
	summary := &Summary{Version: 1, CodeBytes: c.Code.Total, RAMBytes: planned.RAM, Notes: notes}
	for _, e := range c.Extremes() {
		summary.Calls = append(summary.Calls, CallSummary{
			Call: e.Call, Mean: c.mixedMean(e.Call),
			Worst: e.Longest.Worst, WorstIn: e.Longest.Scene, Masked: e.Masked.Masked, MaskedIn: e.Masked.Scene,
		})
		summary.Masked = max(summary.Masked, e.Masked.Masked)
	}
	return summary, nil
}

func (r *Report) mixedMean(call string) int {
	for _, reading := range r.Readings {
		if reading.Call == call && reading.Mixed() && r.Figures[reading.Scene] == 0 {
			return int(math.Round(reading.Mean()))
		}
	}
	return 0
}

// WriteTable writes s for a person to read.
func (s *Summary) WriteTable(out io.Writer) error {
	w := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	fmt.Fprint(w, "Instructions, not cycles, on an emulated ARM920T.\n\n")
	fmt.Fprintln(w, "call\t mean\tmasked\t    worst\twhere it was worst")
	for _, c := range s.Calls {
		mean := ""
		if c.Mean > 0 {
			mean = fmt.Sprint(c.Mean)
		}
		fmt.Fprintf(w, "%s\t%5s\t%6d\t%9d\t%s\n", c.Call, mean, c.Masked, c.Worst, c.WorstIn)
	}
	fmt.Fprintf(w, "\nlongest masked run\t%d instructions\n", s.Masked)
	fmt.Fprintf(w, "code\t%d bytes, if every call is used\nRAM\t%d bytes\n", s.CodeBytes, s.RAMBytes)
	for _, note := range s.Notes {
		fmt.Fprintf(w, "\n%s\n", note)
	}
	return w.Flush()
}
