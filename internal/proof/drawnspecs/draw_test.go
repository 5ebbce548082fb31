package drawnspecs

import (
	"fmt"
	"slices"
	"strings"

	"pgregory.net/rapid"
)

// specRange says what specs to draw.
type specRange struct {
	targets, kernels []string
	boots, languages []string
	most             int // of any count
	poolBytes        int // of one pool at full count
	needsSuite       bool
}

// everySpec is bounded only so that four pools fit the default board.
var everySpec = specRange{
	targets: []string{"host", "tinygo", "s3c2800"}, kernels: []string{"go", "go", "none", "c"},
	boots: []string{"flash", "ram"}, languages: []string{"go", "c"},
	most: 1 << 20, poolBytes: 3 << 20,
}

// drawing is one spec in the making.
type drawing struct {
	*rapid.T
	specRange
	shape          shape
	word           int
	target, kernel string
	typed          bool            // its pools may have a Go type
	initialBytes   int             // of the pools in the heap
	align          int             // the strictest of those pools
	has            map[string]bool // the layers and features drawn so far
}

// A shape is a version and a kind of pool. Seeds take them in turn, so that any three cover all.
type shape int

const (
	version1 shape = iota
	version2Static
	version2Heap
	shapes
)

// features come after what they need.
var features = []struct{ key, needs string }{
	{"garbage_free", "tasks"}, {"sharing", "tasks"}, {"stats", "tasks"}, {"trace", "tasks"}, {"quotas", "tasks"},
	{"guards", ""}, {"wipe", ""}, {"compaction", "heap"}, {"overlap", "compaction"},
	{"move_shared", "compaction sharing"}, {"share_collects", "sharing garbage_free"}, {"slabs", "heap c"},
}

// allows reports whether a key with such needs may be written. Version 1 ignores what has no effect.
func (t *drawing) allows(needs string) bool {
	return t.shape == version1 || !slices.ContainsFunc(strings.Fields(needs), func(need string) bool { return !t.has[need] })
}

