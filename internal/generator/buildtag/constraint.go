// Package buildtag works with Go's build tags and constraints, and knows in which builds a generated package takes part.
package buildtag

import (
	"go/build/constraint"
	"slices"
)

// Parse reads a constraint as it stands after //go:build. Empty text gives nil, which always holds.
func Parse(text string) (constraint.Expr, error) {
	if text == "" {
		return nil, nil
	}
	return constraint.Parse("//go:build " + text)
}

// Tag returns the constraint that a tag is set.
func Tag(name string) constraint.Expr { return &constraint.TagExpr{Tag: name} }

// Not returns the constraint that a tag is not set.
func Not(name string) constraint.Expr { return &constraint.NotExpr{X: Tag(name)} }

// And joins two constraints, either of which may be nil.
func And(x, y constraint.Expr) constraint.Expr {
	switch {
	case x == nil:
		return y
	case y == nil:
		return x
	}
	return &constraint.AndExpr{X: x, Y: y}
}

// Any returns the constraint that one of several holds. It is nil if any of them is.
func Any(choices []constraint.Expr) (either constraint.Expr) {
	for i, x := range choices {
		switch {
		case x == nil:
			return nil
		case i == 0:
			either = x
		default:
			either = &constraint.OrExpr{X: either, Y: x}
		}
	}
	return either
}

// Names lists the tags in a constraint, each once.
func Names(x constraint.Expr) (names []string) {
	if x != nil {
		x.Eval(func(tag string) bool { // Eval visits every tag, whatever the answers
			if !slices.Contains(names, tag) {
				names = append(names, tag)
			}
			return false
		})
	}
	return names
}

// Solve returns the fewest of the free tags that make x hold, when isSet answers for all other tags.
// It tries every choice, so there must be few free tags.
func Solve(x constraint.Expr, free []string, isSet func(tag string) bool) (fewest []string, ok bool) {
	if x == nil {
		return nil, true
	}
	for choice := range 1 << len(free) {
		var chosen []string
		for i, tag := range free {
			if choice>>i&1 == 1 {
				chosen = append(chosen, tag)
			}
		}
		holds := x.Eval(func(tag string) bool { return slices.Contains(chosen, tag) || isSet(tag) })
		if holds && (!ok || len(chosen) < len(fewest)) {
			fewest, ok = chosen, true
		}
	}
	return fewest, ok
}
