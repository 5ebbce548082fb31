package main

import "math"

// A target is a limit on a figure, which is judged when rounded to so many places.
type target struct {
	what          string
	limit, figure float64
	places        int
	floor         bool // the figure should be at least the limit
}

func atMost[N int | float64](what string, limit float64, figure N, places int) target {
	return target{what, limit, float64(figure), places, false}
}

func atLeast(what string, limit, figure float64, places int) target {
	return target{what, limit, figure, places, true}
}

func (t target) row() []string {
	show := func(x float64) string {
		if t.places == 0 {
			return rounded(x)
		}
		return decimals(x, t.places)
	}
	unit := math.Pow10(t.places)
	bound, excess := "at most ", math.Round(t.figure*unit)-math.Round(t.limit*unit)
	if t.floor {
		bound, excess = "at least ", -excess
	}
	verdict := "met"
	if excess > 0 {
		verdict = "**missed**"
	}
	return []string{t.what, bound + show(t.limit), show(t.figure), verdict}
}

func targetsTable(targets []target) table {
	t := table{{"", "Target", "Measured", ""}}
	for _, target := range targets {
		t = append(t, target.row())
	}
	return t
}
