package gen

import (
	"fmt"
	"strings"

	"github.com/dave/jennifer/jen"

	"github.com/mmgen/mmgen/internal/generator/layout"
)

// rawPool names the parts of a raw pool in generated code.
type rawPool struct {
	layout.Pool
	guarded, wiped bool
}

func (p rawPool) links() *jen.Statement {
	return jen.Id("rawList").Call(jen.Id(p.RawList()).Index(jen.Op(":")))
}

// list is what has the pool's take, put and reset.
func (p rawPool) list() *jen.Statement {
	if p.guarded {
		return jen.Id("guardsOf" + p.Ident).Call()
	}
	return p.links()
}

func writeRawPools(f *jen.File, l *layout.Layout) {
	var resets, checks []jen.Code
	check := "checkRaw"
	if l.Spec.Features.Guards {
		check = "checkGuardedRaw"
	}
	for _, from := range l.Raw {
		p := rawPool{from, l.Spec.Features.Guards, l.Spec.Features.Wipe && !l.Spec.Features.Guards}
		p.writeCalls(f)
		resets = append(resets, p.list().Dot("reset").Call())
		checks = append(checks, jen.Id("c").Dot(check).Call(p.list()))
	}
	comment(f, "initRaw makes every buffer of every raw pool free.")
	f.Func().Id("initRaw").Params().Block(resets...).Line()
	comment(f, "checkRawPools checks each raw pool.")
	f.Func().Params(jen.Id("c").Op("*").Id("checker")).Id("checkRawPools").Params().Block(checks...)
}

func (p rawPool) writeCalls(f *jen.File) {
	get, free := "Get"+p.Ident, "Free"+p.Ident
	promise := func() {
		f.Comment("//")
		comment(f, "Constant time. Safe in an interrupt handler.")
	}

	state, taken := "not cleared", p.list().Dot("take").Call(memoryOf(p.Pool), jen.Lit(p.Stride))
	if p.GoType != nil {
		state, taken = "zeroed", jen.Id("zeroRaw").Call(taken, jen.Lit(p.Size))
	}
	comment(f, "%s returns a buffer from the raw pool %s, %s, or nil if all are in use.", get, p.Name, state)
	comment(f, "The pool has %s.", strings.TrimRight(describe(p.Pool), "."))
	promise()
	if p.GoType != nil {
		comment(f, "Zeroing runs without the lock, and takes time in proportion to the type's size.")
	}
	f.Func().Id(get).Params().Op("*").Add(p.Buffer()).Block(
		jen.Return(jen.Id("bufferAt").Types(p.Buffer()).Call(taken)),
	).Line()

	inverse, shift := p.Divider()
	number := jen.Id("buffersIn").Call(jen.Id("distance"), jen.Id(fmt.Sprintf("%#x", inverse)), jen.Lit(shift))
	if p.wiped {
		number = p.links().Dot("wiped").Call(number, memoryOf(p.Pool), jen.Lit(p.Stride))
	}
	comment(f, "%s gives back a buffer from %s. It returns ErrStale for one that is free", free, get)
	comment(f, "already, and for a pointer that is nil, from elsewhere or into a buffer's middle.")
	if p.wiped {
		comment(f, "It first zeroes the buffer, without the lock.")
	}
	promise()
	f.Func().Id(free).Params(jen.Id("p").Op("*").Add(p.Buffer())).Error().Block(
		jen.Id("distance").Op(":=").Id("distanceTo").Call(memoryOf(p.Pool), jen.Id("p")),
		jen.Return(p.list().Dot("put").Call(number)),
	).Line()

	if p.guarded {
		f.Func().Id("guardsOf" + p.Ident).Params().Id("guardedRaw").Block(
			jen.Return(jen.Id("guardedRaw").Values(jen.Lit(p.Name), p.links(), memoryOf(p.Pool), jen.Lit(p.Size), jen.Lit(p.Stride))),
		).Line()
	}
}
