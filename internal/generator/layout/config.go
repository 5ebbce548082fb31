package layout

import (
	"fmt"
	"math/bits"
)

// A Constant is a number that the templates are written against.
type Constant struct {
	Name  string
	Value int
	Doc   string
}

// A Type is an integer type that the templates are written against.
type Type struct {
	Name  string
	Basic string // uint8 and the like
	Doc   string
}

// dimensions are the lengths of the tables. Entry 0 of each is no item.
type dimensions struct {
	tasks, requests, pools, handles, holds int
	namedChunks, chunks, blocks            int
	taskBits, slotBits                     int
}

// reservedTasks are the slots of no task, of System, and of the orphans.
const reservedTasks = 3

func (l *Layout) dimensions() dimensions {
	s := l.Spec
	d := dimensions{
		tasks:    s.Tasks + reservedTasks,
		requests: s.Tasks + 2, // one more caller, for System
		pools:    1 + len(l.Pools) + s.TaskPools,
		handles:  1 + l.Buffers,
		holds:    1 + l.Shares,
	}
	longest := 1
	for _, p := range l.Pools {
		d.namedChunks += len(p.Chunks)
		longest = max(longest, p.ChunkLen)
	}
	if s.TaskPools > 0 {
		longest = s.BitmapWord
	}
	d.chunks = 1 + d.namedChunks + l.TaskChunks
	d.blocks = d.chunks + l.Blocks
	d.taskBits, d.slotBits = bitsFor(d.tasks-1), bitsFor(longest-1)
	return d
}

// TaskUses returns how many tasks a slot has before an ended Task could pass as alive.
func (l *Layout) TaskUses() int64 { return 1 << (32 - l.dimensions().taskBits) }

// SizeClass returns the heap's class for a gap: two classes to each power of two.
func SizeClass(bytes int) int {
	n := bytes / Granule
	shift := bitsFor(n|2) - 2
	return 2*shift + n>>shift
}

// Constants returns the numbers that the templates need.
func (l *Layout) Constants() []Constant {
	s, d := l.Spec, l.dimensions()
	waitNodes := 0
	if l.Flags()["hasSleep"] {
		waitNodes = d.requests
	}
	return []Constant{
		{"arenaSize", l.Arena, "bytes"},
		{"arenaAlign", l.ArenaAlign, "the strictest alignment of any pool"},
		{"canaryBytes", l.Canary, "after each buffer and block"},
		{"wordBits", s.BitmapWord, "in a chunk's bitmaps"},
		{"slotBits", d.slotBits, "of a place, that pick the slot"},
		{"taskBits", d.taskBits, "of a Task, that pick the slot"},
		{"poolBits", max(bitsFor(d.pools-1), 1), "of a Pool, that pick the entry"},
		{"holdingBits", l.holdingBits(d), "in a holding"},
		{"holdFan", holdFan(d.taskBits), "children of a hold"},
		{"namedPools", len(l.Pools), "in the spec, raw ones aside"},
		{"namedChunks", d.namedChunks, "of those pools"},
		{"taskSlots", d.tasks, "tasks, and three more"},
		{"requestSlots", d.requests, "a caller for each task and for System, and entry 0"},
		{"waitNodeCount", waitNodes, "requests that can sleep"},
		{"poolSlots", d.pools, "named pools, task_pools, and entry 0"},
		{"taskPoolSlots", s.TaskPools, "task_pools"},
		{"handleSlots", d.handles, "buffers, and entry 0"},
		{"holdSlots", d.holds, "shares, and entry 0"},
		{"chunkSlots", d.chunks, "every pool's chunks, and entry 0"},
		{"blockSlots", d.blocks, "those, and heap.blocks"},
		{"historySlots", min(1<<bitsFor(2*l.Buffers), 4096), "frees and moves that the guards remember"},
		{"traceEvents", s.TraceEvents, "in the ring"},
	}
}

// Types returns the integer types that the templates need, each the narrowest that fits.
func (l *Layout) Types() []Type {
	s, d := l.Spec, l.dimensions()
	count := l.TaskChunks * s.BitmapWord
	for _, p := range l.Pools {
		count = max(count, p.Count)
	}
	return []Type{
		unsigned("word", s.BitmapWord, "a bit for each slot of a chunk"),
		unsigned("offset", max(widthFor(l.Arena+Granule-1), 16), "bytes into the arena, or a size"),
		unsigned("count", widthFor(count), "buffers of one pool"),
		unsigned("taskIndex", widthFor(d.tasks), "into m.tasks"),
		unsigned("requestIndex", widthFor(d.requests), "into requests"),
		unsigned("poolIndex", widthFor(d.pools), "into pools"),
		unsigned("handleRef", widthFor(d.handles-1), "a stored handleIndex"),
		unsigned("holdIndex", widthFor(d.holds), "into holds"),
		unsigned("blockRef", widthFor(d.blocks-1), "a stored blockIndex"),
		unsigned("node", widthFor(2+d.pools+2*d.requests), "into links"),
		unsigned("placeRef", widthFor(max(d.blocks<<d.slotBits, d.handles)-1), "a stored place"),
		unsigned("holding", l.holdingBits(d), "a task and its pins"),
		unsigned("anchors", widthFor(s.BitmapWord+d.holds+1), "reasons why a block cannot move"),
		unsigned("attention", max(widthFor(2*d.requests+2), 16), "reasons to take the careful paths"),
		unsigned("rawLink", l.rawLinkBits(), "into a rawList"),
	}
}

func unsigned(name string, bits int, doc string) Type {
	return Type{name, fmt.Sprint("uint", bits), doc}
}

func (l *Layout) rawLinkBits() int {
	count := 0
	for _, p := range l.Raw {
		count = max(count, p.Count)
	}
	return widthFor(count)
}

// holdingBits leaves room for a task and 8 bits of pins, or for a flag and a hold.
func (l *Layout) holdingBits(d dimensions) int {
	need := d.taskBits + 8
	if l.Shares > 0 {
		need = max(need, bitsFor(d.holds)) + 1
	}
	if need <= 16 {
		return 16
	}
	return 32
}

// holdFan widens the tree of a shared buffer's holders as tasks grow, to keep it about five deep.
func holdFan(taskBits int) int {
	switch {
	case taskBits <= 5:
		return 2
	case taskBits <= 10:
		return 4
	default:
		return 8
	}
}

func bitsFor(n int) int { return bits.Len(uint(n)) }

// widthFor returns the bits of the narrowest type that holds n.
func widthFor(n int) int {
	width := 8
	for bitsFor(n) > width {
		width *= 2
	}
	return width
}
