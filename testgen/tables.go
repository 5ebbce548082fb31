package testgen

import (
	"github.com/dave/jennifer/jen"

	"github.com/mmgen/mmgen/internal/generator/layout"
	"github.com/mmgen/mmgen/spec"
)

func writeTables(f *jen.File, l *layout.Layout) {
	rawCount := 0
	for _, p := range l.Raw {
		rawCount = max(rawCount, p.Count)
	}
	constant := func(name string, value int, doc string) jen.Code {
		return jen.Id(name).Op("=").Lit(value).Comment(doc)
	}
	f.Comment("What the spec says, and what follows from it.")
	f.Const().Defs(
		constant("suiteArena", l.Arena, "bytes"),
		constant("suiteTasks", l.Spec.Tasks, "tasks"),
		constant("suiteBuffers", l.Buffers, "buffers"),
		constant("suiteBlocks", l.Blocks, "heap.blocks"),
		constant("suiteShares", l.Shares, "shares"),
		constant("suiteTaskPools", l.Spec.TaskPools, "task_pools"),
		constant("suiteTraceEvents", l.Spec.TraceEvents, "trace_events"),
		constant("suiteWord", l.Spec.BitmapWord, "bitmap_word"),
		constant("suiteCanary", l.Canary, "bytes after each buffer and block"),
		constant("suiteReserved", reservedBytes(l), "bytes in the pools' reserves"),
		constant("suiteInitial", initialBytes(l), "bytes in the chunks that Init builds"),
		constant("suitePadding", padding(l), "bytes that alignment leaves between the reserves"),
		constant("suiteRoom", room(l), "bytes in the largest block that an idle manager must be able to give"),
		constant("suiteLargest", largest(l), "bytes in the largest block that could ever be had"),
		constant("suiteRawCount", rawCount, "buffers in the largest raw pool"),
		constant("suiteByteStep", byteStep(l), "from one byte that is checked to the next"),
		constant("suiteSteps", steps(l), "random calls under -short"),
	).Line()

	f.Var().Id("suitePools").Op("=").Index(jen.Op("...")).Id("suitePool").CustomFunc(onePerLine, func(g *jen.Group) {
		for _, p := range l.Pools {
			g.Add(poolRow(l, p))
		}
	}).Line()
	f.Var().Id("suiteRawPools").Op("=").Index(jen.Op("...")).Id("suiteRawPool").CustomFunc(onePerLine, func(g *jen.Group) {
		for _, p := range l.Raw {
			g.Add(rawRow(l, p))
		}
	}).Line()
	f.Var().Id("suiteQueues").Op("=").Index(jen.Op("...")).Id("suiteQueue").CustomFunc(onePerLine, func(g *jen.Group) {
		for _, q := range l.Spec.Queues {
			g.Values(field("name", jen.Lit("Queue"+q.Ident)), field("queue", jen.Id("Queue"+q.Ident)), field("depth", jen.Lit(q.Depth)))
		}
	}).Line()
	f.Var().Id("suiteRegions").Op("=").Index(jen.Op("...")).Id("suiteRegion").CustomFunc(onePerLine, func(g *jen.Group) {
		for i, used := range placeReserves(l).used {
			g.Values(field("size", jen.Lit(l.Regions[i].Size)), field("room", jen.Lit(l.Regions[i].Size-used)))
		}
	})
}

var onePerLine = jen.Options{Open: "{", Close: "}", Separator: ",", Multi: true}

func field(name string, value jen.Code) *jen.Statement { return jen.Id(name).Op(":").Add(value) }

// fields puts several on one line.
func fields(list ...jen.Code) jen.Code { return jen.List(list...) }

func poolRow(l *layout.Layout, p layout.Pool) jen.Code {
	if !l.Heap {
		p.Initial, p.Reserve, p.ChunkLen = p.Count, p.Count, p.Count
	}
	return jen.Custom(onePerLine,
		fields(field("name", jen.Lit("Pool"+p.Ident)), field("specName", jen.Lit(p.Name)), field("pool", jen.Id("Pool"+p.Ident))),
		shape(p),
		fields(field("initial", jen.Lit(p.Initial)), field("reserve", jen.Lit(p.Reserve)), field("chunk", jen.Lit(p.ChunkLen)),
			field("sure", jen.Lit(sure(l, p))), field("fixed", jen.Lit(p.Kind == spec.KindFixed))),
		typedCalls(l, p),
	)
}

func shape(p layout.Pool) jen.Code {
	return fields(field("size", jen.Lit(p.Size)), field("stride", jen.Lit(p.Stride)), field("align", jen.Lit(p.Align)), field("count", jen.Lit(p.Count)))
}

func rawRow(l *layout.Layout, p layout.Pool) jen.Code {
	buffer := jen.Parens(jen.Op("*").Add(p.Buffer())).Call(jen.Id("p"))
	return jen.Custom(onePerLine,
		fields(field("name", jen.Lit("Get"+p.Ident)), field("specName", jen.Lit(p.Name))),
		shape(p),
		field("get", jen.Func().Params().Id("suitePointer").Values(jen.Return(jen.Id("suitePointer").Call(jen.Id("Get"+p.Ident).Call())))),
		field("free", jen.Func().Params(jen.Id("p").Id("suitePointer")).Error().Values(jen.Return(jen.Id("Free"+p.Ident).Call(buffer)))),
		typedCalls(l, p),
	)
}

// writeRawBenchmarks calls each pool's functions by name, as a product would, so that they can be inlined.
func writeRawBenchmarks(f *jen.File, l *layout.Layout) {
	b := func() *jen.Statement { return jen.Id("b") }
	param := b().Op("*").Qual("testing", "B")
	f.Func().Id("suiteBenchmarkRawPools").Params(param).BlockFunc(func(g *jen.Group) {
		for _, p := range l.Raw {
			g.Add(b()).Dot("Run").Call(jen.Lit("Get"+p.Ident+"/Get_Free"), jen.Func().Params(param).Block(
				jen.Id("Init").Call(),
				b().Dot("ReportAllocs").Call(),
				b().Dot("ResetTimer").Call(),
				jen.For(jen.Range().Add(b()).Dot("N")).Block(
					jen.If(jen.Err().Op(":=").Id("Free"+p.Ident).Call(jen.Id("Get"+p.Ident).Call()), jen.Err().Op("!=").Nil()).Block(
						b().Dot("Fatal").Call(jen.Err()),
					),
				),
			))
		}
	})
}
