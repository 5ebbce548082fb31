package gen

import (
	"github.com/dave/jennifer/jen"

	"github.com/mmgen/mmgen/internal/generator/layout"
	"github.com/mmgen/mmgen/spec"
)

// writeTypedCalls writes the calls of the managed pools that have a type, and the assertions of all.
func writeTypedCalls(f *jen.File, l *layout.Layout) {
	for _, p := range l.Typed() {
		if p.Managed() {
			writeTakeAndPin(f, l, p)
		}
	}
	for _, p := range l.Typed() {
		fits := func(measure string, most int) jen.Code {
			return jen.Const().Id("_").Op("=").Lit(most).Op("-").Qual("unsafe", measure).Call(jen.Op("*").New(p.GoType.Code()))
		}
		comment(f, "A compiler's error here means that %s has changed: run mmgen generate.", p.Type)
		f.Func().Id("_").Params().Block(append(p.GoType.Assertions(), fits("Sizeof", p.Size), fits("Alignof", p.Align))...).Line()
	}
}

func writeTakeAndPin(f *jen.File, l *layout.Layout, p layout.Pool) {
	method := func(name string) *jen.Statement { return f.Func().Params(jen.Id("t").Id("Task")).Id(name) }
	pool, held := jen.Id(poolConstant(p)), p.GoType.Code()
	taken := jen.Params(jen.Id("Buf"), jen.Op("*").Add(held), jen.Error())

	comment(f, "Take%s is Take from %s, with the buffer zeroed. The pointer is good", p.Ident, poolConstant(p))
	comment(f, "until Unpin or Release. Not for interrupt handlers.")
	method("Take" + p.Ident).Params(jen.Id("w").Id("Wait")).Add(taken).Block(
		jen.Return(jen.Id("zeroed").Types(held).Call(jen.Id("t").Dot("Take").Call(pool, jen.Id("w")))),
	).Line()

	if l.Spec.Kernel == spec.KernelGo {
		comment(f, "Take%[1]sContext is to Take%[1]s what GetContext is to Get. Not for interrupt handlers.", p.Ident)
		get := jen.Id("t").Dot("GetContext").Call(jen.Id("ctx"), pool)
		method("Take" + p.Ident + "Context").Params(jen.Id("ctx").Qual("context", "Context")).Add(taken).Block(
			jen.Return(jen.Id("zeroed").Types(held).Call(jen.Id("t").Dot("pinned").Call(get))),
		).Line()
	}

	comment(f, "Pin%s is Pin for a buffer of %s, and returns ErrType for any other.", p.Ident, poolConstant(p))
	comment(f, "It takes as long as Pin. Safe in an interrupt handler.")
	method("Pin"+p.Ident).Params(jen.Id("b").Id("Buf")).Params(jen.Op("*").Add(held), jen.Error()).Block(
		jen.List(jen.Id("at"), jen.Err()).Op(":=").Id("t").Dot("pinFrom").Call(pool, jen.Id("b")),
		jen.Return(jen.Id("bufferAt").Types(held).Call(jen.Id("at")), jen.Err()),
	).Line()
}
