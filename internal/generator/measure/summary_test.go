package measure

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mmgen/mmgen/internal/generator/layout"
	"github.com/mmgen/mmgen/internal/proof/testenv"
	"github.com/mmgen/mmgen/spec"
)

func parse(t *testing.T, yaml string) *spec.Spec {
	t.Helper()
	s, err := spec.Parse("mmgen.yaml", []byte(yaml))
	require.NoError(t, err)
	return s
}

// This spec is as unlike those of internal/proof/bench as it can be.
func TestAnOddSpecIsMeasured(t *testing.T) {
	testenv.Tool(t, "tinygo")
	testenv.Tool(t, "mmgen-board")
	s := parse(t, `
target: tinygo
kernel: c
bitmap_word: 8
tasks: 1
heap: {blocks: 1}
pools:
  - {name: get, size: 13, count: 3, kind: fixed}
  - {name: dma, size: 1, count: 3, align: 1, kind: raw}
features: {compaction: false, sharing: false, stats: false}
`)
	summary, err := Summarise(t.Context(), t.TempDir(), s)
	require.NoError(t, err)

	calls := map[string]CallSummary{}
	for _, c := range summary.Calls {
		calls[c.Call] = c
		assert.GreaterOrEqual(t, c.Worst, max(c.Mean, c.Masked, 1), c.Call)
		assert.GreaterOrEqual(t, summary.Masked, c.Masked, c.Call)
	}
	for _, call := range []string{"GetDma", "FreeDma", "TryGet", "Free", "Pin", "Unpin"} {
		assert.Positive(t, calls[call].Mean, call)
		assert.Positive(t, calls[call].Masked, call)
	}
	assert.NotContains(t, calls, "Share")
	assert.Positive(t, summary.CodeBytes)
	planned, err := layout.New(s)
	require.NoError(t, err)
	assert.Equal(t, planned.RAM, summary.RAMBytes)

	var table strings.Builder
	require.NoError(t, summary.WriteTable(&table))
	assert.Regexp(t, `(?m)^GetDma +\d+ +\d+ +\d+  \w`, table.String())
	assert.Contains(t, table.String(), "It was built for the S3C2800")
	assert.Contains(t, table.String(), "It was built with kernel none")
}

func TestASpecTooLargeForTheBoardIsRefused(t *testing.T) {
	for _, kind := range []string{"movable", "raw"} {
		_, err := Summarise(t.Context(), t.TempDir(), parse(t, "pools: [{size: 1MiB, count: 100, kind: "+kind+"}]"))
		require.ErrorContains(t, err, "mmgen.yaml:1:", kind)
		assert.ErrorContains(t, err, "the board model has 32 MiB", kind)
	}
}
