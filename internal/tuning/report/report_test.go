package report_test

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mmgen/mmgen/internal/generator/layout"
	"github.com/mmgen/mmgen/internal/tuning/replay"
	"github.com/mmgen/mmgen/internal/tuning/report"
	"github.com/mmgen/mmgen/internal/tuning/trace/tracetest"
	"github.com/mmgen/mmgen/spec"
)

// markup must stay text wherever a spec or a trace puts it.
const markup = "</script><img src=x>"

func parse(t *testing.T, text string) *spec.Spec {
	t.Helper()
	s, err := spec.Parse("spec", []byte(text))
	require.NoError(t, err)
	return s
}

// replayPage is the report of a load that scatters a pool, leaks, makes the
// manager compact, and at last asks for too much.
func replayPage(t *testing.T) string {
	t.Helper()
	var text strings.Builder
	for i := range 64 {
		fmt.Fprintf(&text, "alloc,%d,60\n", i)
	}
	for i := range 64 {
		if i%4 != 0 {
			fmt.Fprintf(&text, "free,%d\n", i)
		}
	}
	text.WriteString("alloc,a,3000\nfree,a\nalloc,b,100," + markup + "\nexit,,," + markup + "\nalloc,c,4000\n")
	return pageOf(t, "{heap: {size: 4K}, pools: [{size: 64, count: 64, chunk: 8}]}", text.String())
}

func pageOf(t *testing.T, specText, traceText string) string {
	t.Helper()
	w, err := replay.NewWorkshop()
	require.NoError(t, err)
	defer w.Close()
	r, err := w.Replay(t.Context(), parse(t, specText), tracetest.Read(t, traceText), replay.Options{Film: true})
	require.NoError(t, err)
	page, err := report.Replay(markup, r)
	require.NoError(t, err)
	return string(page)
}

const inRegions = `{version: 2, target: s3c2800, heap: {regions: [{size: 1KiB, address: 0x09000000}, {size: 2KiB, address: 0x09100000}]},
  pools: [{name: arena, size: 400, count: 3, chunk: 1}], queues: [{name: rx, depth: 1}]}`

func TestQueuesAndRegions(t *testing.T) {
	page := pageOf(t, inRegions, tracetest.Wire("{pools: [{size: 8, count: 2}], queues: [{name: rx, depth: 2}]}", "G1,1,1 Q1,1,1 G1,2,1 Q1,2,1"))
	for _, want := range []string{
		"0 of 2 requests and 1 of 2 sends were refused", `rx</td><td>2</td><td><strong class="warning">✕ 1</strong></td><td>2</td><td>1</td>`,
		"region 1 of the heap, 2,048 bytes, in sdram0 at 0x09100000", "<code>0x09000320</code> free heap", "<code>0x09100190</code> free heap",
		`1</td><td>2,048</td><td>400</td>`, `"walls":[1024]`, "end of a region",
	} {
		assert.Contains(t, page, want)
	}
}

func TestPlanAccountsForEveryByte(t *testing.T) {
	for _, text := range []string{
		"pools: [{size: 8, count: 1, kind: raw}]",
		"heap: {size: 1K}",
		inRegions,
		"{version: 2, pools: [{name: a, size: 8, count: 1, kind: raw}, {name: b_a, size: 5, count: 3, align: 1}, {size: 40, count: 70}]}",
		`{target: s3c2800, description: "` + markup + `", heap: {size: 64K, address: 0x09000000}, pools: [
		  {size: 100, count: 9, initial: 5, reserve: 2, description: "` + markup + `"}, {size: 40, count: 3, align: 64},
		  {name: Rx-DMA, size: 60, count: 5, kind: raw}]}`,
	} {
		l, err := layout.New(parse(t, text))
		require.NoError(t, err)
		page, err := report.Plan(markup, l)
		require.NoError(t, err)
		assert.NotContains(t, string(page), "<img")
		assert.NotContains(t, string(page), "ZgotmplZ", "html/template refused a value")
		assert.NotRegexp(t, `https?:|href=|url\(`, string(page), "the page stands alone")

		// The address map and the bar of all bytes each cover the RAM once.
		total := 0
		for _, grow := range regexp.MustCompile(`flex-grow: (-?\d+)`).FindAllStringSubmatch(string(page), -1) {
			n, err := strconv.Atoi(grow[1])
			require.NoError(t, err)
			assert.Positive(t, n)
			total += n
		}
		assert.Equal(t, 2*l.RAM, total, text)
		assert.Equal(t, len(l.Spec.Queues) > 0, strings.Contains(string(page), `<td class="text">rx</td><td>1</td>`), text)
		if l.Spec.Heap.Place.HasAddress {
			assert.Contains(t, string(page), "<code>0x09000000</code> pool 100")
		}
	}
}

func TestStaticPoolsHaveNoWordOfAHeap(t *testing.T) {
	page := pageOf(t, "{version: 2, target: s3c2800, pools: [{name: rx, size: 64, count: 2, uncached: true}]}", "alloc,a,60\nalloc,b,1\nalloc,c,1\n")
	shown := regexp.MustCompile(`(?s)<(style|script)>.*?</(style|script)>|<[^>]*>`).ReplaceAllString(page, " ")
	shown, film, _ := strings.Cut(shown, `{"arena"`)
	for _, want := range []string{"pool rx has all its 2 buffers in use", "The pools over time", "static pools", "128 bytes, uncached"} {
		assert.Contains(t, shown, want)
	}
	assert.NotRegexp(t, `(?i)arena|heap|chunk|compaction|reserve`, shown)
	assert.Contains(t, film, `"figures":"61 bytes in use","time":1,"before":false,"extents":[0,64,0,100,0,0,64,0,100,0]`)
}

func TestNumber(t *testing.T) {
	for n, want := range map[int]string{0: "0", 999: "999", 1000: "1,000", 1002003: "1,002,003"} {
		assert.Equal(t, want, report.Number(n))
	}
}
