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

func writePools(f *jen.File, l *layout.Layout) {
	if len(l.Pools) > 0 {
		comment(f, "The pools.")
		f.Const().DefsFunc(func(g *jen.Group) {
			for i, p := range l.Pools {
				g.Id(poolConstant(p)).Id("Pool").Op("=").Lit(i + 1).Comment("// up to " + describe(p))
			}
		})
		f.Line()
	}
	if l.Managed {
		writeFit(f, l)
	}
	writePoolTables(f, l)
}

func writeFit(f *jen.File, l *layout.Layout) {
	bySize := slices.Clone(l.Pools)
	slices.SortStableFunc(bySize, func(a, b layout.Pool) int { return cmp.Compare(a.Size, b.Size) })
	bySize = slices.CompactFunc(bySize, func(a, b layout.Pool) bool { return a.Size == b.Size })

	comment(f, "Fit returns the smallest pool of the spec's that holds size bytes, raw ones")
	comment(f, "aside. It returns ErrSize if there is none, or if size is not positive.")
	f.Comment("//")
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

func writePoolTables(f *jen.File, l *layout.Layout) {
	flags := l.Flags()
	table := func(name, element string, rows []jen.Code) {
		f.Var().Id(name).Op("=").Index(jen.Op("...")).Id(element).Custom(jen.Options{Open: "{", Close: "}", Separator: ",", Multi: true}, rows...)
		f.Line()
	}
	field := func(name string, value jen.Code) jen.Code { return jen.Id(name).Op(":").Add(value) }

	var specs, names, runs []jen.Code
	for _, p := range l.Pools {
		fields := []jen.Code{field("size", jen.Lit(p.Size)), field("stride", jen.Lit(p.Stride)), field("reserve", jen.Lit(p.Reserve))}
		if flags["hasAlign"] {
			fields = append(fields, field("align", jen.Lit(max(p.Align, layout.Granule))))
		}
		if flags["hasCompaction"] && p.Kind == spec.KindFixed {
			fields = append(fields, field("fixed", jen.True()))
		}
		specs = append(specs, jen.Id(poolConstant(p)).Op("-").Lit(1).Op(":").Values(fields...))
		names = append(names, jen.Lit(p.Name))
	}
	for _, run := range l.Runs {
		p := l.Pools[run.Pool]
		runs = append(runs, jen.Values(
			field("pool", jen.Id("poolIndex").Call(jen.Id(poolConstant(p)))),
			field("buffers", jen.Lit(run.Buffers)), field("perChunk", jen.Lit(p.ChunkLen)),
			field("kept", jen.Lit(run.Kept)), field("built", jen.Lit(run.Built))))
	}
	table("poolSpecs", "poolSpec", specs)
	table("poolNames", "string", names)
	comment(f, "chunkRuns are in the order that Init lays them out, from the arena's start.")
	table("chunkRuns", "chunkRun", runs)
}
