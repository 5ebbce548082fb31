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

func TestEveryLayerIsMeasured(t *testing.T) {
	for name, c := range map[string]struct {
		yaml       string
		has, lacks []string
	}{
		"raw pools": {
			"pools: [{name: dma, size: 32, count: 4, kind: raw, uncached: true}]\ntarget: s3c2800",
			[]string{"GetDma", "FreeDma"}, []string{"NewTask"},
		},
		"static pools": {
			"pools: [{size: 64, count: 16}]\nkernel: none\nfeatures: {garbage_free: false}",
			[]string{"TryGet", "TryTake", "Take", "Release", "Exit"}, []string{"Alloc", "Step", "Collect", "SetPriority"},
		},
		"waiting, sharing, queues and monitoring": {
			"pools: [{size: 8, count: 40, section: .dtcm}]\ntarget: tinygo\ntasks: 2\nqueues: [{name: rx, depth: 2}]\n" +
				"features: {sharing: true, stats: true, quotas: true, guards: true, trace: true}",
			[]string{"SetPriority", "Share", "SetQuota", "Pool.Stats", "Collect"}, []string{"Alloc", "HeapStats"},
		},
		"a heap alone, in regions": {
			"heap: {regions: [{size: 128, section: .dtcm}, {size: 256}], order: strict}\ntasks: 2\ntarget: tinygo",
			[]string{"Alloc", "Free", "Step", "Reclaim"}, []string{"Share"},
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			testenv.Tool(t, "tinygo")
			testenv.Tool(t, "mmgen-board")
			summary, err := Summarise(t.Context(), t.TempDir(), parse(t, "version: 2\n"+c.yaml))
			require.NoError(t, err)
			var calls []string
			for _, call := range summary.Calls {
				calls = append(calls, call.Call)
			}
			assert.Subset(t, calls, c.has)
			for _, call := range c.lacks {
				assert.NotContains(t, calls, call)
			}
			assert.Positive(t, summary.CodeBytes)
			assert.Positive(t, summary.Masked)
		})
	}
}
