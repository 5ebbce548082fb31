// Package follow finds the longest paths through the machine code of a manager.
//
// It takes every branch both ways, unless constants in the instructions just before decide it. Each function
// is followed once for each number of locks that it is called with, and is summed up in a span (span.go).
// A loop in the machine code is matched with a loop of the source, whose comment limits its passes (graph.go, loops.go).
// Whatever it cannot follow is an error, and a loop without a limit makes a Run endless.
package follow

import (
	"context"
	"fmt"

	"github.com/mmgen/mmgen/internal/generator/bounds/arm"
	"github.com/mmgen/mmgen/internal/generator/bounds/source"
)

// Image is a linked ELF file that has a manager in it.
type Image struct {
	Code   *arm.Program
	Source *source.Index
	loops  loops
	calls  *analysis
}

// Open reads an ELF file. generated is the Go package of its manager, also if that was compiled as C.
func Open(ctx context.Context, file string, generated map[string][]byte) (*Image, error) {
	code, err := arm.Load(ctx, file)
	if err != nil {
		return nil, err
	}
	index, err := source.Open(file, generated)
	if err != nil {
		return nil, err
	}
	m := &Image{Code: code, Source: index, loops: findLoops(code, index)}
	m.calls = m.newAnalysis()
	return m, nil
}

// An analysis has the summaries of the functions that have been followed.
type analysis struct {
	code   *arm.Program
	source *source.Index
	loops
	summaries map[state]*summary
	callers   []uint32 // the functions that are being followed, the outermost first
	// onlySections leaves out all that is called without the lock, unless it is the manager's.
	onlySections bool
}

func (m *Image) newAnalysis() *analysis {
	return &analysis{code: m.Code, source: m.Source, loops: m.loops, summaries: map[state]*summary{}}
}

// Limits is the most that one call can take.
type Limits struct {
	Masked, Whole *Run
	Stack         int // bytes
}

// Call follows the function at an address, which is called without the lock.
func (m *Image) Call(function uint32) (Limits, error) { return m.calls.limits(function) }

func (a *analysis) limits(function uint32) (Limits, error) {
	sum, err := a.summarise(state{address: function, registers: arm.AtEntry()})
	if err != nil {
		return Limits{}, err
	}
	for _, locked := range sum.exits[1:stopped] {
		if locked.whole != nil {
			return Limits{}, a.errorAt(function, "may return with the lock held")
		}
	}
	all := unmasked.then(sum.exits[0].or(sum.exits[stopped])).then(unmasked)
	return Limits{Masked: all.within, Whole: all.whole, Stack: sum.stack}, nil
}

// errorAt names the function and the line of an instruction.
func (a *analysis) errorAt(address uint32, format string, args ...any) error {
	what := fmt.Sprintf(format, args...)
	if p, found := a.source.ManagerPlace(address); found {
		return fmt.Errorf("%s %s (%s)", p.Function, what, p)
	}
	if in := a.code.Instructions[address]; in != nil {
		return fmt.Errorf("%s %s (at %#x)", source.ShortName(in.Function), what, address)
	}
	return fmt.Errorf("the code at %#x %s", address, what)
}
