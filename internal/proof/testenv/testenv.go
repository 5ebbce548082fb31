// Package testenv gives tests their surroundings: the outside tools, and a module of its own for a generated manager.
package testenv

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"
)

// requireVar, set to 1 as `make test` does, turns a missing tool into a failure.
const requireVar = "MMGEN_REQUIRE_TOOLS"

// Tool returns the path of the first of names that is on PATH. Without one the test is Missing it.
func Tool(tb testing.TB, names ...string) string {
	tb.Helper()
	for _, name := range names {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	Missing(tb, names[0]+" is not on PATH")
	return ""
}

// Missing ends a test that lacks something: it skips, or fails where tools are required.
func Missing(tb testing.TB, why string) {
	tb.Helper()
	const advice = "; `make tools` installs it, and `make test` puts bin/ on PATH"
	if os.Getenv(requireVar) == "1" {
		tb.Fatal(why + advice)
		return
	}
	tb.Skip(why + advice)
}

// Root returns the folder of the go.mod above the running test.
func Root(tb testing.TB) string {
	tb.Helper()
	dir, err := os.Getwd()
	require.NoError(tb, err)
	for {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			return dir
		}
		parent := filepath.Dir(dir)
		require.NotEqual(tb, dir, parent, "no go.mod above the test's folder")
		dir = parent
	}
}
