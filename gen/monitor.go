package gen

import (
	"github.com/dave/jennifer/jen"

	"github.com/mmgen/mmgen/internal/generator/layout"
	"github.com/mmgen/mmgen/internal/generator/specyaml"
)

// writeMonitor writes what WriteStats and WriteTrace need to know of the spec.
func writeMonitor(f *jen.File, l *layout.Layout) {
	f.Var().Id("poolNames").Op("=").Index(jen.Op("...")).String().CustomFunc(onePerLine, func(g *jen.Group) {
		for _, p := range l.Pools {
			g.Lit(p.Name)
		}
	}).Line()

	longest := 0
	for _, p := range l.Spec.Pools {
		longest = max(longest, len(p.Name))
	}
	f.Const().Id("longestPoolName").Op("=").Lit(longest).Line()

	comment(f, "traceSpec goes out with the trace, which thus explains itself.")
	f.Const().Id("traceSpec").Op("=").Lit(specyaml.Line(l.Spec)).Line()

	f.Func().Id("writeRawRows").Params(jen.Id("out").Op("*").Id("tableWriter")).BlockFunc(func(g *jen.Group) {
		for _, p := range l.Raw {
			inUse := rawPool{Pool: p}.links().Dot("used").Call()
			g.Id("out").Dot("row").Call(jen.Lit(p.Name), jen.Lit(p.Size), inUse, jen.Lit(p.Count))
		}
	})
}
