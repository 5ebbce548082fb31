package measure

import (
	"bytes"
	"maps"
	"path"
	"slices"

	"github.com/dave/jennifer/jen"

	"github.com/mmgen/mmgen/internal/generator/layout"
)

var managerPackage = path.Join(module, ManagerFolder)

// A specWriter writes the part of a probe that depends on the spec.
type specWriter struct{ file *jen.File }

func newSpecWriter() *specWriter {
	file := jen.NewFile("main")
	file.ImportName(managerPackage, path.Base(ManagerFolder))
	return &specWriter{file}
}

func (w *specWriter) source() ([]byte, error) {
	var text bytes.Buffer
	err := w.file.Render(&text)
	return text.Bytes(), err
}

func (w *specWriter) constants(values map[string]int) {
	for _, name := range slices.Sorted(maps.Keys(values)) {
		w.file.Const().Id(name).Op("=").Lit(values[name])
	}
}

func (w *specWriter) pools(pools []layout.Pool) {
	w.file.Var().Id("pools").Op("=").Index().Id("pool").ValuesFunc(func(list *jen.Group) {
		for _, p := range pools {
			list.Values(jen.Qual(managerPackage, "Pool"+p.Ident), jen.Lit(p.Size), jen.Lit(p.Count))
		}
	})
}

// rawPools gives each raw call a function of its own, as calls.go does for the others.
func (w *specWriter) rawPools(pools []layout.Pool) {
	pointer := func() *jen.Statement { return jen.Qual("unsafe", "Pointer") }
	var list []jen.Code
	for _, p := range pools {
		get, free := "Get"+p.Ident, "Free"+p.Ident
		w.file.Comment("//go:noinline")
		w.file.Func().Id("raw" + get).Params().Add(pointer()).Block(
			jen.Return(pointer().Call(jen.Qual(managerPackage, get).Call())))
		w.file.Comment("//go:noinline")
		w.file.Func().Id("raw" + free).Params(jen.Id("b").Add(pointer())).Error().Block(
			jen.Return(jen.Qual(managerPackage, free).Call(jen.Parens(jen.Op("*").Index(jen.Lit(p.Size)).Byte()).Call(jen.Id("b")))))
		list = append(list, jen.Values(jen.Lit(get), jen.Lit(free), jen.Id("raw"+get), jen.Id("raw"+free)))
	}
	w.file.Var().Id("rawPools").Op("=").Index().Id("rawPool").Values(list...)
}
