// Package boundscheck holds runs on an emulator to the bounds that mmgen computes. The benchmarks
// call it for each image that they run. Its own tests run C on QEMU, and plant faults for `mmgen bounds` to find.
package boundscheck

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/mmgen/mmgen/internal/generator/bounds"
	"github.com/mmgen/mmgen/internal/generator/bounds/follow"
)

// Figures are what a call took, or may take. A bound that does not exist is NoBound.
type Figures struct {
	Masked int `json:"masked"`
	Whole  int `json:"whole"`
	Stack  int `json:"stack"`
}

// NoBound is a figure that no run is held to.
const NoBound = -1

// Max returns the larger of each figure.
func (f Figures) Max(g Figures) Figures {
	return Figures{max(f.Masked, g.Masked), max(f.Whole, g.Whole), max(f.Stack, g.Stack)}
}

// Comparison is the worst that was seen of one call, and its bounds.
type Comparison struct {
	Call        string
	Seen, Bound Figures
}

// Err says which figures have passed their bounds.
func (c Comparison) Err() error {
	over := func(what string, seen, bound int) error {
		if bound == NoBound || seen <= bound {
			return nil
		}
		return fmt.Errorf("%s passed its bound: %s was %d, and the bound is %d", c.Call, what, seen, bound)
	}
	return errors.Join(over("the masked run", c.Seen.Masked, c.Bound.Masked),
		over("the whole call", c.Seen.Whole, c.Bound.Whole), over("the stack", c.Seen.Stack, c.Bound.Stack))
}

// BoundsOf returns the bounds that `mmgen bounds` gives for a call.
func BoundsOf(c bounds.Call) Figures {
	return Figures{instructions(c.Masked), instructions(c.Whole), c.Stack}
}

// instructions returns the length of a run, or NoBound.
func instructions(run *follow.Run) int {
	if run == nil || run.Endless != nil {
		return NoBound
	}
	return run.Instructions
}

// meterReport is the part of the report of tools/internal/meter that is needed here.
type meterReport struct {
	Readings []struct {
		Call string `json:"call"`
		Own  *struct {
			Function uint32 `json:"function"`
			Figures
		} `json:"own"`
	} `json:"readings"`
	Masked int `json:"masked"`
}

// Hold compares a run of an ELF file, whose report measure.RunFirmware has left beside it, with the bounds
// of that same file. manager is the folder of the generated package. It fails if any figure is over its bound,
// or if the masked run has none and mustBeBounded is set.
func Hold(ctx context.Context, firmware, manager string, mustBeBounded bool) ([]Comparison, error) {
	seen, functions, err := readReport(strings.TrimSuffix(firmware, ".elf") + ".json")
	if err != nil {
		return nil, err
	}
	generated, err := readPackage(manager)
	if err != nil {
		return nil, err
	}
	image, err := follow.Open(ctx, firmware, generated)
	if err != nil {
		return nil, err
	}
	anywhere, err := image.LongestSection()
	if err != nil {
		return nil, err
	}
	if mustBeBounded && anywhere.Endless != nil {
		return nil, anywhere.Endless
	}
	var faults []error
	for i, c := range seen {
		seen[i].Bound = Figures{instructions(anywhere), NoBound, NoBound}
		if function := functions[c.Call]; function != 0 {
			limits, err := image.Call(function)
			if err != nil {
				return nil, fmt.Errorf("%s: %w", c.Call, err)
			}
			seen[i].Bound = Figures{instructions(limits.Masked), instructions(limits.Whole), limits.Stack}
		}
		faults = append(faults, seen[i].Err())
	}
	return seen, errors.Join(faults...)
}

// readReport returns the worst of each call over all scenes, and the address of each call that is a function.
func readReport(file string) (seen []Comparison, functions map[string]uint32, _ error) {
	text, err := os.ReadFile(file)
	if err != nil {
		return nil, nil, err
	}
	var report meterReport
	if err := json.Unmarshal(text, &report); err != nil {
		return nil, nil, err
	}
	if len(report.Readings) == 0 {
		return []Comparison{{Call: "the program", Seen: Figures{Masked: report.Masked}}}, nil, nil
	}
	functions = map[string]uint32{}
	for _, r := range report.Readings {
		if r.Own == nil {
			return nil, nil, errors.New("mmgen-board is older than these tests; run `make tools`")
		}
		i := slices.IndexFunc(seen, func(c Comparison) bool { return c.Call == r.Call })
		if i < 0 {
			i, seen = len(seen), append(seen, Comparison{Call: r.Call})
		}
		seen[i].Seen, functions[r.Call] = seen[i].Seen.Max(r.Own.Figures), r.Own.Function
	}
	return seen, functions, nil
}

func readPackage(dir string) (map[string][]byte, error) {
	names, err := filepath.Glob(filepath.Join(dir, "mm_[0-9]_*.go"))
	files := map[string][]byte{}
	for _, name := range names {
		if files[filepath.Base(name)], err = os.ReadFile(name); err != nil {
			break
		}
	}
	return files, err
}
