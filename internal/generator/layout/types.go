package layout

import (
	"slices"

	"github.com/dave/jennifer/jen"

	"github.com/mmgen/mmgen/spec"
)

// Typed returns the pools that hold a Go type, the managed ones first.
func (l *Layout) Typed() []Pool {
	return slices.DeleteFunc(slices.Concat(l.Pools, l.Raw), func(p Pool) bool { return p.GoType == nil })
}

// Managed is false for a raw pool.
func (p Pool) Managed() bool { return p.Kind != spec.KindRaw }

// TypeKey is where the spec names the pool's type.
func (p Pool) TypeKey() string { return p.key("type") }

// Buffer is the Go type that a raw pool's calls point to.
func (p Pool) Buffer() *jen.Statement {
	if p.GoType != nil {
		return p.GoType.Code()
	}
	return jen.Index(jen.Lit(p.Size)).Byte()
}
