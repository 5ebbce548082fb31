package testgen

import (
	"github.com/dave/jennifer/jen"

	"github.com/mmgen/mmgen/internal/generator/layout"
	"github.com/mmgen/mmgen/spec"
)

// typedCalls is the part of a pool's row that has its typed calls, if it has any.
func typedCalls(l *layout.Layout, p layout.Pool) jen.Code {
	switch {
	case p.GoType == nil:
		return jen.Null()
	case !p.Managed():
		return field("typed", jen.True())
	}
	task, data := jen.Id("t").Id("Task"), jen.Index().Byte()
	take := func(name, method string, limit jen.Code) jen.Code {
		return field(name, jen.Func().Params(task, jen.Id("limit").Add(limit)).Params(jen.Id("Buf"), data, jen.Error()).Values(
			jen.Return(jen.Id("suiteTypedTake").Call(jen.Id("t").Dot(method).Call(jen.Id("limit"))))))
	}
	return field("typed", jen.Id("suiteTypedPool").CustomFunc(onePerLine, func(g *jen.Group) {
		g.Add(take("take", "Take"+p.Ident, jen.Id("Wait")))
		if l.Spec.Kernel == spec.KernelGo {
			g.Add(take("takeContext", "Take"+p.Ident+"Context", jen.Qual("context", "Context")))
		}
		g.Add(field("pin", jen.Func().Params(task, jen.Id("b").Id("Buf")).Params(data, jen.Error()).Values(
			jen.Return(jen.Id("suiteTypedPin").Call(jen.Id("t").Dot("Pin"+p.Ident).Call(jen.Id("b")))))))
	}))
}
