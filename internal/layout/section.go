package layout

import "github.com/mmgen/mmgen/spec"

// Section is one variable of the generated package and, on a board, the linker section that holds it.
type Section struct {
	Name   string // .mm.arena, .mm.state or .mm.raw.<pool>
	Symbol string // the stem of its symbols: __mm_arena gives __mm_arena_start and __mm_arena_end
	Key    string // the path of the spec key to blame when it does not fit
	Size   int    // bytes, a multiple of Align
	Align  int
	Place  spec.Place
}
