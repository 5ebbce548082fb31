package explore

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/mmgen/mmgen/internal/proof/scratch"
)

var (
	long   = flag.Bool("long", false, "explore the larger scenes of three tasks too")
	scenes = flag.String("scenes", ".", "explore only the scenes that match, as -run does")
)

// With kernel go a killed task's goroutine runs on. With kernel c its thread is gone.
func TestEveryOrder(t *testing.T) {
	for _, kernel := range []string{"go", "c"} {
		t.Run(kernel, func(t *testing.T) {
			t.Parallel()
			dir := t.TempDir()
			require.NoError(t, scratch.Write(dir, explorer(t, kernel)))
			cmd := scratch.Go(dir, "test", "-v", "-timeout=0", "-run="+*scenes, fmt.Sprint("-long=", *long))
			cmd.Env = append(cmd.Env, "GODEBUG=asyncpreemptoff=1") // which would leave rubbish on the stacks
			out, err := cmd.CombinedOutput()
			require.NoError(t, err, "%s", regexp.MustCompile(`(?m)^ *--- PASS.*\n`).ReplaceAll(out, nil))
			total := regexp.MustCompile(`explored [1-9].*`).Find(out)
			require.NotEmpty(t, total)
			t.Logf("%s", total)
		})
	}
}

// explorer returns the tiny spec's manager, with the explorer for its kernel and its tests.
func explorer(t *testing.T, kernel string) map[string][]byte {
	t.Helper()
	text, err := os.ReadFile("testdata/tiny.yaml")
	require.NoError(t, err)
	specPath := filepath.Join(t.TempDir(), "mmgen.yaml")
	require.NoError(t, os.WriteFile(specPath, fmt.Appendf(text, "kernel: %s\n", kernel), 0o644))
	files, err := scratch.Generate(specPath)
	require.NoError(t, err)
	for name := range files {
		if strings.HasPrefix(name, "mm_lock_") || strings.HasPrefix(name, "mm_sleep_") || strings.HasSuffix(name, "_test.go") {
			delete(files, name)
		}
	}
	names, err := filepath.Glob("testdata/*.go")
	require.NoError(t, err)
	for _, name := range names {
		files[filepath.Base(name)], err = os.ReadFile(name)
		require.NoError(t, err)
	}
	files["callers_test.go"] = fmt.Appendf(nil, "package mem\n\nconst callersDie = %t\n", kernel == "c")
	return files
}
