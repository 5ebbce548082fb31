package toolchain

import (
	"regexp"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const examples = "../../../examples/"

// bootExample runs an example's raw image from reset, and returns a reader of the numbers after a label.
func bootExample(t *testing.T, main, manager string) (figure func(label string, column int) int) {
	t.Helper()
	l := loadLayout(t, examples+main+"/"+manager+"/mmgen.yaml")
	firmware, _ := build(t, l, Options{Package: examples + main, Output: "firmware.bin"})
	console, code := boot(t, Run{File: firmware, Emulator: EmulatorBoard, Board: l.Spec.Board})
	require.Zero(t, code, console)
	return func(label string, column int) int {
		t.Helper()
		match := regexp.MustCompile(`(?m)^` + label + ` +(\d+) *(\d*)`).FindStringSubmatch(console)
		require.NotNil(t, match, "no %q in\n%s", label, console)
		n, err := strconv.Atoi(match[1+column])
		require.NoError(t, err)
		return n
	}
}

func TestInterruptsFillBuffersDuringCompaction(t *testing.T) {
	t.Parallel()
	figure := bootExample(t, "irq", "mem")
	assert.Equal(t, 4000, figure("samples verified:", 0))
	assert.Positive(t, figure("interrupts during a Step:", 0))
	assert.Positive(t, figure("buffers moved:", 0))
	assert.Greater(t, figure("large blocks served:", 0), 1)
}

func TestPipelineLeaksNothing(t *testing.T) {
	t.Parallel()
	figure := bootExample(t, "pipeline", "mem")
	assert.GreaterOrEqual(t, figure("frames logged:", 0), 200)
	assert.Equal(t, figure("frames sent:", 0), figure("frames logged:", 0)+figure("frames stranded:", 0))
	assert.Zero(t, figure("buffers leaked:", 0))
	assert.Zero(t, figure("bytes in use:", 0))
}

func TestOnePoolOnACortexM3(t *testing.T) {
	t.Parallel()
	l := loadLayout(t, examples+"onepool/mem/mmgen.yaml")
	firmware, _ := build(t, l, Options{Package: examples + "onepool", Board: "cortex-m-qemu", Opt: "z"})
	console, code := boot(t, Run{File: firmware, Emulator: EmulatorQEMU})
	assert.Zero(t, code)
	assert.Equal(t, `buffers leaked: 16
buffers collected: 16
same memory: true
stale free refused: mem: freed or forged handle
`, console)
}
