package follow

import (
	"cmp"
	"fmt"

	"github.com/mmgen/mmgen/internal/generator/bounds/arm"
	"github.com/mmgen/mmgen/internal/generator/bounds/source"
)

// clues tell which loop of the source some instructions run in. Each is the innermost loop that has them all, or nil
// if none of them has a line. For a pass of a loop in the machine code, they tell which loop of the source that is.
type clues struct {
	firm *source.Scope // from the instructions that a compiler leaves in their loop
	weak *source.Scope // from the others
}

func (c clues) and(d clues) clues {
	return clues{source.Around(c.firm, d.firm), source.Around(c.weak, d.weak)}
}

func (c clues) scope() *source.Scope { return cmp.Or(c.firm, c.weak, source.Outside) }

// loops has the clues of every instruction.
type loops struct {
	cluesAt    map[uint32]clues
	hasOwnCode map[*source.Scope]bool // a firm clue is in this loop, and in none inside it
}

func findLoops(code *arm.Program, index *source.Index) loops {
	l := loops{map[uint32]clues{}, map[*source.Scope]bool{}}
	for address, in := range code.Instructions {
		scope := index.Scope(address)
		if in.StaysInItsLoop() {
			l.cluesAt[address], l.hasOwnCode[scope] = clues{firm: scope}, true
		} else {
			l.cluesAt[address] = clues{weak: scope}
		}
	}
	return l
}

// A limit says how often a loop in the machine code can go round. Either number may be source.Unstated.
type limit struct {
	passes, passesLocked int
	loop                 *source.Scope
	endless              error // the complaint, should a number be needed that is not stated
}

// limitOf returns the limit of a loop that starts at an address, and that lies wholly in a scope.
//
// A compiler may unroll a loop, peel it, turn it round, or split it into two that nest.
// None of that makes a loop of the machine code go round more often than the source's does.
func (a *analysis) limitOf(start uint32, scope *source.Scope) limit {
	const complaint = "has a loop without a bound"
	if scope == source.Outside {
		return limit{source.Unstated, source.Unstated, scope, a.errorAt(start, complaint)}
	}
	l := limit{scope.Passes, scope.PassesLocked, scope, nil}
	// A loop that only repeats this one cannot be told from it.
	for scope.Outer != source.Outside && !a.hasOwnCode[scope.Outer] && l.passesLocked != source.Unstated {
		scope = scope.Outer
		l.passes, l.passesLocked = product(l.passes, scope.Passes), product(l.passesLocked, scope.PassesLocked)
	}
	l.endless = fmt.Errorf("%s %s (%s)", scope.Start.Function, complaint, scope.Start)
	return l
}

// product allows for a part of a pass of each loop, besides the whole ones.
func product(inner, outer int) int {
	if inner == source.Unstated || outer == source.Unstated {
		return source.Unstated
	}
	return (inner + 1) * (outer + 1)
}
