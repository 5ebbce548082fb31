package main

import (
	"fmt"

	"github.com/mmgen/mmgen/internal/generator/measure"
)

// fullHeap returns the readings of every request to a full heap, and of each refused one when it is made again.
func (l *lab) fullHeap() (all, again measure.Reading, refused int, _ error) {
	r, err := l.onBoard(threePools, measure.Program{Name: "full"})
	if err != nil {
		return all, again, 0, err
	}
	if n := r.Figures["served at the second try"]; n != 0 {
		return all, again, 0, fmt.Errorf("%d requests were refused, and then served though nothing had changed", n)
	}
	return r.Reading("full heap", "Get"), r.Reading("refused again", "Get"), r.Figures["refused"], nil
}

func (l *lab) fullTable() (table, []target, error) {
	all, again, refused, err := l.fullHeap()
	t := table{
		{"", "Calls", "Refused", "Mean/worst", "Masked"},
		{"A request", number(all.Calls), number(refused), meanAndWorst(all), number(all.Masked)},
		{"A refused request, made again", number(again.Calls), number(again.Calls), meanAndWorst(again), number(again.Masked)},
	}
	return t, []target{
		atMost("A request, mean", 800, all.Mean(), 0),
		atMost("A refusal, when nothing has changed", 250, again.Mean(), 0),
	}, err
}
