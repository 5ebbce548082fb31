package replay_test

import (
	"os"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mmgen/mmgen/gen"
	"github.com/mmgen/mmgen/internal/proof/testenv"
	"github.com/mmgen/mmgen/internal/tuning/replay"
	"github.com/mmgen/mmgen/internal/tuning/replay/op"
	"github.com/mmgen/mmgen/internal/tuning/trace"
	"github.com/mmgen/mmgen/internal/tuning/trace/tracetest"
)

const withoutQueues = "{version: 2, package: mem, tests: false, heap: {regions: [{size: 1100}, {size: 640}]}, features: {trace: true}, "

// record returns the load of testdata/recording, as a generated manager writes it.
func record(t *testing.T) *trace.Load {
	t.Helper()
	files, err := gen.Files(parse(t, withoutQueues+"queues: [{name: rx, depth: 4}, {name: tx, depth: 1}]}"))
	require.NoError(t, err)
	files["record/main.go"], err = os.ReadFile("testdata/recording/main.go")
	require.NoError(t, err)
	dir := t.TempDir()
	require.NoError(t, testenv.WriteModule(dir, files))
	console, err := testenv.Go(dir, "run", "-gcflags=./...=-dwarf=false -l", "./record").CombinedOutput()
	require.NoError(t, err, "%s", console)
	return tracetest.Read(t, string(console))
}

func TestARecordedProgram(t *testing.T) {
	t.Parallel()
	load, w := record(t), workshop(t)
	var calls []op.Op
	require.NoError(t, load.Each(func(_ int, o op.Op) {
		if o.Size != 0 {
			calls = append(calls, op.Op{Kind: o.Kind, Size: o.Size, Align: o.Align})
		}
	}))
	assert.Equal(t, []op.Op{{Kind: op.Take, Size: 600}, {Kind: op.Take, Size: 8, Align: 6}, {Kind: op.Resize, Size: 900}}, calls[:3])
	assert.Equal(t, trace.Leaks{AtEnd: trace.Held{Buffers: 3, Bytes: 900 + 8 + 200}}, load.Leaks)

	t.Run("on its own spec", func(t *testing.T) {
		r, err := w.Replay(t.Context(), load.Spec, load, replay.Options{Film: true})
		require.NoError(t, err)
		require.Nil(t, r.First)
		assert.Equal(t, []replay.QueueUse{{Name: "rx", Sent: 3, Peak: 3, Depth: 4}, {Name: "tx", Sent: 1, Peak: 1, Depth: 1}}, r.Queues())
		assert.Equal(t, []replay.RegionUse{{Size: 1096, Taken: 904 + 8}, {Size: 640, Taken: 600}}, r.Regions())
		assert.EqualValues(t, r.Layout.RAM, totalOf(r.Waste()))
		last := r.Frames[len(r.Frames)-1]
		require.Len(t, last.Extents, 3, "a wall is no extent, and drained buffers are gone")
		assert.False(t, last.Extents[2].Stuck, "a queued buffer has no pins")
	})

	for queues, want := range map[string]struct{ verdict, why string }{
		"[{name: tx, depth: 1}, {name: rx, depth: 1}]": {"2 of 4 sends", "a Send was refused: queue rx is full at its depth of 1; raise the depth to 3"},
		"[{name: rx, depth: 3}]":                       {"1 of 4 sends", "the spec has no queue tx; add it under queues, with a depth of at least 1"},
		"[]":                                           {"4 of 4 sends", "the spec has no queue rx; add it under queues, with a depth of at least 3"},
	} {
		t.Run("with the queues "+queues, func(t *testing.T) {
			r, err := w.Replay(t.Context(), parse(t, withoutQueues+"queues: "+queues+"}"), load, replay.Options{})
			require.NoError(t, err)
			require.NotNil(t, r.First)
			assert.Equal(t, "Not served: 0 of 6 requests and "+want.verdict+" were refused.", r.Verdict(strconv.Itoa))
			assert.Contains(t, r.Explain(), want.why)
			assert.Len(t, r.Queues(), 2)
			assert.Equal(t, 5, r.Owners[len(r.Owners)-1].PeakBuffers, "the memory is that of the whole load")
		})
	}
}
