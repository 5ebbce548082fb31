package replay_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mmgen/mmgen/internal/tuning/replay"
	"github.com/mmgen/mmgen/internal/tuning/replay/driver"
	"github.com/mmgen/mmgen/internal/tuning/trace/tracetest"
	"github.com/mmgen/mmgen/spec"
)

func parse(t *testing.T, text string) *spec.Spec {
	t.Helper()
	s, err := spec.Parse("spec", []byte(text))
	require.NoError(t, err)
	return s
}

func workshop(t *testing.T) *replay.Workshop {
	t.Helper()
	w, err := replay.NewWorkshop()
	require.NoError(t, err)
	t.Cleanup(func() { require.NoError(t, w.Close()) })
	return w
}

func run(t *testing.T, specText, traceText string, opts replay.Options) *replay.Result {
	t.Helper()
	r, err := workshop(t).Replay(t.Context(), parse(t, specText), tracetest.Read(t, traceText), opts)
	require.NoError(t, err)
	return r
}

// holes leaves 200 of 400 bytes free, in two gaps, and then asks for 200.
const holes = "alloc,a,96\nalloc,b,96\nalloc,c,104\nalloc,d,104\nfree,a\nfree,c\nalloc,e,200\n"

const recorded = "{pools: [{size: 32, count: 9}, {size: 64, count: 9}]}"

// smallHeap has no pools, and one task.
const smallHeap = "{tasks: 1, heap: {size: 400}, features: {sharing: false}}"

// Each spec takes a build, so it has several refusals. The specs differ in their features too, since the adapter must compile with each.
func TestRefusalsAreExplained(t *testing.T) {
	t.Parallel()
	wire := func(events string) string { return tracetest.Wire(recorded, events) }
	for name, c := range map[string]struct {
		spec   string
		assume replay.Assumption
		traces map[string]string // by what their explanation must contain
	}{
		"a heap": {spec: smallHeap, traces: map[string]string{
			"t:2: a realloc from 240 to 248 bytes was refused: 160 of the arena's 400 bytes are free; raise heap.size": "alloc,a,240\nrealloc,a,248\n",

			"a Resize from 392 to 400 bytes was refused": wire("A1,1,100 Z1,1,188 A1,2,8 Z1,1,190"), // 256 and 392 bytes would not fit at once
			"a request for 72 bytes was refused":         wire("I1,1,400 A1,1,48"),                  // it fits but for the padding

			"200 of the arena's 400 bytes are free, but in gaps of at most 104 between 96 bytes that are pinned, shared or fixed": wire(
				"A1,1,68 A1,2,60 A1,3,60 A1,4,68 P1,2 F1,1 F1,3 A1,1,c8"),

			"t:2: a new task was refused: all 1 tasks are alive; raise tasks to 2": "alloc,a,8,x\nalloc,b,8,y\nfree,b\nexit,,,y\n",
			"a Share was refused: the spec has no sharing":                         wire("T3 A1,1,8 S1,1,3 F1,1 F3,1"),
			"it was made of pool 64, and no pool of the spec is as large":          wire("G1,1,2"),
		}},
		"a heap that moves and collects nothing": {
			spec: "{heap: {size: 400, policy: first-fit}, features: {garbage_free: false, stats: false}}", assume: replay.Fixed,
			traces: map[string]string{
				"t:7: a request for 200 bytes was refused: 200 of the arena's 400 bytes are free, but in gaps of at most 104, since nothing may move": holes,

				"t:3: a request for 64 bytes was refused: 0 of the arena's 400 bytes are free; features.garbage_free is off": "alloc,a,400,x\nexit,,,x\nalloc,b,64\n",
			},
		},
		"pools in a heap": {
			spec: `{target: s3c2800, kernel: none, buffers: 3, heap: {size: 256, blocks: 0}, features: {guards: true, quotas: true}, pools: [
			  {name: rx, size: 32, count: 2, kind: fixed, align: 32}, {size: 8, count: 8}, {size: 64, count: 1, initial: 0}, {size: 4, count: 1, kind: raw}]}`,
			traces: map[string]string{
				"t:3: a request for 30 bytes was refused: pool rx has all its 2 buffers in use":   "alloc,a,9\nalloc,b,32\nalloc,c,30\n",
				"it needs a heap block, and all 0 are in use; raise heap.blocks":                  "alloc,a,65\n",
				"t:4: a request for 8 bytes was refused: all 3 handles are in use; raise buffers": "alloc,a,8\nalloc,b,8\nalloc,c,8\nalloc,d,8\n",
				"TryGet does not reclaim, and pool 64 could not grow without; raise its reserve":  wire("Y1,1,2"),
			},
		},
		"static pools": {
			spec: `{version: 2, target: s3c2800, kernel: c, pools: [{size: 8, count: 1}, {size: 32, count: 70, uncached: true}],
			  features: {garbage_free: false, guards: true, sharing: true, quotas: true}}`,
			traces: map[string]string{
				"t:3: a request for 8 bytes was refused: pool 8 has all its 1 buffers in use; features.garbage_free is off": "alloc,a,8,x\nexit,,,x\nalloc,b,8\n",

				"t:1: a request for 33 bytes was refused: no pool of the spec is as large, and it has no heap": "alloc,a,33\n",
				"a request for 8 bytes was refused: it needs a heap, and the spec has static pools only":       wire("A1,1,8"),
			},
		},
		"regions": {spec: "heap: {regions: [{size: 128}, {size: 256}]}", traces: map[string]string{
			"a request for 300 bytes was refused: no block spans two regions, and the largest has 256 bytes; make a region larger, or add one": "alloc,a,300\n",

			"112 of the arena's 384 bytes are free, but in gaps of at most 56, since no gap spans two regions and 0 bytes are": "alloc,a,72\nalloc,b,200\nalloc,c,80\n",
		}},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			w, s := workshop(t), parse(t, c.spec)
			for want, text := range c.traces {
				r, err := w.Replay(t.Context(), s, tracetest.Read(t, text), replay.Options{Assume: c.assume})
				require.NoError(t, err, want)
				if assert.NotNil(t, r.First, want) {
					assert.Contains(t, r.Explain(), want)
				}
			}
		})
	}
}

