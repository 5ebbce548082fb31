package gen

import (
	"fmt"
	"strings"
)

// A layer is one file of the generated package.
type layer struct {
	rank  int // in the order of reading
	name  string
	parts string // the templates NAME_PART.go, in order; the first has the file's opening comment
}

// layers can each be read without those of a higher rank. Those of the last rank are the
// ports, which give all the others their lock and their way to sleep.
var layers = []layer{
	{0, "base", "doc types errors config regions state section memory bits check totals seams"},
	{1, "raw", "doc calls pools"},
	{2, "tasks", "task cancel pools limit buffer get request pin sweep static wipe slices store seams"},
	{2, "types", "doc calls pin"},
	{3, "waiting", "list rings sleep priority context check seams"},
	{4, "sharing", "share holds seams"},
	{4, "queues", "ring tables calls sleep seams"},
	{5, "heap", "blocks stacks gaps regions alloc pools tables request search refusal sleepers server reclaim resize taskpools check seams"},
	{6, "compaction", "move slide chunks pack grow regions seams"},
	{7, "monitoring", "doc names stats heap_stats region_stats queue_stats walk table quota check fault guards guards_move guards_raw reuse callers trace trace_write"},
	{8, "pointers", "plain alloc search tags pages marks slabs racks cells realloc leaks check paper"},
	{8, "c", "status lock sleep calls pointer paper monitor memory"},
	{9, "host", "lock sleep"},
	{9, "tinygo", "lock sleep"},
}

func (l layer) file() string { return fmt.Sprintf("%s%d_%s.go", filePrefix, l.rank, l.name) }

func (l layer) sources() (names []string) {
	for part := range strings.FieldsSeq(l.parts) {
		names = append(names, l.name+"_"+part+".go")
	}
	return names
}
