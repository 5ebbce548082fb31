package tune_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mmgen/mmgen/internal/tuning/trace/tracetest"
	"github.com/mmgen/mmgen/internal/tuning/tune"
	"github.com/mmgen/mmgen/spec"
)

func parse(t *testing.T, text string) *spec.Spec {
	t.Helper()
	s, err := spec.Parse("base", []byte(text))
	require.NoError(t, err)
	return s
}

func counts(tuned *tune.Tuned) (pools []string) {
	for _, p := range tuned.Layout.Spec.Pools {
		pools = append(pools, fmt.Sprint(p.Name, " ", p.Count))
	}
	return pools
}

const twoStatic = "{version: 2, target: s3c2800, pools: [{name: rx, size: 1024, count: 99}, {name: tx, size: 512, count: 99%s}]}"

// inTurns uses 2 KiB of one pool, and then of the other.
const inTurns = "G1,1,1 G1,2,1 F1,1 F1,2 G1,1,2 G1,2,2 G1,3,2 G1,4,2"

func TestStaticPoolsGetTheirCounts(t *testing.T) {
	t.Parallel()
	const static = "{version: 2, pools: [{name: rx, size: 1024, count: 99}, {name: tx, size: 16, count: 99}]}"
	// The TryGet finds an ended task's buffer uncollected, so a count of one will not do.
	load := tracetest.Read(t, tracetest.Wire(static, "G1,1,1 G1,2,1 T3 G3,3,2 X3 Y1,4,2"))
	tuned := mustTune(t, load, tune.Options{MaxPools: -1, Headroom: 50})
	assert.True(t, tuned.Layout.Spec.Static)
	assert.Equal(t, []string{"rx 3", "tx 3"}, counts(tuned))
	assert.Regexp(t, `^Chose static pools: with a heap it takes \d+ bytes of RAM or more$`, tuned.Choice)
}

func TestPoolsThatTakeTurnsGetAHeap(t *testing.T) {
	t.Parallel()
	tuned := mustTune(t, tracetest.Read(t, tracetest.Wire(fmt.Sprintf(twoStatic, ""), inTurns)), tune.Options{MaxPools: -1})
	assert.False(t, tuned.Layout.Spec.Static)
	assert.Equal(t, 2048, tuned.Layout.Arena)
	assert.Zero(t, tuned.Moves, "code for static pools may keep plain pointers")
	assert.Contains(t, tuned.Choice, "Chose a heap, which takes more code")
}

func TestAPlacedPoolStaysStatic(t *testing.T) {
	t.Parallel()
	placed := fmt.Sprintf(twoStatic, ", uncached: true")
	tuned := mustTune(t, tracetest.Read(t, tracetest.Wire(placed, inTurns)), tune.Options{MaxPools: -1})
	assert.Equal(t, []string{"rx 2", "tx 4"}, counts(tuned))
	assert.True(t, tuned.Layout.Pools[1].Uncached)
	assert.Contains(t, tuned.Choice, "pool tx has a place of its own")

	_, err := tryTune(t, tracetest.Read(t, tracetest.Wire("heap: {size: 1K}", "A1,1,8")), tune.Options{MaxPools: -1, Base: parse(t, placed)})
	require.ErrorIs(t, err, tune.ErrNoSpec)
	assert.ErrorContains(t, err, "it needs a heap")
}

func TestAllocNeedsAHeap(t *testing.T) {
	t.Parallel()
	load := tracetest.Read(t, tracetest.Wire("pools: [{name: rx, size: 1024, count: 1}]", "G1,1,1 A1,2,8"))
	tuned := mustTune(t, load, tune.Options{MaxPools: -1, Base: parse(t, fmt.Sprintf(twoStatic, ""))})
	assert.Equal(t, 1024+8, tuned.Layout.Arena)
	assert.Contains(t, tuned.Choice, "no static pools served")
}

func TestAStaticBaseGainsAPoolOnlyForWhatIsTooLarge(t *testing.T) {
	t.Parallel()
	var text strings.Builder
	for i := range 30 {
		fmt.Fprintf(&text, "alloc,%d,%d\n", i, []int{56, 60, 200}[i%3])
	}
	base := parse(t, "{version: 2, pools: [{name: frame, size: 64, count: 1}, {name: dma, size: 8, count: 2, kind: raw}]}")
	tuned := mustTune(t, tracetest.Read(t, text.String()), tune.Options{MaxPools: -1, Base: base})
	assert.True(t, tuned.Layout.Spec.Static)
	assert.Equal(t, []string{"frame 20", "200 10", "dma 2"}, counts(tuned))
	assert.Regexp(t, `^Chose static pools: with a heap it takes \d+ bytes of RAM$`, tuned.Choice)
}
