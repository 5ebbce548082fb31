package ctest

import (
	"os/exec"
	"path/filepath"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mmgen/mmgen/internal/testenv"
)

// The recipes' tests run the hooks with ticks of 32 bits, at 1000 Hz.
func TestFreeRTOSHooksWithShortSlowTicks(t *testing.T) {
	t.Parallel()
	p := generate(t, read(t, "testdata/freertos/mmgen.yaml"))
	passOn(t, "mps2-an385", p.link(t, slices.Concat(
		cortexFlags("cortex-m3", "soft"), []string{"-DSHORT_TICKS", "-Itestdata/freertos"},
		glob(t, "testdata/freertos/*.c"), glob(t, filepath.Join(p.dir, "freertos", "*.c")),
		[]string{p.library(t, "cortex-m3", "soft")},
	)...))
}

func TestFreeRTOSHooksRefuseAConfigurationThatHidesDeletions(t *testing.T) {
	p := generate(t, read(t, "testdata/freertos/mmgen.yaml"))
	out, err := exec.CommandContext(t.Context(), testenv.Tool(t, gcc), "-mcpu=cortex-m3", "-fsyntax-only", "-DtraceTASK_DELETE(t)=",
		"-Itestdata/freertos", "-Itestdata/cortex", filepath.Join(p.dir, "freertos", "mm_freertos.c")).CombinedOutput()
	require.Error(t, err)
	assert.Contains(t, string(out), "traceTASK_DELETE_must_call_mm_freertos_deleted")
}
