package gen

import (
	"github.com/dave/jennifer/jen"

	"github.com/mmgen/mmgen/internal/generator/layout"
)

func writeConfig(f *jen.File, l *layout.Layout) {
	comment(f, "These sizes follow from the spec.")
	f.Const().DefsFunc(func(g *jen.Group) {
		for _, c := range l.Constants() {
			g.Id(c.Name).Op("=").Lit(c.Value).Comment(c.Doc)
		}
	})
	f.Line()
	comment(f, "Each of these types is the narrowest that holds what the spec allows.")
	f.Type().DefsFunc(func(g *jen.Group) {
		for _, t := range l.Types() {
			g.Id(t.Name).Id(t.Basic).Comment(t.Doc)
		}
	})
}
