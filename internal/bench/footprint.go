package main

import (
	"fmt"

	"github.com/mmgen/mmgen/internal/layout"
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

func (l *lab) footprintTable() (table, error) {
	c, err := l.calls(rawOnly, lean, defaults)
	if err != nil {
		return nil, err
	}
	t := table{{"Spec", "Code", "of which Check", "Bookkeeping", "Buffers"}}
	for i, label := range []string{"one raw pool", "six pools, no features, `kernel: none`", "six pools, default features"} {
		buffers := c[i].Layout.Buffers
		for _, p := range c[i].Layout.Raw {
			buffers += p.Count
		}
		t = append(t, []string{label, number(c[i].Code.Total), number(c[i].Code.Check), number(bookkeeping(c[i].Layout)), number(buffers)})
	}
	return t, nil
}
