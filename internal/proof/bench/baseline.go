package main

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"os"
	"path/filepath"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/mmgen/mmgen/internal/generator/disk"
	"github.com/mmgen/mmgen/internal/generator/measure"
)

// baselineLLVM is the LLVM behind the counts. Another compiles to other instructions.
const baselineLLVM = "19"

// baselineSubjects are held to their counts by the tests, each in a file of testdata/.
var baselineSubjects = []subject{
	rawOnly, defaults, variant,
	scale{name: "scaled", buffers: 10, tasks: 10, size: 2}.subject(),
}

// A count is one figure that must not grow.
type count struct {
	name  string
	value int
}

func countsOf(c *measure.Calls) []count {
	counts := []count{{"code bytes", c.Code.Total}, {"bookkeeping bytes", bookkeeping(c.Layout)}}
	for _, r := range c.Readings {
		if r.Mixed() {
			name := r.Scene + ": " + r.Call
			counts = append(counts, count{name + " total", r.Total}, count{name + " worst", r.Worst}, count{name + " masked", r.Masked})
		}
	}
	for _, e := range c.Extremes() {
		counts = append(counts, count{e.Call + " worst", e.Longest.Worst}, count{e.Call + " masked", e.Masked.Masked})
	}
	return counts
}

// regressions lists the counts that have grown, are new, or are no longer measured.
func regressions(baseline, now []count) (faults []string) {
	was := map[string]int{}
	for _, c := range baseline {
		was[c.name] = c.value
	}
	for _, c := range now {
		if old, known := was[c.name]; !known {
			faults = append(faults, fmt.Sprintf("%s is %d, and has no baseline", c.name, c.value))
		} else if c.value > old {
			faults = append(faults, fmt.Sprintf("%s went from %d to %d", c.name, old, c.value))
		}
		delete(was, c.name)
	}
	for _, c := range baseline {
		if _, left := was[c.name]; left {
			faults = append(faults, c.name+" is no longer measured")
		}
	}
	return faults
}

func (s subject) baselineFile() string { return filepath.Join("testdata", s.name+".csv") }

func readCounts(file string) ([]count, error) {
	text, err := os.ReadFile(file)
	if err != nil {
		return nil, err
	}
	reader := csv.NewReader(bytes.NewReader(text))
	reader.FieldsPerRecord = 2
	records, err := reader.ReadAll()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", file, err)
	}
	counts := make([]count, len(records))
	for i, record := range records {
		counts[i].name = record[0]
		if counts[i].value, err = strconv.Atoi(record[1]); err != nil {
			return nil, fmt.Errorf("%s:%d: %w", file, i+1, err)
		}
	}
	return counts, nil
}

func writeCounts(file string, counts []count) error {
	var records [][]string
	for _, c := range counts {
		records = append(records, []string{c.name, strconv.Itoa(c.value)})
	}
	var text bytes.Buffer
	if err := csv.NewWriter(&text).WriteAll(records); err != nil {
		return err
	}
	return disk.WriteFile(file, text.Bytes())
}

func baselineCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "baseline",
		Short: "Rewrite the counts that the tests hold the manager to",
		Args:  cobra.NoArgs,
		RunE:  inLab(func(l *lab, _ *cobra.Command, _ []string) error { return l.writeBaseline() }),
	}
}

func (l *lab) writeBaseline() error {
	all, err := l.calls(baselineSubjects...)
	if err != nil {
		return err
	}
	for i, s := range baselineSubjects {
		if err := writeCounts(filepath.Join("internal", "proof", "bench", s.baselineFile()), countsOf(all[i])); err != nil {
			return err
		}
	}
	return nil
}
