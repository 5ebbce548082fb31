package follow

import (
	"cmp"
	"maps"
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
	clues
}

func (e edge) then(next edge) edge {
	return edge{next.to, e.span.then(next.span), e.and(next.clues)}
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

// add keeps edges of different clues apart, since an inner and an outer loop may start at one instruction.
func (n *node) add(e edge) {
	i := slices.IndexFunc(n.edges, func(old edge) bool { return old.to == e.to && old.clues == e.clues })
	if i < 0 {
		n.edges = append(n.edges, e)
	} else {
		n.edges[i].span = n.edges[i].or(e.span)
	}
}

// finish reduces n's edges. A loop that has no way out gets one to stop, so that its paths are not lost.
func (n *node) finish(stop *node, limitOf func(*source.Scope) limit) {
	n.skipFinished()
	var onward []edge
	passes, loops := map[*source.Scope]span{}, edge{span: stay}
	for _, e := range n.edges {
		if e.to == n {
			passes[e.scope()] = passes[e.scope()].or(e.span)
			loops.clues = loops.and(e.clues)
		} else {
			onward = append(onward, e)
		}
	}
	if len(onward) == 0 {
		onward = []edge{{to: stop, span: stay}}
	}
	innerFirst := func(a, b *source.Scope) int { return cmp.Or(b.Depth-a.Depth, a.Start.Line-b.Start.Line) }
	for _, scope := range slices.SortedFunc(maps.Keys(passes), innerFirst) {
		// Each pass of an outer loop may begin the inner ones again.
		loops.span = loops.span.then(passes[scope].then(loops.span).looped(limitOf(scope)))
	}
	n.edges, n.finished = nil, true
	for _, e := range onward {
		n.add(loops.then(e))
	}
}
