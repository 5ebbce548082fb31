package tune

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mmgen/mmgen/internal/generator/layout"
	"github.com/mmgen/mmgen/internal/tuning/trace/tracetest"
)

// The search compares pool sets, so what must match the layout is the difference between two.
func TestEstimatesFollowTheLayout(t *testing.T) {
	for _, buffers := range []int{150, 3000, 90_000} {
		var text strings.Builder
		for i := range buffers {
			fmt.Fprintf(&text, "alloc,%d,%d\n", i, []int{16, 64, 200}[i%3])
		}
		tn := &tuner{load: tracetest.Read(t, text.String()), opts: Options{MaxPools: -1}}
		require.NoError(t, tn.prepare())
		tn.prices.pool -= tn.load.PeakBytes / leastGain // which is no RAM
		tables := func(set poolSet) (estimated, laidOut int64) {
			e := tn.estimate(set, pooled)
			tr, err := tn.newTrial(set)
			require.NoError(t, err)
			l, err := layout.New(tr.draft.withArena(e.arena))
			require.NoError(t, err)
			return e.ram - e.arena, int64(l.Bookkeeping())
		}
		blocksEstimated, blocks := tables(nil)
		poolsEstimated, pools := tables(tn.optional)
		assert.InEpsilon(t, blocks-pools, blocksEstimated-poolsEstimated, 0.1, "%d buffers", buffers)
	}
}
