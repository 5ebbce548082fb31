package tune_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mmgen/mmgen/internal/tuning/replay"
	"github.com/mmgen/mmgen/internal/tuning/trace/tracetest"
	"github.com/mmgen/mmgen/internal/tuning/tune"
)

// smallPointers makes 400 requests, each by the task that it is told.
func smallPointers(task func(i int) string) string {
	var text strings.Builder
	for i := range 400 {
		fmt.Fprintf(&text, "alloc,%d,16,%s\n", i, task(i))
	}
	return text.String()
}

func TestSlabsArePricedForTheTasksOfTheSpec(t *testing.T) {
	t.Parallel()
	base := parse(t, "{version: 2, kernel: c, tasks: 4, heap: {size: 64KiB}}")
	tuned := mustTune(t, tracetest.Read(t, smallPointers(func(int) string { return "" })), tune.Options{Base: base, MaxPools: -1})
	require.True(t, tuned.Layout.Slabs())
	assert.Equal(t, 4, tuned.Layout.Spec.Tasks)
	assert.Contains(t, tuned.Notes(), "a trace names no tasks, so the spec's 4 are kept; lower tasks if the program has fewer")

	w, err := replay.NewWorkshop()
	require.NoError(t, err)
	defer w.Close()
	for name, task := range map[string]func(i int) string{
		"in turns":     func(i int) string { return fmt.Sprint(i % 4) },
		"one has most": func(i int) string { return fmt.Sprint(min(i, 3)) },
	} {
		r, err := w.Replay(t.Context(), tuned.Layout.Spec, tracetest.Read(t, smallPointers(task)), replay.Options{})
		require.NoError(t, err)
		assert.Zero(t, r.Refused, name)
	}
}

func TestKeptLimitsGetNoHeadroom(t *testing.T) {
	t.Parallel()
	base := parse(t, "{version: 2, target: s3c2800, tasks: 8, shares: 40, features: {sharing: true}, pools: [{size: 8, count: 9, uncached: true}]}")
	s := mustTune(t, tracetest.Read(t, "alloc,a,8\n"), tune.Options{Base: base, MaxPools: -1, Headroom: 50}).Layout.Spec
	assert.Equal(t, []int{8, 40, 2}, []int{s.Tasks, s.Shares, s.Pools[0].Count})
}
