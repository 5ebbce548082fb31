package ctext

import (
	"slices"
	"strings"
)

// breakAfter lists what a line may be broken after, the best first.
var breakAfter = []string{"; ", ", ", " || ", " && ", " | ", " == ", " + ", " - ", " = "}

// A fork is a place where a line may be broken.
type fork struct {
	at   int
	cost int
	open []int // the columns just inside the brackets that are open there
}

// wrap breaks a line that is too long. What follows a break lines up inside the bracket that is open.
func wrap(margin, code string) (lines []string) {
	line, hanging := margin+code, len(margin+indent)
	if strings.HasPrefix(code, "return ") {
		hanging = len(margin + "return ")
	} else if strings.HasSuffix(code, ",") { // It is part of a list, and the rest of the list lines up with it.
		hanging = len(margin)
	}
	var open []int
	for len(line) > columns && !strings.HasPrefix(code, "#") {
		best, found := bestFork(line, open)
		if !found {
			break
		}
		column := hanging
		open = best.open
		if len(open) > 0 {
			column = min(open[len(open)-1], columns*2/3)
		}
		lines = append(lines, strings.TrimRight(line[:best.at], " "))
		line = strings.Repeat(" ", column) + line[best.at:]
	}
	return append(lines, line)
}

// bestFork returns the last of the places that lie within the fewest brackets.
func bestFork(line string, open []int) (best fork, found bool) {
	open = slices.Clone(open)
	quoted := false
	for i := 0; i < columns; i++ {
		switch c := line[i]; {
		case c == '\\':
			i++
		case c == '"':
			quoted = !quoted
		case quoted:
		case c == '(' || c == '[' || c == '{':
			open = append(open, i+1)
		case (c == ')' || c == ']' || c == '}') && len(open) > 0:
			open = open[:len(open)-1]
		case c == ' ':
			kind := slices.IndexFunc(breakAfter, func(s string) bool { return strings.HasSuffix(line[:i+1], s) })
			cost := len(open)*len(breakAfter) + kind
			if kind == len(breakAfter)-1 {
				cost += 2 * len(breakAfter) // A call's arguments are broken before its assignment is.
			}
			if kind >= 0 && (!found || cost <= best.cost) {
				best, found = fork{i + 1, cost, slices.Clone(open)}, true
			}
		}
	}
	return best, found
}
