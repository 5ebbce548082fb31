package testgen

import (
	"fmt"

	"github.com/dave/jennifer/jen"

	"github.com/mmgen/mmgen/internal/generator/layout"
)

// writeExample shows the first thing that the spec has to offer: a pool, a raw pool or the heap.
func writeExample(f *jen.File, l *layout.Layout) {
	f.Func().Id("Example_generated").Params().BlockFunc(func(g *jen.Group) {
		g.Id("Init").Call()
		for _, p := range l.Pools {
			if sure(l, p) > 0 {
				managedExample(g, jen.Id("Get").Call(jen.Id("Pool"+p.Ident), jen.Id("NoWait")), p.Size)
				return
			}
		}
		switch size := min(room(l), 100); {
		case len(l.Raw) > 0:
			rawExample(g, l.Raw[0])
		case l.Blocks > 0 && size > 0:
			managedExample(g, jen.Id("Alloc").Call(jen.Lit(size), jen.Id("NoWait")), size)
		default:
			g.Add(printLine(jen.Id("Check").Call()))
			g.Comment("Output: <nil>")
		}
	})
}

func printLine(values ...jen.Code) *jen.Statement { return jen.Qual("fmt", "Println").Call(values...) }

func managedExample(g *jen.Group, request jen.Code, size int) {
	task := func() *jen.Statement { return jen.Id("task") }
	orReturn := jen.If(jen.Err().Op("!=").Nil()).Block(jen.Return(jen.Err()))
	g.Err().Op(":=").Id("Run").Call(jen.Lit(1), jen.Func().Params(task().Id("Task")).Error().Block(
		jen.List(jen.Id("buf"), jen.Err()).Op(":=").Add(task()).Op(".").Add(request),
		orReturn,
		jen.Comment("The bytes stay put only while they are pinned, as they are inside With."),
		jen.Err().Op("=").Add(task()).Dot("With").Call(jen.Id("buf"), jen.Func().Params(jen.Id("data").Index().Byte()).Block(
			jen.Id("data").Index(jen.Lit(0)).Op("=").Lit(42),
			printLine(jen.Len(jen.Id("data")), jen.Lit("bytes")),
		)),
		orReturn,
		jen.Return(task().Dot("Free").Call(jen.Id("buf"))),
	))
	g.Add(printLine(jen.Err()))
	output(g, fmt.Sprintf("%d bytes", size), "<nil>")
}

func rawExample(g *jen.Group, p layout.Pool) {
	free := jen.Id("Free" + p.Ident).Call(jen.Id("buf"))
	g.Id("buf").Op(":=").Id("Get" + p.Ident).Call()
	first := fmt.Sprintf("%d bytes", p.Size)
	if p.GoType != nil {
		g.Add(printLine(jen.Id("buf").Op("!=").Nil()))
		first = "true"
	} else {
		g.Id("buf").Index(jen.Lit(0)).Op("=").Lit(42)
		g.Add(printLine(jen.Len(jen.Id("buf")), jen.Lit("bytes")))
	}
	g.Add(printLine(free))
	g.Add(printLine(jen.Qual("errors", "Is").Call(free, jen.Id("ErrStale")))).Comment("a second free is refused")
	output(g, first, "<nil>", "true")
}

func output(g *jen.Group, lines ...string) {
	g.Comment("Output:")
	for _, line := range lines {
		g.Comment(line)
	}
}
