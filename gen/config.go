package gen

import (
	"github.com/dave/jennifer/jen"

	"github.com/mmgen/mmgen/internal/generator/layout"
)

// smallClassCount is how many sizes, in granules, have their class in a table.
const smallClassCount = 256

func writeConfig(f *jen.File, l *layout.Layout) {
	comment(f, "The sizes that follow from the spec.")
	f.Const().DefsFunc(func(g *jen.Group) {
		for _, c := range l.Constants() {
			g.Id(c.Name).Op("=").Lit(c.Value).Comment(c.Doc)
		}
	})
	f.Line()
	comment(f, "Each type is the narrowest that holds what the spec allows.")
	f.Type().DefsFunc(func(g *jen.Group) {
		for _, t := range l.Types() {
			g.Id(t.Name).Id(t.Basic).Comment(t.Doc)
		}
	})
	f.Line()
	comment(f, "smallClasses has the size class of each small number of granules.")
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
