package follow

import (
	"github.com/mmgen/mmgen/internal/generator/bounds/arm"
	"github.com/mmgen/mmgen/internal/generator/bounds/source"
)

// Run is the longest of some paths. Each figure of its cost is the most that any of them
// takes, so two figures may come from different paths. A nil *Run stands for no path at all.
type Run struct {
	arm.Cost
	Endless error // if it is not nil there is no longest path, and this names the loop

	// The path with the most instructions is one instruction, or two runs in a row, or a loop over one run.
	address       uint32
	first, second *Run
	loop          *source.Scope
	passes        int
}

// nothing is a path without instructions.
var nothing = &Run{}

// tooLong is far more instructions than a limit is of use for, and far fewer than overflow an int.
const tooLong = 1 << 40

func (a *Run) then(b *Run) *Run {
	switch {
	case a == nil || b == nil:
		return nil
	case a.Endless != nil || b == nothing:
		return a
	case b.Endless != nil || a == nothing:
		return b
	}
	return &Run{first: a, second: b, Cost: combine(a.Cost, b.Cost, func(x, y int) int { return x + y })}
}

func (a *Run) or(b *Run) *Run {
	switch {
	case b == nil || a != nil && a.Endless != nil:
		return a
	case a == nil || b.Endless != nil:
		return b
	case a.Instructions < b.Instructions:
		a, b = b, a
	}
	most := combine(a.Cost, b.Cost, func(x, y int) int { return max(x, y) })
	if most == a.Cost {
		return a
	}
	return &Run{first: a, Cost: most}
}

// repeated returns up to so many of a, one after another.
func (a *Run) repeated(passes int, l limit) *Run {
	switch {
	case a == nil || passes == 0:
		return nothing
	case a.Endless != nil:
		return a
	case passes == source.Unstated || a.Instructions > tooLong/passes:
		return &Run{Endless: l.endless}
	}
	return &Run{first: a, loop: l.loop, passes: passes, Cost: combine(a.Cost, a.Cost, func(x, _ int) int { return x * passes })}
}

func combine(a, b arm.Cost, f func(x, y int) int) arm.Cost {
	return arm.Cost{
		Instructions: f(a.Instructions, b.Instructions), Cycles: f(a.Cycles, b.Cycles),
		Fetches: f(a.Fetches, b.Fetches), Accesses: f(a.Accesses, b.Accesses),
	}
}

// Step is an instruction on a path.
type Step struct {
	Address uint32
	Times   int
	Loop    *source.Scope // the innermost that repeats it, or nil
	Passes  int           // of that loop
}

// Path returns the path with the most instructions. Each loop is in it once.
func (a *Run) Path() []Step { return a.appendPath(nil, Step{Times: 1}) }

func (a *Run) appendPath(path []Step, s Step) []Step {
	switch {
	case a == nil || a.Instructions == 0:
		return path
	case a.first == nil:
		s.Address = a.address
		return append(path, s)
	case a.loop != nil:
		s.Times, s.Loop, s.Passes = s.Times*a.passes, a.loop, a.passes
	}
	return a.second.appendPath(a.first.appendPath(path, s), s)
}
