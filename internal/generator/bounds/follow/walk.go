package follow

import (
	"slices"

	"github.com/mmgen/mmgen/internal/generator/bounds/arm"
	"github.com/mmgen/mmgen/internal/generator/bounds/source"
)

// A state is an instruction, with what is known on the way to it.
type state struct {
	address   uint32
	locks     int // how many are held; while any is, the instruction runs masked
	registers arm.Registers
	// exact is set inside memset and the like, where known registers count the passes of the loops.
	// Elsewhere they are forgotten wherever paths join, which keeps the states few.
	exact bool
}

const (
	mostLocks  = 4
	mostStates = 200_000
	// stopped takes the place of a number of locks, for paths that never return.
	stopped = mostLocks + 1
)

// A summary is all that a function can do, from one state at its start.
type summary struct {
	exits [stopped + 1]span // by the locks that are held at the return
	stack int
}

// A walk makes one summary.
type walk struct {
	*analysis
	nodes map[state]*node
	exits [stopped + 1]node
	stack int
}

// summarise follows a function, unless it has done so before.
func (a *analysis) summarise(start state) (*summary, error) {
	if known := a.summaries[start]; known != nil {
		return known, nil
	}
	if slices.Contains(a.callers, start.address) {
		return nil, a.errorAt(start.address, "calls itself, so there is no limit to its time or its stack")
	}
	a.callers = append(a.callers, start.address)
	defer func() { a.callers = a.callers[:len(a.callers)-1] }()

	w := &walk{analysis: a, nodes: map[state]*node{}}
	first, err := w.visit(start)
	if err != nil {
		return nil, err
	}
	sum := &summary{stack: w.stack}
	for _, e := range first.edges {
		for locks := range w.exits {
			if e.to == &w.exits[locks] {
				sum.exits[locks] = sum.exits[locks].or(e.span)
			}
		}
	}
	a.summaries[start] = sum
	return sum, nil
}

func (w *walk) visit(s state) (*node, error) {
	if !s.exact && w.code.IsTarget(s.address) {
		s.registers = s.registers.Forgotten()
	}
	if n := w.nodes[s]; n != nil {
		return n, nil
	}
	in := w.code.Instructions[s.address]
	bytes, stackKnown := s.registers.Stack()
	switch {
	case in == nil:
		return nil, w.errorAt(w.callers[len(w.callers)-1], "leads to %#x, where there is no instruction", s.address)
	case !stackKnown:
		return nil, w.errorAt(s.address, "moves the stack pointer by an amount that is not constant")
	case s.locks > mostLocks:
		return nil, w.errorAt(s.address, "takes the lock again and again")
	case len(w.nodes) > mostStates:
		return nil, w.errorAt(s.address, "has too many paths to follow")
	}
	w.stack = max(w.stack, bytes)
	n := &node{}
	w.nodes[s] = n
	for _, passes := range []bool{true, false} {
		edges, err := w.step(in, s, passes)
		if err != nil {
			return nil, err
		}
		n.edges = append(n.edges, edges...)
	}
	n.finish(&w.exits[stopped], func(scope *source.Scope) limit { return w.limitOf(s.address, scope) })
	return n, nil
}

// step returns the edges for one outcome of an instruction's condition.
func (w *walk) step(in *arm.Instruction, s state, passes bool) ([]edge, error) {
	var possible bool
	if s.registers, possible = s.registers.If(in, passes); !possible {
		return nil, nil
	}
	flow := w.code.Flow(in, s.registers)
	e := edge{span: spanOf(in.Address, arm.Skipped, s.locks > 0), clues: w.cluesAt[in.Address]}
	if !passes {
		return w.goTo(e, s, in.Next)
	}
	e.span = spanOf(in.Address, w.code.Cost(in), s.locks > 0)
	if !switchesStacks(in) {
		s.registers = w.code.Execute(in, s.registers)
	}
	switch flow.Kind {
	case arm.Unknown:
		return nil, w.errorAt(in.Address, "has the instruction %q, which mmgen cannot follow", in.Text)
	case arm.Jump:
		return w.goTo(e, s, flow.Targets...)
	case arm.Call:
		return w.call(e, s, in, flow)
	case arm.Return:
		return w.leave(e, s, in)
	case arm.Trap:
		return w.stop(e), nil
	case arm.Mask:
		if s.locks > 0 || !w.masksForOthers(in) {
			s.locks++
		}
	case arm.Restore:
		s.locks = max(s.locks-1, 0)
	}
	return w.goTo(e, s, in.Next)
}

func (w *walk) goTo(e edge, s state, addresses ...uint32) (edges []edge, err error) {
	for _, s.address = range addresses {
		if e.to, err = w.visit(s); err != nil {
			return nil, err
		}
		edges = append(edges, e)
	}
	return edges, nil
}

func (w *walk) leave(e edge, s state, in *arm.Instruction) ([]edge, error) {
	if bytes, known := s.registers.Stack(); bytes != 0 || !known || s.locks > mostLocks {
		return nil, w.errorAt(in.Address, "returns in a way that mmgen cannot follow")
	}
	e.to = &w.exits[s.locks]
	return []edge{e}, nil
}

func (w *walk) stop(e edge) []edge {
	e.to = &w.exits[stopped]
	return []edge{e}
}
