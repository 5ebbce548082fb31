package scenes

import (
	"github.com/dave/jennifer/jen"

	"github.com/mmgen/mmgen/internal/generator/layout"
)

var onePerLine = jen.Options{Open: "{", Close: "}", Separator: ",", Multi: true}

// writeInsides lists the manager's tables, for the scenes that damage them, and the pools' arrays.
func writeInsides(f *jen.File, l *layout.Layout) {
	f.Const().Id("suiteMostSections").Op("=").Lit(mostSections(l))
	tables := jen.Map(jen.String()).Any()
	f.Func().Id("suiteTables").Params().Add(tables.Clone()).Block(jen.Return(tables.Clone().CustomFunc(onePerLine, func(g *jen.Group) {
		for _, v := range l.Variables {
			g.Lit(v.Name).Op(":").Op("&").Id(v.Name)
		}
	}))).Line()
	arrays := jen.Map(jen.String()).Index().Byte()
	f.Func().Id("suiteArrays").Params().Add(arrays.Clone()).Block(jen.Return(arrays.Clone().CustomFunc(onePerLine, func(g *jen.Group) {
		for _, p := range l.Arrays() {
			g.Lit(p.Name).Op(":").Id("bytesOf").Call(jen.Op("&").Id("buffersOf" + p.Ident))
		}
	})))
}

// mostSections returns how many critical sections one call may take in the random runs.
// docs/proofs.md states the formula.
func mostSections(l *layout.Layout) int {
	entries := int64(l.Spec.Tasks + l.Buffers + l.Blocks + l.Shares + l.TaskChunks)
	for _, p := range l.Pools {
		entries += int64(p.Count)
	}
	for _, p := range l.Raw {
		entries += int64(p.Count)
	}
	sections := 64 + 16*entries + int64(l.RAM)/8
	// A walk over the records finds the holder of each large block that slides.
	sections += int64(min(l.Arena/256, l.Buffers)) * int64(l.Buffers) / 4
	return int(min(sections, 1<<30))
}
