package tune_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mmgen/mmgen/internal/generator/layout"
	"github.com/mmgen/mmgen/internal/tuning/replay"
	"github.com/mmgen/mmgen/internal/tuning/trace"
	"github.com/mmgen/mmgen/internal/tuning/trace/tracetest"
	"github.com/mmgen/mmgen/internal/tuning/tune"
	"github.com/mmgen/mmgen/spec"
)

func tryTune(tb testing.TB, load *trace.Load, opts tune.Options) (*tune.Tuned, error) {
	tb.Helper()
	w, err := replay.NewWorkshop()
	require.NoError(tb, err)
	defer w.Close()
	return tune.Tune(tb.Context(), w, load, opts)
}

// mustTune also checks that the spec's text is the spec that was proved.
func mustTune(tb testing.TB, load *trace.Load, opts tune.Options) *tune.Tuned {
	tb.Helper()
	tuned, err := tryTune(tb, load, opts)
	require.NoError(tb, err)
	require.Nil(tb, tuned.First)
	text, err := tuned.YAML()
	require.NoError(tb, err)
	s, err := spec.Parse("tuned", text)
	require.NoError(tb, err, string(text))
	l, err := layout.New(s)
	require.NoError(tb, err)
	require.Equal(tb, tuned.Layout.Pools, l.Pools)
	require.Equal(tb, tuned.Layout.RAM, l.RAM)
	return tuned
}

// phases fills 48,000 bytes with each of three sizes in turn, and keeps every tenth buffer.
func phases() string {
	var text strings.Builder
	for _, size := range []int{24, 100, 200} {
		for i := range 48_000 / size {
			fmt.Fprintf(&text, "alloc,%d-%d,%d\n", size, i, size)
		}
		for i := range 48_000 / size {
			if i%10 != 0 {
				fmt.Fprintf(&text, "free,%d-%d\n", size, i)
			}
		}
	}
	return text.String()
}

func poolSizes(tuned *tune.Tuned) (sizes []int) {
	for _, p := range tuned.Layout.Pools {
		sizes = append(sizes, p.Size)
	}
	return sizes
}

func TestPhases(t *testing.T) {
	t.Parallel()
	load := tracetest.Read(t, phases())
	movable := mustTune(t, load, tune.Options{MaxPools: -1, Headroom: 50})
	assert.Equal(t, []int{24, 104, 200}, poolSizes(movable))
	assert.Equal(t, parse(t, "{version: 2, heap: {size: 8}}").Features, movable.Layout.Spec.Features, "a load without a spec gets the lean defaults")
	assert.Equal(t, 3000, movable.Layout.Pools[0].Count)
	assert.EqualValues(t, 57_600, load.PeakBytes)
	assert.InEpsilon(t, 1.5*57_600, movable.Layout.Arena, 0.05)
	assert.EqualValues(t, 2000*(32+4)+480*(128+4)+240*(256+4), movable.StaticRAM)

	t.Run("fixed buffers need more", func(t *testing.T) {
		t.Parallel()
		fixed := mustTune(t, load, tune.Options{MaxPools: 1, Assume: replay.Fixed})
		assert.LessOrEqual(t, len(fixed.Layout.Pools), 1)
		assert.False(t, fixed.Layout.Spec.Features.Compaction)
		assert.Zero(t, fixed.Moves)
		assert.Greater(t, fixed.Layout.RAM, movable.LeastRAM)
	})
}

const recorded = `{target: s3c2800, trace_events: 16384, features: {trace: true}, pools: [{name: dma, size: 512, count: 3, kind: raw}, ` +
	`{name: big, size: 256, count: 99}, ` +
	`{name: rx, size: 64, count: 99, kind: fixed, align: 32}, {name: idle, size: 128, count: 99}]}`

func TestRecordedPoolsKeepTheirPromises(t *testing.T) {
	t.Parallel()
	// The second TryGet finds the first one's buffer uncollected, so a count of one will not do.
	load := tracetest.Read(t, tracetest.Wire(recorded, "G1,1,1 F1,1 T3 Y3,1,2 X3 Y1,2,2 F1,2"))
	tuned := mustTune(t, load, tune.Options{MaxPools: -1})
	s := tuned.Layout.Spec
	assert.Equal(t, spec.TargetS3C2800, s.Target)
	var pools []string
	for _, p := range s.Pools {
		pools = append(pools, fmt.Sprint(p.Name, " ", p.Kind, " ", p.Align, " ", p.Count, " ", p.Reserve))
	}
	assert.Equal(t, []string{"big movable 8 1 0", "rx fixed 32 2 2", "idle movable 8 1 0", "dma raw 8 3 0"}, pools)

	t.Run("but the trace ring goes", func(t *testing.T) {
		text, err := tuned.YAML()
		require.NoError(t, err)
		assert.False(t, s.Features.Trace)
		assert.NotContains(t, string(text), "trace_events")
		assert.Contains(t, string(text), "the trace ring is left out")
		assert.Less(t, tuned.Layout.RAM, 16384)
	})
}

func TestMaxPoolsMerges(t *testing.T) {
	t.Parallel()
	load := tracetest.Read(t, tracetest.Wire(recorded, "G1,1,1 G1,2,3"))
	tuned := mustTune(t, load, tune.Options{MaxPools: 2, Base: load.Spec})
	assert.Equal(t, []int{256, 64}, poolSizes(tuned))
	assert.Equal(t, 2, tuned.Layout.Pools[0].Count)
	assert.Contains(t, tuned.Notes()[0], "must call Fit: idle")

	t.Run("and a trace ring that is asked for stays", func(t *testing.T) {
		assert.True(t, tuned.Layout.Spec.Features.Trace)
		assert.Equal(t, 16384, tuned.Layout.Spec.TraceEvents)
		assert.Greater(t, tuned.Layout.RAM, 16384*12)
	})

	_, err := tryTune(t, load, tune.Options{MaxPools: 1})
	assert.ErrorContains(t, err, "2 of the recorded pools must stay")
}

func TestLeaksCountWithoutGarbageFree(t *testing.T) {
	t.Parallel()
	base := parse(t, "{heap: {size: 8}, features: {garbage_free: false}}")
	load := tracetest.Read(t, strings.Repeat("alloc,a,800,x\nexit,,,x\n", 5))
	assert.Equal(t, 4000, mustTune(t, load, tune.Options{Base: base}).Layout.Arena)
}

func TestLoadPastEveryLimit(t *testing.T) {
	_, err := tryTune(t, tracetest.Read(t, "alloc,a,0x30000000\nalloc,b,0x50000000\n"), tune.Options{MaxPools: -1})
	assert.ErrorIs(t, err, tune.ErrNoSpec)
}
