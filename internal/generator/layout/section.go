package layout

import (
	"fmt"
	"strings"

	"github.com/mmgen/mmgen/spec"
)

// Section is one variable of the generated package and, on a board, the linker section that holds it.
type Section struct {
	Name   string // .mm.arena, .mm.arena.<n> for a later region, .mm.state, .mm.pool.<pool> or .mm.raw.<pool>, with the spec's prefix for mm
	Symbol string // the stem of its symbols: __mm_arena gives __mm_arena_start and __mm_arena_end
	Key    string // the path of the spec key to blame when it does not fit
	Size   int    // bytes, a multiple of Align
	Align  int
	Place  spec.Place

	Named    string // the section that the spec puts it in, on a TinyGo board
	Uncached bool   // the MMU must keep it out of the data cache
}

// cacheLine is the S3C2800's. No line there holds parts of two sections.
const cacheLine = 32

// SectionAlign returns how a section is aligned whose content needs a given alignment.
func (l *Layout) SectionAlign(content int) int {
	if l.Spec.Target == spec.TargetS3C2800 {
		return max(content, cacheLine)
	}
	return max(content, Granule)
}

func (l *Layout) listSections() {
	add := func(name string, s Section) {
		s.Name, s.Symbol = "."+l.Spec.CPrefix()+"."+name, "__"+l.Spec.CPrefix()+"_"+strings.ReplaceAll(name, ".", "_")
		s.Align = l.SectionAlign(s.Align)
		s.Size = roundUp(s.Size, s.Align)
		l.Sections = append(l.Sections, s)
		l.RAM += s.Size
	}
	for i, r := range l.Regions {
		name := "arena"
		if i > 0 {
			name = fmt.Sprint("arena.", i)
		}
		add(name, Section{Key: r.Key + ".size", Size: r.Size, Align: l.ArenaAlign, Place: r.Place, Named: r.Named})
	}
	for _, p := range l.Arrays() {
		kind := "pool."
		if p.Kind == spec.KindRaw {
			kind = "raw."
		}
		add(kind+p.Symbol, Section{Key: p.key("count"), Size: p.ArrayBytes(), Align: p.Align, Place: p.Place, Named: p.Section, Uncached: p.Uncached})
	}
	add("state", Section{Key: "pools", Size: l.Bookkeeping(), Align: Granule})
}

// Bookkeeping returns the bytes of all tables.
func (l *Layout) Bookkeeping() (bytes int) {
	for _, t := range l.Tables {
		bytes += t.Bytes
	}
	return bytes
}

// ArrayBytes returns the size of a raw or static pool's memory.
func (p Pool) ArrayBytes() int { return int(p.bytes(p.Count)) }
