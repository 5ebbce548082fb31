package bounds

import (
	"encoding/json"
	"io"

	"github.com/mmgen/mmgen/internal/generator/bounds/follow"
)

// The keys of the JSON are kept for ever. A figure that has no bound is absent.

type jsonReport struct {
	Version int    `json:"version"`
	CPU     string `json:"cpu"`
	jsonMasked
	Stack int        `json:"stack,omitempty"`
	Calls []jsonCall `json:"calls,omitempty"`
	Notes []string   `json:"notes"`
}

type jsonCall struct {
	Call string `json:"call"`
	jsonMasked
	jsonWhole
	Stack int `json:"stack"`
}

type jsonMasked struct {
	Instructions *int `json:"masked,omitempty"`
	Cycles       *int `json:"masked_cycles,omitempty"`
	Fetches      *int `json:"masked_fetches,omitempty"`
	Accesses     *int `json:"masked_accesses,omitempty"`
}

type jsonWhole struct {
	Instructions *int `json:"whole,omitempty"`
	Cycles       *int `json:"whole_cycles,omitempty"`
	Fetches      *int `json:"whole_fetches,omitempty"`
	Accesses     *int `json:"whole_accesses,omitempty"`
}

// WriteJSON writes r for a program to read.
func (r *Report) WriteJSON(out io.Writer) error {
	all := jsonReport{Version: 1, CPU: r.CPU, jsonMasked: r.figures(r.Masked), Stack: r.Stack().Stack, Notes: r.Notes()}
	for _, c := range r.Calls {
		all.Calls = append(all.Calls, jsonCall{c.Name, r.figures(c.Masked), jsonWhole(r.figures(c.Whole)), c.Stack})
	}
	encoder := json.NewEncoder(out)
	encoder.SetIndent("", "  ")
	return encoder.Encode(all)
}

func (r *Report) figures(run *follow.Run) jsonMasked {
	switch {
	case run == nil:
		return jsonMasked{}
	case r.CPU != arm920t:
		return jsonMasked{Instructions: &run.Instructions}
	}
	return jsonMasked{&run.Instructions, &run.Cycles, &run.Fetches, &run.Accesses}
}
