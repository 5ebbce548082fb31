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
	"github.com/mmgen/mmgen/internal/loads/replay"
	"github.com/mmgen/mmgen/internal/loads/report"
	"github.com/mmgen/mmgen/internal/loads/trace/tracetest"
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
	w, err := replay.NewWorkshop()
	require.NoError(t, err)
	defer w.Close()
	s := parse(t, "{heap: {size: 4K}, pools: [{size: 64, count: 64, chunk: 8}]}")
	r, err := w.Replay(t.Context(), s, tracetest.Read(t, text.String()), replay.Options{Film: true})
	require.NoError(t, err)
	page, err := report.Replay(markup, r)
	require.NoError(t, err)
	return string(page)
}

func TestPlanAccountsForEveryByte(t *testing.T) {
	for _, text := range []string{
		"pools: [{size: 8, count: 1, kind: raw}]",
		"heap: {size: 1K}",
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
		if l.Spec.Heap.Place.HasAddress {
			assert.Contains(t, string(page), "<code>0x09000000</code> pool 100")
		}
	}
}

func TestNumber(t *testing.T) {
	for n, want := range map[int]string{0: "0", 999: "999", 1000: "1,000", 1002003: "1,002,003"} {
		assert.Equal(t, want, report.Number(n))
	}
}
