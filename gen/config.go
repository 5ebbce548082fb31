package gen

import (
	"fmt"

	"github.com/dave/jennifer/jen"

	"github.com/mmgen/mmgen/internal/layout"
	"github.com/mmgen/mmgen/spec"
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
			g.Id(t.Name).Id(fmt.Sprint("uint", t.Bits)).Comment(t.Doc)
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

// writeRegions declares the variables that hold all of the manager's RAM.
func writeRegions(f *jen.File, l *layout.Layout) {
	sections := l.Sections
	declare := func(name string, typ jen.Code) {
		section := sections[0]
		sections = sections[1:]
		if l.Spec.Target == spec.TargetS3C2800 {
			f.Comment("//go:section " + section.Name)
		}
		if l.TwoCompilers() {
			f.Comment(fmt.Sprint("//go:align ", section.Align))
		}
		f.Var().Id(name).Add(typ)
		f.Line()
	}
	region := func(size, align jen.Code) jen.Code {
		return jen.Index(jen.Add(size).Op("+").Id("alignSlack").Op("*").Add(align)).Byte()
	}
	if l.Managed {
		comment(f, "arena is the heap's memory, and so the pools'.")
		declare("arena", region(jen.Id("arenaSize"), jen.Id("arenaAlign")))
	}
	for _, p := range l.Raw {
		comment(f, "%s is the memory of the raw pool %s.", rawMemoryName(p), p.Name)
		declare(rawMemoryName(p), region(jen.Lit(p.Count).Op("*").Lit(p.Stride), jen.Lit(p.Align)))
	}
	comment(f, "m is the bookkeeping.")
	declare("m", jen.Id("manager"))
}
