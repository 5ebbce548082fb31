package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mmgen/mmgen/internal/proof/testenv"
)

func TestTraceScripts(t *testing.T) { runCompilingScripts(t, "testdata/traces") }
func TestTypeScripts(t *testing.T)  { runCompilingScripts(t, "testdata/types") }

// runCompilingScripts keeps the build cache that the other scripts do without.
func runCompilingScripts(t *testing.T, dir string) {
	t.Helper()
	cache, err := exec.Command("go", "env", "GOCACHE").Output()
	require.NoError(t, err)
	testscript.Run(t, testscript.Params{
		Dir:  dir,
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"exits": exits},
		Setup: func(env *testscript.Env) error {
			env.Setenv("GOCACHE", strings.TrimSpace(string(cache)))
			env.Setenv("GOFLAGS", os.Getenv("GOFLAGS")+" -gcflags=-l -ldflags=-s") // as the standard library was built, and in less time
			env.Setenv("GOGC", os.Getenv("GOGC"))
			env.Setenv("GORACE", "atexit_sleep_ms=0")
			return nil
		},
	})
}

func numberAfter(t *testing.T, label, text string) int {
	t.Helper()
	match := regexp.MustCompile(label + ` +(\d+)`).FindStringSubmatch(text)
	require.NotNil(t, match, "no %q in:\n%s", label, text)
	n, err := strconv.Atoi(match[1])
	require.NoError(t, err)
	return n
}

func TestPaperFromCaptureToTunedFirmware(t *testing.T) {
	t.Parallel()
	testenv.Tool(t, "tinygo")
	testenv.Tool(t, "mmgen-board")
	dir := t.TempDir()
	output, err := exec.CommandContext(t.Context(), filepath.Join(testenv.Root(t), "examples/paper/tune.sh"), dir).CombinedOutput()
	require.NoError(t, err, string(output))
	capture, err := os.ReadFile(filepath.Join(dir, "console.txt"))
	require.NoError(t, err)
	out, console := string(output), string(capture)

	served := numberAfter(t, "requests served", console)
	const without = ` +\d+` // the second column is the manager with no garbage free and no compaction
	assert.Zero(t, numberAfter(t, "requests refused", console))
	assert.Zero(t, numberAfter(t, "bytes leaked", console))
	assert.Positive(t, numberAfter(t, "buffers moved", console))
	assert.Positive(t, numberAfter(t, "requests refused"+without, console))
	assert.Equal(t, served, numberAfter(t, "requests served"+without, console)+numberAfter(t, "requests refused"+without, console))
	assert.Equal(t, served, numberAfter(t, "All", out), "the replay has every request")
	assert.Equal(t, numberAfter(t, "buffers moved", console), numberAfter(t, "compaction", out), "the replay moves what the board did")
	assert.FileExists(t, filepath.Join(dir, "report.html"))

	tuned := numberAfter(t, "headroom", out)
	assert.Less(t, tuned, numberAfter(t, "RAM at the peak", out))
	assert.Less(t, tuned, numberAfter(t, "power-of-two pools", out))
	assert.Equal(t, tuned, numberAfter(t, `(?m)^tuned.elf.*manager's:`, out))
	assert.Equal(t, served, numberAfter(t, "requests served", out), "the tuned firmware serves them all")
	assert.Zero(t, numberAfter(t, "requests refused", out))
}
