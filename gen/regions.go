package gen

import (
	"fmt"

	"github.com/dave/jennifer/jen"

	"github.com/mmgen/mmgen/internal/generator/layout"
	"github.com/mmgen/mmgen/spec"
)

func arrayName(p layout.Pool) string { return "buffersOf" + p.Ident }

// memoryOf is the address of a raw or static pool's first buffer.
func memoryOf(p layout.Pool) *jen.Statement {
	return jen.Id("aligned").Call(jen.Op("&").Id(arrayName(p)), jen.Lit(p.Align))
}

// writeRegions declares the variables that hold all of the manager's RAM.
func writeRegions(f *jen.File, l *layout.Layout) {
	declare := func(name string, typ jen.Code, section layout.Section) {
		if l.Spec.Target == spec.TargetS3C2800 {
			f.Comment("//go:section " + section.Name)
		} else if section.Named != "" {
			f.Comment("//go:section " + section.Named)
		}
		if l.TwoCompilers() {
			f.Comment(fmt.Sprint("//go:align ", section.Align))
		}
		f.Var().Id(name).Add(typ).Line()
	}
	region := func(size, align jen.Code) jen.Code {
		return jen.Index(jen.Add(size).Op("+").Id("alignSlack").Op("*").Add(align)).Byte()
	}

	var visits []jen.Code
	buffers := func(name string, typ jen.Code, section layout.Section) {
		declare(name, typ, section)
		// With guards Init writes to these too, and it starts with eachTable.
		if l.Spec.Features.Guards && (section.Named != "" || l.Spec.Target == spec.TargetS3C2800) {
			visits = append(visits, jen.Qual("runtime", "KeepAlive").Call(jen.Op("&").Id(name)).
				Comment("// or TinyGo may poison it while compiling, in a section that nobody loads"))
		}
	}

	sections := l.Sections
	if l.Heap {
		comment(f, "arena is the heap's memory, and so the pools'.")
		buffers("arena", region(jen.Id("arenaSize"), jen.Id("arenaAlign")), sections[0])
		sections = sections[1:]
	}
	for i, p := range l.Arrays() {
		comment(f, "%s is the memory of the pool %s.", arrayName(p), p.Name)
		buffers(arrayName(p), region(jen.Lit(p.Count).Op("*").Lit(p.Stride), jen.Lit(p.Align)), sections[i])
	}

	state := sections[len(sections)-1]
	state.Align = layout.Granule // the section's is stricter, and only its start needs that
	for _, v := range l.Variables {
		declare(v.Name, jen.Id(v.Type), state)
		visits = append(visits, jen.Id("visit").Call(jen.Id("bytesOf").Call(jen.Op("&").Id(v.Name))))
	}
	comment(f, "eachTable visits all of the bookkeeping.")
	f.Func().Id("eachTable").Params(jen.Id("visit").Func().Params(jen.Id("table").Index().Byte())).Block(visits...)
}
