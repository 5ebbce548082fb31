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
	rings                  int
	words, holds           int
	taskBits, lastClass    int
}

// reservedTasks counts the slots of no task, of System, of the orphans, and of the queues if there are any.
func (l *Layout) reservedTasks() int { return 3 + min(len(l.Spec.Queues), 1) }

// MessagesBefore returns how many messages the queues before the nth can hold together.
func (l *Layout) MessagesBefore(n int) (messages int) {
	for _, q := range l.Spec.Queues[:n] {
		messages += q.Depth
	}
	return messages
}

// historySlots lets the guards remember two frees of each buffer, but spends at most about an eighth of the buffers' bytes on that.
func (l *Layout) historySlots() int {
	const bytesEach, least, most = 32, 16, 4096
	bytes := l.Arena
	for _, p := range l.Arrays() {
		bytes += p.ArrayBytes()
	}
	affordable := 1 << bitsFor(bytes/8/bytesEach) / 2
	return min(1<<bitsFor(2*l.Buffers), max(affordable, least), most)
}

func (l *Layout) dimensions() dimensions {
	s := l.Spec
	d := dimensions{
		tasks:     s.Tasks + l.reservedTasks(),
		requests:  s.Tasks + 2, // one more caller, for System
		pools:     1 + len(l.Pools) + s.TaskPools,
		chunks:    1 + l.TaskChunks,
		handles:   1 + l.Buffers, // in the heap, record 0 is never used
		lastClass: min(SizeClass(l.largestRegion()), 30),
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
	walls := max(len(l.Regions)-1, 0)
	d.rings = d.requests + 2*len(s.Queues)
	d.blocks, d.taskBits = d.chunks+l.Blocks+walls, bitsFor(d.tasks-1)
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
	holders := d.handles + d.holds
	regions, messages := max(len(l.Regions), 1), l.MessagesBefore(len(s.Queues))
	reuseSlots := d.handles
	if l.Heap {
		reuseSlots = d.chunks << l.SlotBits
	}
	return []Constant{
		{"taskSlots", d.tasks, "the entries in the table of tasks: the spec's tasks, and those that are reserved"},
		{"firstTask", l.reservedTasks(), "the first of those entries that is not reserved"},
		{"taskBits", d.taskBits, "how many low bits of a Task pick its slot"},
		{"namedPools", len(l.Pools), "how many of the spec's pools have a Pool constant"},
		{"poolSlots", d.pools, "the entries in a table of pools, counting entry 0"},
		{"firstHandle", d.firstHandle, "the handle of the first record"},
		{"handleCount", d.handles, "how many records there are"},
		{"holderCount", holders, "how many holdings there can be at once"},
		{"sweepLength", holders + s.TaskPools, "how many entries a sweep looks at in all"},
		{"sweepStride", 8, "the most holdings that a sweep looks at in one section"},
		{"wordBits", s.BitmapWord, "how many bits a bitmap word has"},
		{"wordCount", d.words, "how many words the pools' bitmaps have together"},
		{"slotBits", l.SlotBits, "how many bits number the buffers of one bitmap word, which may have more bits than are used"},
		{"sleeperSlots", d.requests, "the entries in the wait list: one for each task, one for System, and entry 0"},
		{"ringSlots", d.rings, "the entries in the table that links the sleepers: theirs, and the heads of their rings"},
		{"queueCount", len(s.Queues), "how many queues there are"},
		{"messageSlots", messages, "how many messages the queues can hold together"},
		{"holdCount", d.holds, "how many holds there are: the spec's shares, and one for Give"},
		{"holdFan", holdFan(d.taskBits), "how many children a hold has in its tree"},
		{"digitBits", bitsFor(holdFan(d.taskBits) - 1), "how many bits of a task's slot pick one of those children"},
		{"holdingBits", l.holdingBits(d), "how many bits a holding has"},
		{"arenaSize", l.Arena, "how many bytes the arena has"},
		{"regionCount", regions, "how many regions the arena lies in"},
		{"arenaAlign", l.ArenaAlign, "the alignment of the arena, which is the strictest that anything in it needs"},
		{"largestBlock", l.LargestBlock(), "the size of the largest block that the arena could ever hold"},
		{"slabBytes", SlabBytes, "the least that a slab takes, unless the heap is nearly full"},
		{"lastClass", d.lastClass, "the highest size class that a gap can have"},
		{"classSlots", 32*(regions-1) + d.lastClass + 1, "the entries in the table of size classes"},
		{"stackKinds", min(d.chunks, 2), "how many stacks a block can be in at once"},
		{"reservedChunks", reserved, "how many chunks hold the pools' reserves"},
		{"firstAllocBlock", d.chunks, "the first block that is for Alloc; the records below it are reserved"},
		{"blockSlots", d.blocks, "the entries in the table of blocks"},
		{"taskPoolSlots", s.TaskPools, "how many pools from NewPool there can be at once"},
		{"poolBits", max(bitsFor(d.pools-1), 1), "how many low bits of a Pool pick its entry"},
		{"canaryBytes", l.Canary, "how many bytes of canary follow each buffer"},
		{"historySlots", l.historySlots(), "how many vacancies the guards remember"},
		{"reuseSlots", reuseSlots, "how many slots of pools the guards know the age of"},
		{"walkLength", holders + messages, "how many entries Walk looks at in all"},
		{"traceEvents", s.TraceEvents, "how many events the ring of the trace holds"},
	}
}

// Types returns the integer types that the templates need, each the narrowest that fits.
func (l *Layout) Types() []Type {
	s, d := l.Spec, l.dimensions()
	results := max(d.firstHandle+d.handles, d.requests, d.pools)
	return []Type{
		unsigned("taskIndex", widthFor(d.tasks), "the number of a slot in the table of tasks"),
		unsigned("poolIndex", widthFor(d.pools), "the number of an entry in a table of pools"),
		unsigned("generation", l.generationBits(), "counts how often a record has been used"),
		unsigned("holding", l.holdingBits(d), "a holder's slot, and its pins of one buffer"),
		unsigned("word", s.BitmapWord, "one word of a bitmap, with a bit for each buffer"),
		unsigned("wordRef", widthFor(d.words), "the number of a bitmap word, as a table stores it"),
		unsigned("handleRef", widthFor(results), "a handle, as a table stores it"),
		unsigned("linkRef", widthFor(max(d.requests+d.pools, d.rings)), "a sleeper or the head of a list of sleepers, as a table stores it"),
		unsigned("blockRef", widthFor(d.blocks), "a block, as a table stores it"),
		unsigned("placeRef", widthFor(max(d.blocks<<l.SlotBits-1, d.handles)), "a place, as a table stores it"),
		unsigned("anchors", widthFor(s.BitmapWord+2*d.holds+1), "counts the reasons why a block cannot move"),
		unsigned("rawLink", l.rawLinkBits(), "the number of a buffer in a raw pool"),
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
