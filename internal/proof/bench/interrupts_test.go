package main

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// Every instruction is interrupted here, but with only some of the handlers, which
// take turns. `make interrupts` tries every handler at every instruction.
func TestInterruptAtEveryInstruction(t *testing.T) {
	t.Parallel()
	for i, stride := range [...]int{23, 23} {
		t.Run(interruptSubjects[i].name, func(t *testing.T) {
			t.Parallel()
			result, err := boardLab(t).interruptEverywhere(interruptSubjects[i], stride)
			require.NoError(t, err)
			t.Log(result)

			handled := 0
			for scenario, trials := range result.trials {
				assert.Positive(t, trials, scenario)
				handled += trials
			}
			assert.Equal(t, result.raised, handled, "every interrupt that the board raised was handled and judged")
			assert.GreaterOrEqual(t, handled, result.points)
			assert.Contains(t, result.trials, "Reclaim")
		})
	}
}
