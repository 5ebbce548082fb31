package anyspec

import (
	"fmt"
	"sort"
	"strings"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/mmgen/mmgen/gen"
	"github.com/mmgen/mmgen/internal/generator/layout"
	"github.com/mmgen/mmgen/spec"
)

// specRange says what specs to draw.
type specRange struct {
	targets, kernels []string
	most             int // of any count
	poolBytes        int // of one pool at full count
}

// everySpec is bounded only so that four pools fit the default board.
var everySpec = specRange{[]string{"host", "tinygo", "s3c2800"}, []string{"go", "go", "none", "c"}, 1 << 20, 3 << 20}

// drawing is one spec in the making.
type drawing struct {
	*rapid.T
	specRange
	word   int
	target string
}

var features = []string{"compaction", "garbage_free", "sharing", "stats", "move_shared", "overlap", "guards", "trace", "quotas"}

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
	if kind != "raw" {
		initial := pick(t, "initial", count, count, 0, 1, count/2, count-1)
		text += fmt.Sprintf("initial: %d, reserve: %d, ", initial, pick(t, "reserve", 0, 0, min(1, initial), initial/2, initial))
		text += optional(t, "chunk", 1, 2, 3, t.word-1, t.word)
	}
	return text + fmt.Sprintf("kind: %s, description: %q}\n", kind, pick(t, "description", descriptions...))
}

// draw returns the text of a valid spec.
func (r specRange) draw(seed int) string {
	return rapid.Custom(func(t *rapid.T) string { return (&drawing{T: t, specRange: r}).spec() }).Example(seed)
}

func (t *drawing) spec() string {
	t.word, t.target = pick(t, "word", 8, 16, 32, 64), pick(t, "target", t.targets...)
	text := fmt.Sprintf("package: %s\ndescription: %q\ntarget: %s\nkernel: %s\nbitmap_word: %d\ntasks: %d\ntrace_events: %d\n",
		pick(t, "package", "mem", "buffers", "testing", "errors", "m"), pick(t, "description", descriptions...),
		t.target, pick(t, "kernel", t.kernels...),
		t.word, min(t.edge("tasks"), 65_000), min(pick(t, "trace_events", 256, 2, 65536), t.most))
	text += "features:\n"
	for _, name := range features {
		text += fmt.Sprintf("  %s: %t\n", name, rapid.Bool().Draw(t.T, name))
	}
	text += "pools:\n"
	pools, managed := pick(t, "pools", 1, 1, 2, 2, 3, 3, 4, 0), false
	for i := range pools {
		kind := pick(t, "kind", "movable", "movable", "fixed", "raw")
		managed = managed || kind != "raw"
		text += t.pool(i, kind)
	}
	if pools > 0 && !managed && rapid.Bool().Draw(t.T, "raw alone") {
		return text
	}
	return t.heap(text, managed)
}

func (t *drawing) heap(text string, hasPools bool) string {
	text += fmt.Sprintf("task_pools: %d\n", min(pick(t, "task_pools", 0, 0, 0, 1, 4, 255), t.most/2))
	for _, line := range []string{optional(t, "buffers", t.edge("buffers")), optional(t, "shares", 2, 3, 255, 256, min(65536, t.most))} {
		if line != "" {
			text += strings.TrimSuffix(line, ", ") + "\n"
		}
	}
	blocks := t.edge("blocks")
	if hasPools {
		blocks = pick(t, "no blocks", blocks, blocks, blocks, 0)
	}
	text += fmt.Sprintf("heap: {policy: %s, blocks: %d", pick(t, "policy", "tlsf", "first-fit"), blocks)
	if hasPools && pick(t, "default size", true, false, false) {
		return text + "}\n"
	}
	sized := func(size int) string { return fmt.Sprintf("%s, size: %d}\n", text, size) }
	fits := func(size int) bool {
		_, err := layOut(sized(size))
		return err == nil
	}
	// A larger heap may get larger chunks, with more padding, so both sizes are tried.
	size := sort.Search(16*t.poolBytes, fits)
	room := pick(t, "room", 0, 100, 4096, 65528, 65536, 1<<20, 24<<20)
	if t.target == "s3c2800" {
		room = min(room, t.poolBytes)
	}
	if fits(size + room) {
		size += room
	}
	return sized(size)
}

func layOut(text string) (*layout.Layout, error) {
	s, err := spec.Parse("mmgen.yaml", []byte(text))
	if err != nil {
		return nil, err
	}
	return layout.New(s)
}

func generate(t require.TestingT, text string) (*layout.Layout, map[string][]byte) {
	l, err := layOut(text)
	require.NoError(t, err)
	files, err := gen.Files(l.Spec)
	require.NoError(t, err)
	return l, files
}
