package report

import (
	"cmp"
	"fmt"
	"slices"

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
	stretches, arrays := l.Stretches(), l.Arrays()
	padding := part{Name: "alignment", Color: colorFree}
	var list []mapped
	for i, s := range l.Sections {
		r := mapped{
			Section: s, Where: cmp.Or(p.Sections[i].Where(), "placed by the linker"),
			Percent: percent(int64(s.Size), int64(largest)),
		}
		// The regions' sections come first, then those of the pools outside the heap, and last the bookkeeping.
		switch array := i - len(stretches); {
		case array < 0:
			r.Parts = regionParts(l, stretches[i], s.Size)
		case array < len(arrays):
			r.Parts = withRest([]part{poolPart(l, arrays[array], arrays[array].Count)}, padding, s.Size)
		default:
			r.Parts = withRest([]part{{Name: replay.Tables, Bytes: int64(l.Bookkeeping()), Color: colorTables}}, padding, s.Size)
		}
		if i < len(l.Spec.Regions) {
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