func TestCompactionServesAndIsFilmed(t *testing.T) {
	t.Parallel()
	w, s := workshop(t), parse(t, smallHeap)
	r, err := w.Replay(t.Context(), s, tracetest.Read(t, holes), replay.Options{Film: true})
	require.NoError(t, err)
	require.Nil(t, r.First)
	assert.Positive(t, r.BytesMoved)
	before, after := r.Frames[len(r.Frames)-2], r.Frames[len(r.Frames)-1]
	assert.Equal(t, driver.SceneBeforeMoves, before.Scene)
	assert.Equal(t, []driver.Extent{
		{Start: 96, Size: 96, Used: 96, Owner: driver.OwnerBlocks}, {Start: 296, Size: 104, Used: 104, Owner: driver.OwnerBlocks},
	}, before.Extents)
	assert.Len(t, after.Extents, 3)
	assert.Zero(t, after.Free)

	tidied := r.Tidying[len(r.Tidying)-1]
	assert.Less(t, r.Tidying[0].Largest, tidied.Free)
	assert.Equal(t, tidied.Free, tidied.Largest)

	t.Run("unless a budget for copying stops the replay", func(t *testing.T) {
		r, err := w.Replay(t.Context(), s, tracetest.Read(t, holes+"alloc,f,8\n"), replay.Options{CopyBudget: 95})
		require.NoError(t, err)
		assert.True(t, r.OverBudget)
		assert.Nil(t, r.First)
	})
}

func TestPeaksAndWaste(t *testing.T) {
	t.Parallel()
	r := run(t, "{heap: {size: 1K}, pools: [{size: 32, count: 4}]}", `op,id,size,task
alloc,a,20,x
exit,,,x
alloc,b,10
realloc,b,30
alloc,c,101
free,c
`, replay.Options{})
	require.Nil(t, r.First)
	assert.Equal(t, []driver.Use{{Requests: 3, PeakBuffers: 1, StatsPeak: 2, PeakBytes: 30}, {}, {Requests: 1, PeakBuffers: 1, PeakBytes: 101}}, r.Owners)
	assert.Equal(t, driver.Waste{Live: 131, Rounding: 2 + 3, Garbage: 32, Spare: 64, Free: 1024 - 128 - 104}, r.AtPeak)
	assert.Equal(t, 128+104, r.PeakArena)
	assert.EqualValues(t, r.Layout.RAM, totalOf(r.Waste()))
}

func TestStaticPools(t *testing.T) {
	t.Parallel()
	const static = "{version: 2, pools: [{size: 32, count: 3}, {size: 64, count: 1}, {size: 8, count: 1, kind: raw}]}"
	r := run(t, static, `op,id,size,task
alloc,a,20,x
alloc,b,40,x
exit,,,x
alloc,c,60
alloc,d,10,y
exit,,,y
alloc,e,30
`, replay.Options{Film: true, Assume: replay.Movable})
	require.Nil(t, r.First, "the pool of one serves c by collecting b")
	assert.Equal(t, replay.Fixed, r.Assume)
	assert.Equal(t, driver.Waste{Live: 90, Rounding: 4 + 2, Garbage: 32, Spare: 32}, r.AtPeak)
	assert.EqualValues(t, r.Layout.RAM, totalOf(r.Waste()))
	assert.Equal(t, []driver.Extent{
		{Start: 0, Size: 32, Used: 32}, {Start: 32, Size: 32, Used: 32}, {Start: 64, Size: 32}, {Start: 96, Size: 64, Used: 64, Owner: 1},
	}, r.Frames[len(r.Frames)-1].Extents)
	assert.Empty(t, r.Tidying)
}

func totalOf(shares []replay.Share) (bytes int64) {
	for _, share := range shares {
		bytes += share.Bytes
	}
	return bytes
}

func TestFilmIsBounded(t *testing.T) {
	t.Parallel()
	const blocks = 20_000
	var text strings.Builder
	for i := range blocks {
		fmt.Fprintf(&text, "alloc,%d,8\n", i)
	}
	r := run(t, fmt.Sprintf("heap: {size: %d, blocks: %d}", 8*blocks, blocks), text.String(), replay.Options{Film: true})
	assert.Len(t, r.Samples, 400)
	assert.Len(t, r.Frames, 120)
	last, used := r.Frames[len(r.Frames)-1], 0
	for _, e := range last.Extents {
		used += e.Used
	}
	assert.LessOrEqual(t, len(last.Extents), 1000)
	assert.Equal(t, 8*blocks, used)
}

func TestRawPoolsAloneAreNoManager(t *testing.T) {
	_, err := workshop(t).Replay(t.Context(), parse(t, "pools: [{size: 8, count: 1, kind: raw}]"), tracetest.Read(t, holes), replay.Options{})
	require.ErrorContains(t, err, "spec:1:")
	assert.ErrorContains(t, err, "raw pools only")
}
