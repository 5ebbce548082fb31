package tune_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mmgen/mmgen/internal/tuning/trace/tracetest"
	"github.com/mmgen/mmgen/internal/tuning/tune"
	"github.com/mmgen/mmgen/spec"
)

func TestRegionsKeepTheirPlacesAndNeverGrow(t *testing.T) {
	t.Parallel()
	base := parse(t, "{version: 2, target: tinygo, heap: {regions: [{size: 1032, section: .fast}, {size: 4KiB}, {size: 4KiB, section: .far}]}}")
	// Two blocks need 2,000 bytes in one piece, but the second cannot use what the first leaves of its region.
	tuned := mustTune(t, tracetest.Read(t, "alloc,a,1000\nalloc,b,1000\n"), tune.Options{Base: base})
	regions := tuned.Layout.Spec.Regions
	require.Len(t, regions, 3)
	assert.Equal(t, base.Regions[0], regions[0])
	assert.InDelta(t, 1000, regions[1].Size, 2000/32)
	assert.Equal(t, spec.Region{Size: 8, Section: ".far"}, regions[2])
	assert.Contains(t, tuned.Notes(), "the load hardly needs region 2, which keeps its place with 8 bytes; deleting it saves its bookkeeping")
}

func TestFullRegions(t *testing.T) {
	t.Parallel()
	base := parse(t, "{version: 2, heap: {regions: [{size: 64}, {size: 64}]}, features: {compaction: false}}")
	tuned := mustTune(t, tracetest.Read(t, "alloc,a,64\nalloc,b,64\n"), tune.Options{Base: base, Headroom: 10})
	assert.Equal(t, base.Regions, tuned.Layout.Spec.Regions)
	assert.Contains(t, tuned.Notes(), "the regions have too little room for 10% headroom: the load needs 128 of their 128 bytes")

	_, err := tryTune(t, tracetest.Read(t, "alloc,a,120\nalloc,b,8\n"), tune.Options{Base: base})
	require.ErrorIs(t, err, tune.ErrNoSpec)
	assert.ErrorContains(t, err, "in the 128 bytes of heap.regions, which tune never makes larger: t:1: a request for 120 bytes was refused: no block spans")
}
