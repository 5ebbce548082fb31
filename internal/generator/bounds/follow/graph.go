package follow

import (
	"slices"

	"github.com/mmgen/mmgen/internal/generator/bounds/source"
)

// The paths through a function form a graph, which is reduced while it is searched depth first.
// When the search is done with a node, that node's edges are made to lead past all other finished nodes.
// They then end at an exit or at a node further up the search. An edge that has come back to its
// own node is one pass of a loop. So in the end the first node's edges lead straight to the exits.

type node struct {
	edges    []edge
	finished bool // never true of an exit
}

type edge struct {
	to *node
	span
	// scope is the innermost loop of the source that has all the branches, calls, loads and stores on these paths.
	// For a pass of a loop in the machine code, it tells which loop of the source that is.
	scope *source.Scope
}

func (e edge) then(next edge) edge {
	return edge{next.to, e.span.then(next.span), source.Around(e.scope, next.scope)}
}

// skipFinished makes n's edges lead past all finished nodes.
func (n *node) skipFinished() {
	old := n.edges
	n.edges = nil
	for _, e := range old {
		if !e.to.finished {
			n.add(e)
			continue
		}
		e.to.skipFinished()
		for _, next := range e.to.edges {
			n.add(e.then(next))
		}
	}
}

// add keeps edges of different scopes apart, since an inner and an outer loop may start at one instruction.
func (n *node) add(e edge) {
	i := slices.IndexFunc(n.edges, func(old edge) bool { return old.to == e.to && old.scope == e.scope })
	if i < 0 {
		n.edges = append(n.edges, e)
	} else {
		n.edges[i].span = n.edges[i].or(e.span)
	}
}

// finish reduces n's edges. A loop that has no way out gets one to stop, so that its paths are not lost.
func (n *node) finish(stop *node, limitOf func(*source.Scope) limit) {
	n.skipFinished()
	var passes, onward []edge
	for _, e := range n.edges {
		if e.to != n {
			onward = append(onward, e)
			continue
		}
		if e.scope == nil {
			e.scope = source.Outside
		}
		passes = append(passes, e)
	}
	if len(onward) == 0 {
		onward = []edge{{to: stop, span: stay}}
	}
	slices.SortStableFunc(passes, func(a, b edge) int { return b.scope.Depth - a.scope.Depth })
	loops := edge{span: stay}
	for _, pass := range passes { // Each pass of an outer loop may begin the inner ones again.
		loops.span = loops.span.then(pass.span.then(loops.span).looped(limitOf(pass.scope)))
		loops.scope = source.Around(loops.scope, pass.scope)
	}
	n.edges, n.finished = nil, true
	for _, e := range onward {
		n.add(loops.then(e))
	}
}
