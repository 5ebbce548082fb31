package tracetest

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/mmgen/mmgen/internal/proof/testenv"
)

// Record runs a program by the manual's recipe for glibc's mtrace, beside a copy of the
// package's testdata, and returns the log's path.
func Record(tb testing.TB, program string, args ...string) string {
	tb.Helper()
	hooks, err := exec.Command(testenv.Tool(tb, "gcc"), "-print-file-name=libc_malloc_debug.so.0").Output()
	require.NoError(tb, err)
	if !filepath.IsAbs(string(hooks)) {
		testenv.Missing(tb, "the C library has no libc_malloc_debug.so.0")
	}
	manual, err := os.ReadFile(filepath.Join(testenv.Root(tb), "docs", "traces.md"))
	require.NoError(tb, err)
	recipe := regexp.MustCompile("(?s)## glibc's mtrace.*?```sh\n(.*?)your-program\n```").FindSubmatch(manual)
	require.NotNil(tb, recipe)

	cmd := exec.Command("sh", append([]string{"-ec", string(recipe[1]) + `"$0" "$@"`, testenv.Tool(tb, program)}, args...)...)
	cmd.Dir = tb.TempDir()
	require.NoError(tb, os.CopyFS(filepath.Join(cmd.Dir, "testdata"), os.DirFS("testdata")))
	out, err := cmd.CombinedOutput()
	require.NoError(tb, err, string(out))
	return filepath.Join(cmd.Dir, "malloc.log")
}