// descriptions would each end a comment, or start something, in one of the output's languages.
var descriptions = []string{"", `*/ /* "quoted" %d \`, "수신 <b>버퍼</b> [Init]", "//go:build ignore", "/* open ??/", "# +build x `y` {{.}}"}

// pick draws evenly. Rapid's own choices favour the first items.
func pick[T any](t *drawing, label string, choices ...T) T {
	n := 0
	for range 8 {
		n *= 2
		if rapid.Bool().Draw(t.T, label) {
			n++
		}
	}
	return choices[n%len(choices)]
}

// edge draws a count beside a point where an index or a bitmap changes shape.
func (t *drawing) edge(label string) int {
	word := t.word
	around := pick(t, label, 1, 4, word, word, 2*word, 256, 256, word*word, 65536)
	return min(max(around+pick(t, label+" offset", 0, 1, -1, -2, -3), 1), t.most)
}

// optional draws a key with one of the values, or nothing.
func optional[T any](t *drawing, key string, values ...T) string {
	if !rapid.Bool().Draw(t.T, "has "+key) {
		return ""
	}
	return fmt.Sprintf("%s: %v, ", key, pick(t, key, values...))
}

func (t *drawing) pool(i int, kind string) string {
	count := t.edge("count")
	size := min(pick(t, "size", 8, 1, 3, 4, 12, 20, 24, 33, 64, 255, 256, 1000, 4096, 65537), t.poolBytes/count)
	align := pick(t, "align", 8, 8, 1, 2, 4, 16, 32, 256, 4096)
	for align*count > t.poolBytes {
		align /= 2
	}
	text := fmt.Sprintf("  - {name: %s%d, size: %d, count: %d, align: %d, ", pick(t, "name", "p", "rx-frame_", "", "DMA"), i, size, count, align)
	if t.typed && size >= sampleSize && align >= sampleAlign {
		text += optional(t, "type", "Sample")
	}
	if kind == "raw" || !t.has["heap"] {
		text += t.place(i) + optional(t, "uncached", true, false)
	} else {
		initial := pick(t, "initial", count, count, 0, 1, count/2, count-1)
		t.align = max(t.align, align)
		t.initialBytes += initial * ((size + align - 1) &^ (align - 1))
		text += fmt.Sprintf("initial: %d, reserve: %d, ", initial, pick(t, "reserve", 0, 0, min(1, initial), initial/2, initial))
		text += optional(t, "chunk", 1, 2, 3, t.word-1, t.word)
	}
	return text + fmt.Sprintf("kind: %s, description: %q}\n", kind, pick(t, "description", descriptions...))
}

// draw returns the text of a valid spec.
func (r specRange) draw(seed int) string {
	return rapid.Custom(func(t *rapid.T) string { return (&drawing{T: t, specRange: r, shape: shape(seed) % shapes}).spec() }).Example(seed)
}

// line is optional for a key of the top level, which is left out if the spec lacks what it needs.
func line[T any](t *drawing, needs, key string, values ...T) string {
	if text := optional(t, key, values...); text != "" && t.allows(needs) {
		return strings.TrimSuffix(text, ", ") + "\n"
	}
	return ""
}

func (t *drawing) spec() string {
	t.word, t.target, t.kernel = pick(t, "word", 8, 16, 32, 64), pick(t, "target", t.targets...), pick(t, "kernel", t.kernels...)
	t.typed = pick(t, "types", true, false, false, false, false, false, false, false)
	kinds := make([]string, pick(t, "pools", 1, 1, 2, 2, 3, 3, 4, 0))
	if t.shape == version2Static && len(kinds) == 0 {
		kinds = []string{""}
	}
	managed := false
	for i := range kinds {
		kinds[i] = pick(t, "kind", "movable", "movable", "fixed", "raw")
		managed = managed || kinds[i] != "raw"
	}
	heap := t.shape == version2Heap || t.shape == version1 && (managed || len(kinds) == 0 || rapid.Bool().Draw(t.T, "heap beside raw pools"))
	t.has = map[string]bool{"heap": heap, "tasks": heap || managed, "c": t.kernel == "c"}

	text := t.generalKeys() + t.features() + t.limits() + "pools:\n"
	for i, kind := range kinds {
		text += t.pool(i, kind)
	}
	if heap {
		text = t.heap(text, managed)
	}
	return text + t.queues() + t.variants()
}

// features leaves overlap and slabs out at times, since then they have a meaning of their own.
func (t *drawing) features() string {
	text := "features:\n"
	for _, f := range features {
		t.has[f.key] = rapid.Bool().Draw(t.T, f.key) && t.allows(f.needs)
		if f.key != "overlap" && f.key != "slabs" || rapid.Bool().Draw(t.T, "has "+f.key) {
			text += fmt.Sprintf("  %s: %t\n", f.key, t.has[f.key])
		}
	}
	return text
}

func (t *drawing) heap(text string, hasPools bool) string {
	text += fmt.Sprintf("task_pools: %d\n", min(pick(t, "task_pools", 0, 0, 0, 1, 4, 255), t.most/2))
	text += line(t, "heap", "buffers", t.edge("buffers"))
	blocks := t.edge("blocks")
	noBlocks := blocks
	if hasPools {
		noBlocks = 0
	}
	text += "heap: {" + optional(t, "blocks", blocks, blocks, blocks, noBlocks)
	if t.kernel != "none" {
		text += optional(t, "order", "strict", "relaxed")
	}
	text += "policy: " + pick(t, "policy", "tlsf", "first-fit") + ", "
	place := pick(t, "place", "", "", "section: .dtcm, ", "bank: sdram1, ", "address: 0x09000000, ")
	if hasPools && pick(t, "default size", true, false, false, false) {
		return text + place + "}\n"
	}
	if pick(t, "regions", true, false, false) {
		before, after := t.smallRegions(), t.smallRegions()
		return t.sized(func(size int) string {
			return fmt.Sprintf("%sregions: [%s{%ssize: %d}, %s]}\n", text, before, place, size, after)
		})
	}
	return t.sized(func(size int) string { return fmt.Sprintf("%s%ssize: %d}\n", text, place, size) })
}

// smallRegions draws up to three regions, to go beside the one that is sure to hold the pools.
func (t *drawing) smallRegions() (text string) {
	for range pick(t, "regions", 0, 1, 1, 3) {
		text += fmt.Sprintf("{size: %d}, ", max(pick(t, "region", 8, 100, 512, 4096, 20000), t.align))
	}
	return text
}

// sized draws a size of heap, from nearly the least that makes a valid spec.
func (t *drawing) sized(spec func(size int) string) string {
	fits := func(size int) bool {
		_, err := layOut(spec(size))
		return err == nil
	}
	// The pools' rounding and alignment may take more than their bytes.
	size := max(t.initialBytes, 8)
	for step := 8; !fits(size) && size < 16*t.poolBytes; step *= 2 {
		size += step
	}
	room := pick(t, "room", 0, 24, 100, 512, 1000, 4096, 16384, 65528, 65536, 1<<20, 24<<20)
	if t.target == "s3c2800" {
		room = min(room, t.poolBytes)
	}
	// A larger heap may get larger chunks, with more padding.
	if room != 0 && fits(size+room) {
		size += room
	}
	return spec(size)
}

// generalKeys draws those that need no layer.
func (t *drawing) generalKeys() string {
	text := "version: 2\n"
	if t.shape == version1 {
		text = line(t, "", "version", 1)
	}
	text += fmt.Sprintf("package: %s\ndescription: %q\nheader: %q\ntests: %t\ntarget: %s\nkernel: %s\nbitmap_word: %d\n",
		pick(t, "package", "mem", "buffers", "testing", "errors", "m"), pick(t, "description", descriptions...),
		pick(t, "header", descriptions...), pick(t, "tests", true, true, t.needsSuite), t.target, t.kernel, t.word)
	if t.kernel == "c" {
		text += line(t, "", "prefix", "pkt", "mm") + line(t, "", "language", t.languages...)
	}
	return text + line(t, "", "build", `"!simulator"`, `"gc || tinygo"`) +
		line(t, "", "budget", "{ram: 512MiB}", "{masked: 500, stack: 256}") +
		fmt.Sprintf("board: {%s%s%sbanks: {flash0: 2MiB, sdram0: 32MiB, sdram1: 32MiB, sdram2: 32MiB}}\n",
			optional(t, "data_cache", true, false), optional(t, "crystal", "8MHz", "10MHz"), optional(t, "boot", t.boots...))
}

// limits draws the sizes of the tables.
func (t *drawing) limits() string {
	return line(t, "tasks", "tasks", 1, 2, min(t.edge("tasks"), 65_000), min(t.edge("tasks"), 65_000)) +
		line(t, "tasks", "generation_bits", 16, 32) +
		line(t, "trace", "trace_events", 2, min(65536, t.most)) +
		line(t, "sharing", "shares", 2, 3, 255, 256, min(65536, t.most))
}

// place draws where the nth piece of memory lies. With an address, each has 6 MiB of sdram2 to itself.
func (t *drawing) place(n int) string {
	return pick(t, "place", "", "", "", "section: .dtcm, ", "section: .bss.fast, ", "bank: sdram1, ",
		fmt.Sprintf("address: %#x, ", 0x0c000000+n*6<<20))
}

func (t *drawing) queues() string {
	if !t.has["tasks"] {
		return ""
	}
	first := fmt.Sprintf("{name: rx, depth: %d}", min(t.edge("depth"), 65536))
	return pick(t, "queues", "", "", "", "queues: ["+first+"]\n", "queues: ["+first+", {name: log-out, depth: 1}]\n")
}

// variantTag is the build tag of the one variant that a spec may have.
const variantTag = "lite"

func (t *drawing) variants() string {
	overlay := "{description: A smaller product.}"
	if t.has["tasks"] {
		overlay = "{tasks: 3}"
	}
	return pick(t, "variants", "variants: {"+variantTag+": "+overlay+"}\n", "", "", "", "", "", "", "", "", "")
}
