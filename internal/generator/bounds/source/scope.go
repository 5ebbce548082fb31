package source

import "slices"

// Scope is a loop of the source, inside all those around it. Each inlined copy of a loop has a Scope of its own.
type Scope struct {
	*Loop       // nil outside all loops
	Start Place // of the loop
	Outer *Scope
	Depth int // how many loops it is inside, with its own
}

// Outside is the scope of what is in no loop.
var Outside = &Scope{}

// Scope returns the innermost loop that an instruction lies in, or nil if the compiler has not said.
func (x *Index) Scope(address uint32) *Scope {
	places := x.Places(address)
	if len(places) == 0 || slices.ContainsFunc(places, func(p Place) bool { return p.Line == 0 }) {
		return nil
	}
	scope := Outside
	for _, p := range slices.Backward(places) {
		f := x.files[p.File]
		if f == nil {
			continue
		}
		for _, loop := range f.loops {
			if loop.first <= p.Line && p.Line <= loop.last {
				start := p
				start.Line = loop.first
				scope = x.inside(scope, start, loop)
			}
		}
	}
	return scope
}

// inside returns the same pointer for equal scopes.
func (x *Index) inside(outer *Scope, start Place, loop *Loop) *Scope {
	s := Scope{loop, start, outer, outer.Depth + 1}
	if x.scopes[s] == nil {
		x.scopes[s] = &s
	}
	return x.scopes[s]
}

// Around returns the innermost scope that has both a and b in it. One that is nil does not count.
func Around(a, b *Scope) *Scope {
	switch {
	case a == nil || a == b:
		return b
	case b == nil:
		return a
	case a.Depth < b.Depth:
		return Around(a, b.Outer)
	}
	return Around(a.Outer, b)
}
