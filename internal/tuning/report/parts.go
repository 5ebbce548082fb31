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

// A region is a section of the address map.
type region struct {
	layout.Section
	Where   string
	Percent float64 // of the largest section
	Parts   []part
}

func addressMap(l *layout.Layout, p *plan.Plan) []region {
	largest := slices.MaxFunc(l.Sections, func(a, b layout.Section) int { return a.Size - b.Size }).Size
	var regions []region
	for i, s := range l.Sections {
		r := region{
			Section: s, Where: cmp.Or(p.Sections[i].Where(), "placed by the linker"),
			Percent: percent(int64(s.Size), int64(largest)), Parts: sectionParts(l, s),
		}
		measure(r.Parts, int64(s.Place.Address))
		regions = append(regions, r)
	}
	return regions
}

// sectionParts divides a section as it is after Init.
func sectionParts(l *layout.Layout, s layout.Section) []part {
	var parts []part
	rest := part{Name: "alignment", Color: colorFree}
	switch s.Name {
	case ".mm.arena":
		rest.Name = replay.FreeHeap
		for _, run := range l.Runs {
			if run.Built {
				parts = append(parts, poolPart(l, l.Pools[run.Pool], run.Buffers))
			}
		}
	case ".mm.state":
		parts = []part{{Name: replay.Tables, Bytes: int64(l.Bookkeeping()), Color: colorTables}}
	default:
		arrays := l.Arrays()
		p := arrays[slices.IndexFunc(arrays, func(p layout.Pool) bool { return strings.HasSuffix(s.Name, "."+p.Symbol) })]
		parts = []part{poolPart(l, p, p.Count)}
	}
	return withRest(parts, rest, s.Size)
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
