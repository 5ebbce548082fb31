package tune_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/mmgen/mmgen/internal/generator/layout"
	"github.com/mmgen/mmgen/internal/tuning/trace/tracetest"
	"github.com/mmgen/mmgen/internal/tuning/tune"
)

func TestQueuesAreKeptAndPriced(t *testing.T) {
	t.Parallel()
	const pools = "{version: 2, pools: [{name: frame, size: 64, count: 9}], "
	load := tracetest.Read(t, tracetest.Wire(pools+"queues: [{name: rx, depth: 3}, {name: tx, depth: 2}, {name: log, depth: 2}, {name: unused, depth: 1}]}",
		"T4 G4,1,1 Q4,1,1 G4,2,1 Q4,2,1 G4,3,1 Q4,3,2 X4 G1,4,1 Q1,4,3"))
	base := parse(t, pools+"queues: [{name: idle, depth: 100}, {name: tx, depth: 5}, {name: rx, depth: 1}]}")
	tuned := mustTune(t, load, tune.Options{Base: base, MaxPools: -1})

	depths := map[string]int{}
	for _, q := range tuned.Layout.Spec.Queues {
		depths[q.Name] = q.Depth
	}
	assert.Equal(t, map[string]int{"idle": 100, "tx": 5, "rx": 3, "log": 2}, depths)
	assert.Equal(t, []string{"frame 4"}, counts(tuned), "queued buffers outlive their sender")
	assert.Contains(t, tuned.Layout.Tables, layout.Table{Name: "queues", Bytes: 4*8 + 110*8})
	assert.Equal(t, []string{
		"queue rx had a depth of 1, and the load needs 2, so it gets its recorded depth of 3",
		"the spec had no queue log, which the load uses, so it is added with its recorded depth of 2",
	}, tuned.Notes())
}
