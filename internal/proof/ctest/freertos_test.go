package ctest

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mmgen/mmgen/internal/proof/testenv"
)

// mockSpec is the manual's spec, with what testdata/freertos/test.c needs.
func mockSpec(t *testing.T) string {
	t.Helper()
	return fromManual(t, "yaml") + "  - { name: one, size: 64, count: 1, initial: 0 }\nfeatures: { stats: true }\n"
}

func idleHook(t *testing.T) string {
	t.Helper()
	return fromManualAfter(t, "\n### Memory of deleted tasks\n", "c")
}

// The recipes run the plain configuration.
func TestFreeRTOSConfigurationsOnTheMock(t *testing.T) {
	p := generate(t, mockSpec(t))
	idle := filepath.Join(p.dir, "idle.c")
	require.NoError(t, os.WriteFile(idle, []byte(idleHook(t)), 0o644))
	common := slices.Concat(cortexFlags("cortex-m3", "soft"), glob(t, "testdata/freertos/*.c"), glob(t, filepath.Join(p.dir, "freertos", "*.c")),
		[]string{"-Itestdata/freertos", idle, p.library(t, "cortex-m3", "soft")})
	for name, flags := range map[string][]string{
		"no preemption":             {"-DconfigUSE_PREEMPTION=0"},
		"version 2 MPU wrappers":    {"-DMPU"},
		"only deletions told":       {"-DONLY_DELETIONS"},
		"a shared trace macro":      {"-DtraceTASK_DELETE(t)=do { another_tool(t); mm_freertos_deleted(t); } while (0)"},
		"deletions told indirectly": {"-DONLY_DELETIONS", "-DtraceTASK_DELETE(t)=on_delete(t)"},
		"deletions hidden":          {"-DDELETIONS_HIDDEN", "-DtraceTASK_DELETE(t)=another_tool(t)"},
	} {
		t.Run(name, func(t *testing.T) { passOn(t, "mps2-an385", p.link(t, slices.Concat(flags, common)...)) })
	}
}

func TestFreeRTOSHooksRefuseAnEmptyDeletionMacro(t *testing.T) {
	p := generate(t, mockSpec(t))
	out, err := exec.CommandContext(t.Context(), testenv.Tool(t, gcc), "-mcpu=cortex-m3", "-fsyntax-only", "-DtraceTASK_DELETE(t)=",
		"-Itestdata/freertos", "-Itestdata/cortex", filepath.Join(p.dir, "freertos", "mm_freertos.c")).CombinedOutput()
	require.Error(t, err)
	assert.Contains(t, string(out), "traceTASK_DELETE_must_call_mm_freertos_deleted")
}
