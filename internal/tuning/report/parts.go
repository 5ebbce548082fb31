package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/mmgen/mmgen/internal/generator/layout"
	"github.com/mmgen/mmgen/internal/generator/plan"
	"github.com/mmgen/mmgen/internal/tuning/replay"
)

// A part is a piece of a bar, and a row of the table below it.
type part struct {
	Name    string
	Detail  string
	Bytes   int64
	Color   color
	Start   int64
	Percent float64
}

// measure lays parts end to end from an address.
func measure(parts []part, start int64) {
	end := start
	for i := range parts {
		parts[i].Start = end
		end += parts[i].Bytes
	}
	for i := range parts {
		parts[i].Percent = percent(parts[i].Bytes, end-start)
	}
}

// A mapped is a section as the address map shows it.
type mapped struct {
	layout.Section
	Where   string
	Role    string  // says which region of the heap it is, if there are several
	Percent float64 // of the largest section
	Parts   []part
}

func addressMap(l *layout.Layout, p *plan.Plan) []mapped {
	largest := slices.MaxFunc(l.Sections, func(a, b layout.Section) int { return a.Size - b.Size }).Size
	stretches := l.Stretches() // the regions' sections come first
	var list []mapped
	for i, s := range l.Sections {
		r := mapped{
			Section: s, Where: cmp.Or(p.Sections[i].Where(), "placed by the linker"),
			Percent: percent(int64(s.Size), int64(largest)),
		}
		if i < len(stretches) {
			r.Parts = regionParts(l, stretches[i], s.Size)
		} else {
			r.Parts = sectionParts(l, s)
		}
		if i < len(l.Spec.Heap.Regions) {
			r.Role = fmt.Sprintf("region %d of the heap", i)
		}
		measure(r.Parts, int64(s.Place.Address))
		list = append(list, r)
	}
	return list
}

// regionParts divides a region of the arena as it is after Init.
func regionParts(l *layout.Layout, stretches []layout.Stretch, size int) []part {
	var parts []part
	for _, s := range stretches {
		parts = append(parts, poolPart(l, l.Pools[s.Pool], s.Buffers))
	}
	return withRest(parts, part{Name: replay.FreeHeap, Color: colorFree}, size)
}

// sectionParts divides a section that is no part of the arena.
func sectionParts(l *layout.Layout, s layout.Section) []part {
	content := part{Name: replay.Tables, Bytes: int64(l.Bookkeeping()), Color: colorTables}
	for _, p := range l.Arrays() {
		if s.Name != ".mm.state" && strings.HasSuffix(s.Name, "."+p.Symbol) {
			content = poolPart(l, p, p.Count)
		}
	}
	return withRest([]part{content}, part{Name: "alignment", Color: colorFree}, s.Size)
}

func poolPart(l *layout.Layout, p layout.Pool, buffers int) part {
	return part{
		Name: "pool " + p.Name, Detail: fmt.Sprintf("%s × %s", Number(buffers), Number(p.Stride)),
		Bytes: int64(buffers) * int64(p.Stride), Color: poolColor(l, p),
	}
}

// withRest fills parts up to a total, and drops the empty ones.
func withRest(parts []part, rest part, total int) []part {
	rest.Bytes = int64(total)
	for _, p := range parts {
		rest.Bytes -= p.Bytes
	}
	return slices.DeleteFunc(append(parts, rest), func(p part) bool { return p.Bytes == 0 })
}

// everyByte divides all the RAM, as it is after Init.
func everyByte(l *layout.Layout) []part {
	var parts []part
	if l.Heap {
		for _, p := range l.Pools {
			parts = append(parts, poolPart(l, p, p.Initial))
		}
		parts = withRest(parts, part{Name: replay.FreeHeap, Color: colorFree}, l.Arena)
	}
	for _, p := range l.Arrays() {
		parts = append(parts, poolPart(l, p, p.Count))
	}
	for _, t := range l.Tables {
		p := part{Name: t.Name, Bytes: int64(t.Bytes), Color: colorTables}
		if t.Entries > 1 {
			p.Detail = Number(t.Entries) + " entries"
		}
		parts = append(parts, p)
	}
	parts = withRest(parts, part{Name: "alignment", Color: colorFree}, l.RAM)
	measure(parts, 0)
	return parts
}
