package layout

import (
	"cmp"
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

// dimensions are the lengths of the tables.
type dimensions struct {
	tasks, requests, pools int // each with entry 0
	chunks, blocks         int // likewise
	firstHandle, handles   int
	words, holds           int
	taskBits, lastClass    int
}

// reservedTasks are the slots of no task, of System, and of the orphans.
const reservedTasks = 3

func (l *Layout) dimensions() dimensions {
	s := l.Spec
	d := dimensions{
		tasks:     s.Tasks + reservedTasks,
		requests:  s.Tasks + 2, // one more caller, for System
		pools:     1 + len(l.Pools) + s.TaskPools,
		chunks:    1 + l.TaskChunks,
		handles:   1 + l.Buffers, // in the heap, record 0 is never used
		lastClass: min(SizeClass(l.Arena), 30),
	}
	for _, p := range l.Pools {
		d.chunks += len(p.Chunks)
		if !l.Heap {
			d.firstHandle = 1 << l.SlotBits
			d.handles = p.First + p.Count - d.firstHandle
			d.words = ceilDiv(d.handles, d.firstHandle)
		}
	}
	if l.Shares > 0 {
		d.holds = l.Shares + 1
	}
	d.blocks, d.taskBits = d.chunks+l.Blocks, bitsFor(d.tasks-1)
	return d
}

// BufUses returns how many buffers a record has before a freed Buf could pass as current.
func (l *Layout) BufUses() int64 { return 1 << l.generationBits() }

func (l *Layout) generationBits() int { return cmp.Or(l.Spec.GenerationBits, 32) }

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
	reserved, _ := l.reserves()
	holders, sweepStride := d.handles+d.holds, 1
	if l.Heap {
		sweepStride = 8 // a search's pause is dear
	}
	return []Constant{
		{"taskSlots", d.tasks, "the spec's tasks, and three more"},
		{"taskBits", d.taskBits, "of a Task, that pick the slot"},
		{"namedPools", len(l.Pools), "in the spec, with a Pool"},
		{"poolSlots", d.pools, "all pools, and entry 0"},
		{"firstHandle", d.firstHandle, "the number of the first record"},
		{"handleCount", d.handles, "records"},
		{"holderCount", holders, "places that a sweep looks at"},
		{"sweepLength", holders + s.TaskPools, "those, and the pools that tasks make"},
		{"sweepStride", sweepStride, "holdings that a sweep looks at in one section"},
		{"wordBits", s.BitmapWord, "in a bitmap word"},
		{"wordCount", d.words, "bitmap words"},
		{"slotBits", l.SlotBits, "that pick a bit of a bitmap word"},
		{"sleeperSlots", d.requests, "a sleeper for each task and for System, and entry 0"},
		{"holdCount", d.holds, "the spec's shares, and one more"},
		{"holdFan", holdFan(d.taskBits), "children of a hold"},
		{"holdingBits", l.holdingBits(d), "in a holding"},
		{"arenaSize", l.Arena, "bytes"},
		{"arenaAlign", l.ArenaAlign, "the strictest alignment of any pool"},
		{"largestBlock", l.LargestBlock(), "bytes, beside the pools' reserves"},
		{"pageBytes", PageBytes, "the least that a slab takes"},
		{"lastClass", d.lastClass, "of gaps"},
		{"stackKinds", min(d.chunks, 2), "that a block can be in at once"},
		{"reservedChunks", reserved, "that hold the pools' reserves"},
		{"chunkSlots", d.chunks, "every pool's chunks, and entry 0"},
		{"blockSlots", d.blocks, "those, and heap.blocks"},
		{"taskPoolSlots", s.TaskPools, "task_pools"},
		{"poolBits", max(bitsFor(d.pools-1), 1), "of a Pool, that pick the entry"},
		{"canaryBytes", l.Canary, "after each buffer"},
		{"historySlots", min(1<<bitsFor(2*l.Buffers), 4096), "buffers that the guards remember"},
		{"traceEvents", s.TraceEvents, "in the ring"},
	}
}

// Types returns the integer types that the templates need, each the narrowest that fits.
func (l *Layout) Types() []Type {
	s, d := l.Spec, l.dimensions()
	results := max(d.firstHandle+d.handles, d.requests, d.pools)
	if l.Slabs() {
		results += l.Arena / Granule // a sleeper's result may be a cell
	}
	return []Type{
		unsigned("taskIndex", widthFor(d.tasks), "a task's slot"),
		unsigned("poolIndex", widthFor(d.pools), "a pool's entry"),
		unsigned("generation", l.generationBits(), "counts the uses of a record"),
		unsigned("holding", l.holdingBits(d), "a task and its pins"),
		unsigned("word", s.BitmapWord, "a bit for each of some buffers"),
		unsigned("wordRef", widthFor(d.words), "a bitmap word's number"),
		unsigned("handleRef", widthFor(results), "a stored handle"),
		unsigned("linkRef", widthFor(d.requests+d.pools), "a stored request, or the head of a list of them"),
		unsigned("blockRef", widthFor(d.blocks), "a stored block"),
		unsigned("placeRef", widthFor(max(d.blocks<<l.SlotBits-1, d.handles)), "a stored place"),
		unsigned("anchors", widthFor(s.BitmapWord+2*d.holds+1), "reasons why a block cannot move"),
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

// holdingBits leaves room for a task, 8 bits of pins and With's pin, or for a flag and a hold.
func (l *Layout) holdingBits(d dimensions) int {
	need := d.taskBits + 9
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
