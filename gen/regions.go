package gen

import (
	"fmt"

	"github.com/dave/jennifer/jen"

	"github.com/mmgen/mmgen/internal/generator/layout"
	"github.com/mmgen/mmgen/spec"
)

func arrayName(p layout.Pool) string { return "buffersOf" + p.Ident }

// regionName is the array that has one of several regions of the heap.
func regionName(n int) string { return fmt.Sprint("arena", n) }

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
	visit := func(name string) jen.Code { return jen.Id("visit").Call(jen.Id("bytesOf").Call(jen.Op("&").Id(name))) }
	zero := func(name string) jen.Code { return jen.Id("zero").Call(jen.Id("bytesOf").Call(jen.Op("&").Id(name))) }

	var tables, zeroTables, zeroRegions []jen.Code
	buffers := func(name string, typ jen.Code, section layout.Section) {
		declare(name, typ, section)
		zeroRegions = append(zeroRegions, zero(name))
		// With guards or wipe Init writes to these too, and it starts with eachTable.
		written := l.Spec.Features.Guards || l.Spec.Features.Wipe
		if written && (section.Named != "" || l.Spec.Target == spec.TargetS3C2800) {
			tables = append(tables, jen.Qual("runtime", "KeepAlive").Call(jen.Op("&").Id(name)).
				Comment("// Otherwise TinyGo may fill it while compiling, in a section that nobody loads."))
		}
	}

	sections := l.Sections
	for i, r := range l.Regions {
		if len(l.Regions) == 1 {
			comment(f, "arena is the memory that the heap cuts into blocks.")
			buffers("arena", region(jen.Id("arenaSize"), jen.Id("arenaAlign")), sections[i])
		} else {
			comment(f, "%s is the memory of the heap's region %d.", regionName(i), i)
			buffers(regionName(i), region(jen.Lit(r.Size), jen.Id("arenaAlign")), sections[i])
		}
	}
	sections = sections[len(l.Regions):]
	for i, p := range l.Arrays() {
		comment(f, "%s is the memory of the pool %s.", arrayName(p), p.Name)
		buffers(arrayName(p), region(jen.Lit(p.Count).Op("*").Lit(p.Stride), jen.Lit(p.Align)), sections[i])
	}

	state := sections[len(sections)-1]
	state.Align = layout.Granule // the section's is stricter, and only its start needs that
	for _, v := range l.Variables {
		comment(f, "%s %s.", v.Name, v.Doc)
		declare(v.Name, jen.Id(v.Type), state)
		tables, zeroTables = append(tables, visit(v.Name)), append(zeroTables, zero(v.Name))
	}
	visitor := jen.Id("visit").Func().Params(jen.Index().Byte())
	comment(f, "eachTable calls visit with the bytes of each table of the bookkeeping.")
	f.Func().Id("eachTable").Params(visitor).Block(tables...).Line()
	comment(f, "zeroTables clears all the bookkeeping.")
	f.Func().Id("zeroTables").Params().Block(zeroTables...).Line()
	comment(f, "zeroRegions clears each array that buffers lie in.")
	f.Func().Id("zeroRegions").Params().Block(zeroRegions...)
}
