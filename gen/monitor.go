package gen

import (
	"github.com/dave/jennifer/jen"

	"github.com/mmgen/mmgen/internal/generator/layout"
	"github.com/mmgen/mmgen/internal/generator/specyaml"
)

// writeMonitor writes what WriteStats and WriteTrace need to know of the spec.
func writeMonitor(f *jen.File, l *layout.Layout) {
	comment(f, "poolNames has each pool's name in the spec, starting with Pool 1.")
	f.Var().Id("poolNames").Op("=").Index(jen.Op("...")).String().CustomFunc(onePerLine, func(g *jen.Group) {
		for _, p := range l.Pools {
			g.Lit(p.Name)
		}
	}).Line()

	comment(f, "queueNames has each queue's name in the spec, starting with Queue 1.")
	f.Var().Id("queueNames").Op("=").Index(jen.Op("...")).String().CustomFunc(onePerLine, func(g *jen.Group) {
		for _, q := range l.Spec.Queues {
			g.Lit(q.Name)
		}
	}).Line()

	longest := 0
	for _, q := range l.Spec.Queues {
		longest = max(longest, len(q.Name))
	}
	for _, p := range l.Spec.Pools {
		longest = max(longest, len(p.Name))
	}
	comment(f, "longestName is the length of the longest name that the spec gives to a row of WriteStats.")
	f.Const().Id("longestName").Op("=").Lit(longest).Line()

	comment(f, "traceSpec is the spec on one line. It is written with the trace, so that a capture can be replayed by itself.")
	f.Const().Id("traceSpec").Op("=").Lit(specyaml.Line(l.Spec)).Line()

	comment(f, "writeRawRows writes a row of WriteStats for each raw pool.")
	f.Func().Id("writeRawRows").Params(jen.Id("out").Op("*").Id("tableWriter")).BlockFunc(func(g *jen.Group) {
		for _, p := range l.Raw {
			inUse := rawPool{Pool: p}.links().Dot("used").Call()
			g.Id("out").Dot("row").Call(jen.Lit(p.Name), jen.Lit(p.Size), inUse, jen.Lit(p.Count))
		}
	})
}
