package main

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// Every instruction is interrupted here, but with only one of the handlers, which
// take turns. `make interrupts` tries every handler at every instruction.
func TestInterruptAtEveryInstruction(t *testing.T) {
	t.Parallel()
	for _, s := range interruptSubjects {
		t.Run(s.name, func(t *testing.T) {
			t.Parallel()
			result, err := boardLab(t).interruptEverywhere(s, 1000)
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
		})
	}
}
