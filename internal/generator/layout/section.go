package layout

import (
	"strings"

	"github.com/mmgen/mmgen/spec"
)

// Section is one variable of the generated package and, on a board, the linker section that holds it.
type Section struct {
	Name   string // .mm.arena, .mm.state or .mm.raw.<pool>
	Symbol string // the stem of its symbols: __mm_arena gives __mm_arena_start and __mm_arena_end
	Key    string // the path of the spec key to blame when it does not fit
	Size   int    // bytes, a multiple of Align
	Align  int
	Place  spec.Place

	Uncached bool // the MMU must keep it out of the data cache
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
	add := func(name, key string, size, align int, place spec.Place, uncached bool) {
		align = l.SectionAlign(align)
		size = roundUp(size, align)
		symbol := "__mm_" + strings.ReplaceAll(name, ".", "_")
		l.Sections = append(l.Sections, Section{".mm." + name, symbol, key, size, align, place, uncached})
		l.RAM += size
	}
	if l.Managed {
		add("arena", "heap.size", l.Arena, l.ArenaAlign, l.Spec.Heap.Place, false)
	}
	for _, p := range l.Raw {
		add("raw."+p.Symbol, p.key("count"), p.RawBytes(), p.Align, p.Place, p.Uncached)
	}
	state := 0
	for _, t := range l.Tables {
		state += t.Bytes
	}
	add("state", "pools", state, Granule, spec.Place{}, false)
}

// RawBytes returns the size of a raw pool's memory.
func (p Pool) RawBytes() int { return int(p.bytes(p.Count)) }
