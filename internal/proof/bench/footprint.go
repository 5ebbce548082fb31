package main

import (
	"fmt"

	"github.com/mmgen/mmgen/internal/generator/layout"
	"github.com/mmgen/mmgen/internal/generator/measure"
)

// bookkeeping is what a layout's tables take, in bytes.
func bookkeeping(l *layout.Layout) (bytes int) {
	for _, t := range l.Tables {
		bytes += t.Bytes
	}
	return bytes
}

// bytesPerBuffer is what one more buffer of 256 bytes adds to the bookkeeping, on
// average from 1,000 to 5,000 of them.
func bytesPerBuffer(kind string) (float64, error) {
	var bytes [2]int
	counts := [2]int{1000, 5000}
	for i, count := range counts {
		s, err := subject{kind, fmt.Sprintf("target: s3c2800\npools: [{size: 256, count: %d, kind: %s}]", count, kind)}.parse()
		if err != nil {
			return 0, err
		}
		l, err := layout.New(s)
		if err != nil {
			return 0, err
		}
		bytes[i] = bookkeeping(l)
	}
	return float64(bytes[1]-bytes[0]) / float64(counts[1]-counts[0]), nil
}

// lean leaves out all that a manager with a heap can.
var lean = subject{"lean", mixedYAML + `kernel: none
features: {compaction: false, garbage_free: false, sharing: false, stats: false}
`}

// A build is a row of the footprint table.
type build struct {
	label   string
	subject subject
	scenes  measure.Scenes
}

// smallerBuilds show what a program can save. They are linked, and play no scene.
var smallerBuilds = []build{
	{"the same at `--opt z`", defaults, measure.Scenes{Opt: "z"}},
	{"the same, eight calls", defaults, measure.Scenes{Basic: true}},
	{"the same, eight calls at `--opt z`", defaults, measure.Scenes{Basic: true, Opt: "z"}},
	{"six pools, no features, `kernel: none`", lean, measure.Scenes{}},
}

func (l *lab) footprintTable() (table, error) {
	whole, err := l.calls(rawOnly, defaults)
	if err != nil {
		return nil, err
	}
	smaller, err := inParallel(smallerBuilds, func(b build) (*measure.Calls, error) { return l.play(b.subject, b.scenes) })
	if err != nil {
		return nil, err
	}
	t := table{
		{"Spec", "Code", "of which Check", "Bookkeeping", "Buffers"},
		footprintRow("one raw pool", whole[0]),
		footprintRow("six pools, default features", whole[1]),
	}
	for i, b := range smallerBuilds {
		t = append(t, footprintRow(b.label, smaller[i]))
	}
	return t, nil
}

func footprintRow(label string, c *measure.Calls) []string {
	buffers := c.Layout.Buffers
	for _, p := range c.Layout.Raw {
		buffers += p.Count
	}
	return []string{label, number(c.Code.Total), number(c.Code.Check), number(bookkeeping(c.Layout)), number(buffers)}
}
