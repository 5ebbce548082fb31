package main

import (
	"fmt"

	"github.com/mmgen/mmgen/internal/generator/measure"
)

// exitRows are the probe's scenes.
var exitRows = []struct{ scene, label string }{
	{"sleepers", "The sleepers are ended"},
	{"holders", "The holders are ended"},
}

func (l *lab) exitsTable() (t table, targets []target, _ error) {
	r, err := l.onBoard(subject{"exits", exitsYAML}, measure.Program{Name: "exits", GoHeap: 16 << 20})
	if err != nil {
		return nil, nil, err
	}
	t = table{{"", "100 tasks", "1,000 tasks", "Times as long"}}
	for _, row := range exitRows {
		total := func(tasks int) int { return r.Reading(fmt.Sprint(row.scene, " ", tasks), "all").Total }
		ratio := float64(total(1000)) / float64(total(100))
		t = append(t, []string{row.label, number(total(100)), number(total(1000)), decimals(ratio, 1)})
		targets = append(targets, atMost(row.label+": 1,000 over 100", 11, ratio, 0))
	}
	return t, targets, nil
}
