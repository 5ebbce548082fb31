package gen

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/dave/jennifer/jen"

	"github.com/mmgen/mmgen/internal/generator/layout"
	"github.com/mmgen/mmgen/spec"
)

func poolConstant(p layout.Pool) string { return "Pool" + p.Ident }

// describe says in a line what the spec asked of a pool.
func describe(p layout.Pool) string {
	text := fmt.Sprintf("%d of %d bytes, aligned to %d", p.Count, p.Size, p.Align)
	if p.Kind == spec.KindFixed {
		text += ", never moved"
	}
	if p.Description != "" {
		text += ": " + p.Description
	}
	return text
}

func upTo(l *layout.Layout) string {
	if l.Heap {
		return "up to "
	}
	return ""
}

func writePools(f *jen.File, l *layout.Layout) {
	if len(l.Pools) > 0 {
		comment(f, "These are the spec's pools.")
		f.Const().DefsFunc(func(g *jen.Group) {
			for i, p := range l.Pools {
				g.Id(poolConstant(p)).Id("Pool").Op("=").Lit(i + 1).Comment("// " + upTo(l) + describe(p))
			}
		})
		f.Line()
	}
	if l.Managed {
		writeFit(f, l)
	}
	writeStaticPools(f, l)
}

func writeFit(f *jen.File, l *layout.Layout) {
	bySize := slices.Clone(l.Pools)
	slices.SortStableFunc(bySize, func(a, b layout.Pool) int { return cmp.Compare(a.Size, b.Size) })
	bySize = slices.CompactFunc(bySize, func(a, b layout.Pool) bool { return a.Size == b.Size })

	comment(f, "Fit returns the spec's pool with the smallest buffers that hold size bytes, or ErrSize if there is none.")
	comment(f, "Linear in the pools. Safe in an interrupt handler.")
	f.Func().Id("Fit").Params(jen.Id("size").Int()).Params(jen.Id("Pool"), jen.Error()).BlockFunc(func(g *jen.Group) {
		if len(bySize) > 0 {
			g.Switch().BlockFunc(func(g *jen.Group) {
				g.Case(jen.Id("size").Op("<=").Lit(0))
				for _, p := range bySize {
					g.Case(jen.Id("size").Op("<=").Lit(p.Size)).Block(jen.Return(jen.Id(poolConstant(p)), jen.Nil()))
				}
			})
		}
		g.Return(jen.Lit(0), jen.Id("ErrSize"))
	})
	f.Line()
}

var onePerLine = jen.Options{Open: "{", Close: "}", Separator: ",", Multi: true}

func field(name string, value jen.Code) jen.Code { return jen.Id(name).Op(":").Add(value) }

func writeStaticPools(f *jen.File, l *layout.Layout) {
	comment(f, "staticPoolSpecs has each pool's memory, sizes and range of handles, starting with Pool 1.")
	f.Var().Id("staticPoolSpecs").Op("=").Index(jen.Id("namedPools")).Id("staticPool").CustomFunc(onePerLine, func(g *jen.Group) {
		for _, p := range l.Pools {
			if !l.Heap {
				g.Values(field("memory", memoryOf(p)), field("size", jen.Lit(p.Size)), field("stride", jen.Lit(p.Stride)),
					field("first", jen.Lit(p.First)), field("end", jen.Lit(p.First+p.Count)))
			}
		}
	})
}
