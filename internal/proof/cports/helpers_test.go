package cports

import (
	"context"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/mmgen/mmgen/internal/proof/testenv"
	"github.com/mmgen/mmgen/internal/proof/testenv/generated"
)

const (
	armGCC   = "arm-none-eabi-gcc"
	cortex   = "../ctest/testdata/cortex/"
	freeRTOS = "../ctest/testdata/freertos/"
)

var (
	strict        = []string{"-std=c99", "-Wall", "-Wextra", "-pedantic", "-Werror"}
	cortexM3      = []string{"-mthumb", "-mcpu=cortex-m3"}
	cortexStartUp = []string{"-nostartfiles", "-Wl,--gc-sections", "-I" + cortex, "-T" + cortex + "cortex.ld", cortex + "cortex.c"}
)

// A manager is the folder of a spec's generated files.
type manager string

// filesOfSpec saves translating a spec again for each test. The tests run one at a time.
var filesOfSpec = map[string]map[string][]byte{}

func generate(t *testing.T, specName string) manager {
	t.Helper()
	if filesOfSpec[specName] == nil {
		files, err := generated.Files(filepath.Join("testdata", specName))
		require.NoError(t, err)
		filesOfSpec[specName] = files
	}
	dir := t.TempDir()
	require.NoError(t, testenv.WriteModule(dir, filesOfSpec[specName]))
	return manager(dir)
}

func (m manager) file(name string) string { return filepath.Join(string(m), name) }

// build returns what a compiler makes, and accepts no warning.
func (m manager) build(t *testing.T, compiler string, args ...[]string) string {
	t.Helper()
	output := filepath.Join(t.TempDir(), "output")
	require.Empty(t, run(t, compiler, slices.Concat(strict, []string{"-I" + string(m), "-o", output}, slices.Concat(args...))...))
	return output
}

// run returns all that a program prints, and fails the test if the program fails or hangs.
func run(t *testing.T, program string, args ...string) string {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), 3*time.Minute)
	defer cancel()
	out, err := exec.CommandContext(ctx, testenv.Tool(t, program), args...).CombinedOutput()
	require.NoError(t, err, "%s %s\n%s", program, strings.Join(args, " "), out)
	return string(out)
}

// refusal returns what the Arm compiler says when it fails, as it must.
func refusal(t *testing.T, args ...[]string) string {
	t.Helper()
	out, err := exec.CommandContext(t.Context(), testenv.Tool(t, armGCC), slices.Concat(args...)...).CombinedOutput()
	require.Error(t, err, args)
	return string(out)
}

// pass is run for a program that ends by saying that it passed.
func pass(t *testing.T, program string, args ...string) string {
	t.Helper()
	out := run(t, program, args...)
	require.True(t, strings.HasSuffix(out, "PASS\n"), out)
	return out
}

// passInQEMU runs a firmware. Its time goes by instructions, so that runs repeat.
func passInQEMU(t *testing.T, qemu, firmware string, board ...string) string {
	t.Helper()
	return pass(t, qemu, append(board, "-display", "none", "-monitor", "none", "-serial", "none", "-nic", "none",
		"-icount", "shift=4,sleep=off", "-semihosting", "-kernel", firmware)...)
}

func passOnCortexM3(t *testing.T, firmware string) string {
	t.Helper()
	return passInQEMU(t, "qemu-system-arm", firmware, "-M", "mps2-an385")
}
