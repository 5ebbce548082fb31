package ctest

import (
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mmgen/mmgen/internal/proof/testenv"
)

func TestFreeRTOSHooksRefuseAConfigurationThatHidesDeletions(t *testing.T) {
	p := generate(t, fromManual(t, "yaml"))
	out, err := exec.CommandContext(t.Context(), testenv.Tool(t, gcc), "-mcpu=cortex-m3", "-fsyntax-only", "-DtraceTASK_DELETE(t)=",
		"-Itestdata/freertos", "-Itestdata/cortex", filepath.Join(p.dir, "freertos", "mm_freertos.c")).CombinedOutput()
	require.Error(t, err)
	assert.Contains(t, string(out), "traceTASK_DELETE_must_call_mm_freertos_deleted")
}
