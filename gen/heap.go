package gen

import (
	"github.com/dave/jennifer/jen"

	"github.com/mmgen/mmgen/internal/generator/layout"
	"github.com/mmgen/mmgen/spec"
)

// smallClassCount is how many sizes, in granules, have their class in a table.
const smallClassCount = 256

func writeHeapTables(f *jen.File, l *layout.Layout) {
	flags := l.Flags()
	comment(f, "poolSpecs is what the spec says of each pool. Init copies it into the tables.")
	f.Var().Id("poolSpecs").Op("=").Index(jen.Op("...")).Id("poolSpec").CustomFunc(onePerLine, func(g *jen.Group) {
		for _, p := range l.Pools {
			fields := []jen.Code{field("reserve", jen.Lit(p.Reserve))}
			if flags["hasAlign"] {
				fields = append(fields, field("align", jen.Lit(max(p.Align, layout.Granule))))
			}
			if flags["hasCompaction"] && p.Kind == spec.KindFixed {
				fields = append(fields, field("fixed", jen.True()))
			}
			g.Id(poolConstant(p)).Op("-").Lit(1).Op(":").Values(
				field("size", jen.Lit(p.Size)), field("stride", jen.Lit(p.Stride)), field("pool", jen.Id("pool").Values(fields...)))
		}
	}).Line()

	comment(f, "chunkRuns tells Init how to cut each pool into chunks. Those that are built are laid out in this order, from the arena's start.")
	f.Var().Id("chunkRuns").Op("=").Index(jen.Op("...")).Id("chunkRun").CustomFunc(onePerLine, func(g *jen.Group) {
		for _, run := range l.Runs {
			p := l.Pools[run.Pool]
			g.Values(field("pool", jen.Id("poolIndex").Call(jen.Id(poolConstant(p)))), field("buffers", jen.Lit(run.Buffers)),
				field("perChunk", jen.Lit(p.ChunkLen)), field("built", jen.Lit(run.Built)))
		}
	}).Line()

	comment(f, "regionSpecs says where each region's memory is, and which offsets it has.")
	f.Var().Id("regionSpecs").Op("=").Index(jen.Id("regionCount")).Id("regionSpec").CustomFunc(onePerLine, func(g *jen.Group) {
		for i, r := range l.Regions {
			if flags["hasRegions"] {
				memory := jen.Id("aligned").Call(jen.Op("&").Id(regionName(i)), jen.Id("arenaAlign"))
				g.Values(field("memory", memory), field("start", jen.Lit(r.Start)), field("end", jen.Lit(r.End())))
			}
		}
	}).Line()

	comment(f, "smallClasses gives the size class of a short gap. It is indexed by the gap's length in granules.")
	f.Var().Id("smallClasses").Op("=").Index(jen.Op("...")).Uint8().ValuesFunc(func(g *jen.Group) {
		for n := range smallClassCount {
			value := jen.Lit(layout.SizeClass(n * layout.Granule))
			if n%32 == 0 {
				value = jen.Line().Add(value)
			}
			g.Add(value)
		}
		g.Line()
	})
}
