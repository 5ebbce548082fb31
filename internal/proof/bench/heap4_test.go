package main

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mmgen/mmgen/internal/proof/testenv"
)

func TestPvPortMallocFitsASmallTaskAndSearchesNoSlabs(t *testing.T) {
	t.Parallel()
	// A switch saves 17 words on a task's stack, and the task's own function needs a few.
	const taskStack, context, ownFrame = 128 * 4, 17 * 4, 64
	for _, cpu := range []string{"cortex-m3", "cortex-m0"} {
		t.Run(cpu, func(t *testing.T) {
			t.Parallel()
			testenv.Tool(t, "arm-none-eabi-gcc")
			testenv.Tool(t, "qemu-system-arm")
			scenes, err := hostLab(t).runRTOS(cHeap("tinygo", "32KiB", ""), cpu)
			require.NoError(t, err)
			for _, name := range []string{"room", "full", "fragments", "holes"} {
				require.Contains(t, scenes, name)
				assert.LessOrEqual(t, scenes[name].stack, taskStack-context-ownFrame, name)
				assert.LessOrEqual(t, scenes[name].instructions, 3000, name)
			}
			assert.Less(t, scenes["free bytes"].instructions, 50)
		})
	}
}
