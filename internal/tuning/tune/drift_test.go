package tune_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/mmgen/mmgen/internal/tuning/replay"
	"github.com/mmgen/mmgen/internal/tuning/trace/tracetest"
	"github.com/mmgen/mmgen/internal/tuning/tune"
)

// drift is hard on the search: a tenth of its events are buffers alive at once,
// of thousands of sizes and freed at random, while the popular size keeps changing.
func drift(events int) string {
	var text strings.Builder
	random, live := rand.New(rand.NewPCG(2800, 0)), make([]bool, events/5)
	for i := range events {
		slot, mean := random.IntN(len(live)), 32<<(i*20/events%6)
		if live[slot] = !live[slot]; live[slot] {
			fmt.Fprintf(&text, "alloc,%d,%d\n", slot, 1+int(random.ExpFloat64()*float64(mean)))
		} else {
			fmt.Fprintf(&text, "free,%d\n", slot)
		}
	}
	return text.String()
}

func TestThrashingIsNotServing(t *testing.T) {
	t.Parallel()
	load := tracetest.Read(t, drift(30_000))
	// Only blocks that may slide over themselves are packed so tightly.
	tuned := mustTune(t, load, tune.Options{MaxPools: 2, Base: parse(t, "{version: 2, heap: {size: 8}, features: {overlap: true}}")})
	assert.LessOrEqual(t, tuned.BytesMoved, 4*load.TotalBytes)
	assert.Greater(t, tuned.BytesMoved, 2*load.TotalBytes, "copying is what limits this arena")
}

func BenchmarkMillionEvents(b *testing.B) {
	text := drift(1_000_000)
	for _, assume := range []replay.Assumption{replay.Movable, replay.Fixed} {
		b.Run(string(assume), func(b *testing.B) {
			for b.Loop() {
				tuned := mustTune(b, tracetest.Read(b, text), tune.Options{Assume: assume, Headroom: tune.DefaultHeadroom, MaxPools: -1})
				b.ReportMetric(float64(tuned.Layout.RAM)/float64(tuned.Load.PeakBytes), "tuned/peak")
			}
		})
	}
}
