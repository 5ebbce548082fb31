package workload

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

// The peers' figures are quoted, so the workloads must be the ones that they ran.
// Static pools need no allocator, so their quoted figures can be worked out again.
func TestStaticPoolsNeedWhatTheBaselineSays(t *testing.T) {
	for w, quoted := range map[Phased]float64{Churn: 5.65, Survivors: 4.77} {
		var live, peak [len(Sizes)]int
		Run(w, func(kind int) (struct{}, bool) {
			live[kind]++
			peak[kind] = max(peak[kind], live[kind])
			return struct{}{}, true
		}, func(_ struct{}, kind int) { live[kind]-- })
		ram := 0
		for kind, size := range Sizes {
			ram += peak[kind] * (size + 4)
		}
		assert.InDelta(t, quoted, float64(ram)/LiveBytes, 0.005)
	}
}

func TestMixedFreesOnlyWhatItGot(t *testing.T) {
	var full [MixedSlots]bool
	steps, refusals := 0, 0
	refused := Mixed(MixedSlots, len(Sizes), func(slot, kind int) bool {
		assert.False(t, full[slot])
		steps++
		if full[slot] = kind != 0; !full[slot] {
			refusals++
		}
		return full[slot]
	}, func(slot int) {
		assert.True(t, full[slot])
		steps++
		full[slot] = false
	})
	assert.Equal(t, MixedSteps, steps)
	assert.Equal(t, refusals, refused)
}
