package main

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// Every instruction is interrupted here, but with only one of the handlers, which take turns,
// and in only one manager. `make interrupts` tries every handler at every instruction of them all.
func TestInterruptAtEveryInstruction(t *testing.T) {
	t.Parallel()
	result, err := boardLab(t).interruptEverywhere(interruptSample, 1000)
	require.NoError(t, err)
	t.Log(result)

	handled := 0
	for scenario, trials := range result.trials {
		assert.Positive(t, trials, scenario)
		handled += trials
	}
	assert.Equal(t, result.raised, handled, "every interrupt that the board raised was handled and judged")
	assert.GreaterOrEqual(t, handled, result.points)
	assert.Contains(t, result.trials, "TryTake")
}
