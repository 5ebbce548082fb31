package main

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/mmgen/mmgen/internal/generator/disk"
	"github.com/mmgen/mmgen/internal/generator/measure"
)

// baselineLLVM is the LLVM behind the counts. Another compiles to other instructions.
const baselineLLVM = "19"

// A baseline is some counts that the tests hold the manager to, in a file of testdata/.
type baseline struct {
	name    string
	measure func(*lab) ([]count, error)
}

var baselines = []baseline{
	callsBaseline(rawOnly), callsBaseline(staticPools), callsBaseline(heapPools), callsBaseline(firstFitter),
	callsBaseline(version1), callsBaseline(demanding), callsBaseline(wiping),
	callsBaseline(scale{name: "scaled", buffers: 10, tasks: 10, size: 2}.subject()),
	{"footprint", (*lab).footprintCounts}, {"memory", (*lab).memoryCounts},
	{"full", (*lab).fullCounts}, {"large", (*lab).largeCounts}, {"overload", (*lab).overloadCounts}, {"pointers", (*lab).pointerCounts},
}

// sampleBaselines are those that `make test` checks. `make bench` checks them all.
var sampleBaselines = []string{rawOnly.name, heapPools.name}

func callsBaseline(s subject) baseline {
	return baseline{s.name, func(l *lab) ([]count, error) {
		c, err := l.calls(s)
		if err != nil {
			return nil, err
		}
		return countsOf(c[0]), nil
	}}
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

func (l *lab) footprintCounts() (counts []count, _ error) {
	all, err := l.footprints()
	for i, f := range all {
		name := footprintRows[i].name
		counts = append(counts,
			count{name + " flash", f.flash}, count{name + " bookkeeping", f.bookkeeping},
			count{name + " RAM", f.ram})
	}
	for _, row := range bufferRows {
		bytes, bufferErr := bytesPerBuffer(row.yaml)
		counts, err = append(counts, count{row.label + ": bytes for 1,000 buffers", int(1000 * bytes)}), errors.Join(err, bufferErr)
	}
	return counts, err
}

func (l *lab) memoryCounts() (counts []count, _ error) {
	all, err := l.leastRAMs()
	for i, least := range all {
		counts = append(counts, count{workloads[i] + " RAM", least.ram})
	}
	return counts, err
}

func (l *lab) fullCounts() ([]count, error) {
	all, again, refused, err := l.fullHeap()
	return []count{
		{"requests total", all.Total}, {"requests masked", all.Masked}, {"refused", refused},
		{"refused again, worst", again.Worst},
	}, err
}

func (l *lab) overloadCounts() (counts []count, _ error) {
	all, err := l.overloads()
	for _, o := range all {
		for _, call := range overloadCalls {
			for _, load := range overloadLoads {
				name := fmt.Sprintf("%s, %s at %d%%: instructions a request", o.kernel, call, load)
				counts = append(counts, count{name, overloadWindow / max(o.served(call, load), 1)})
			}
		}
	}
	return counts, err
}

// regressions lists the counts that have grown, are new, or are no longer measured.
func regressions(held, now []count) (faults []string) {
	was := map[string]int{}
	for _, c := range held {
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
	for _, c := range held {
		if _, left := was[c.name]; left {
			faults = append(faults, c.name+" is no longer measured")
		}
	}
	return faults
}

// check returns the regressions from b's file.
func (l *lab) check(b baseline) ([]string, error) {
	held, err := readCounts(l.fileOf(b))
	if err != nil {
		return nil, err
	}
	now, err := b.measure(l)
	if err != nil {
		return nil, err
	}
	return regressions(held, now), nil
}

func (l *lab) checkBaselines() error {
	var faults []error
	for _, b := range baselines {
		worse, err := l.check(b)
		if err != nil {
			return err
		}
		for _, fault := range worse {
			faults = append(faults, fmt.Errorf("%s: %s; %s", b.name, fault, baselineAdvice))
		}
	}
	return errors.Join(faults...)
}

const baselineAdvice = "if that is a price worth paying, run `make baseline`"

func (l *lab) fileOf(b baseline) string {
	return filepath.Join(l.root, "internal", "proof", "bench", "testdata", b.name+".csv")
}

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
	cmd := &cobra.Command{
		Use:   "baseline [NAME...]",
		Short: "Rewrite the counts that the tests hold the manager to",
		Args:  cobra.OnlyValidArgs,
		RunE:  inLab(func(l *lab, _ *cobra.Command, names []string) error { return l.writeBaseline(names) }),
	}
	for _, b := range baselines {
		cmd.ValidArgs = append(cmd.ValidArgs, b.name)
	}
	return cmd
}

// writeBaseline rewrites some of the files, or with no names all of them.
func (l *lab) writeBaseline(names []string) error {
	for _, b := range baselines {
		if len(names) > 0 && !slices.Contains(names, b.name) {
			continue
		}
		counts, err := b.measure(l)
		if err != nil {
			return err
		}
		if err := writeCounts(l.fileOf(b), counts); err != nil {
			return err
		}
	}
	return nil
}
