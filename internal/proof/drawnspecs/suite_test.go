package drawnspecs

import (
	"sync"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/mmgen/mmgen/internal/proof/testenv"
)

var linux386 = []string{"GOOS=linux", "GOARCH=386"}

// runs386 reports whether this machine runs such code without an emulator.
var runs386 = sync.OnceValue(func() bool {
	cmd := testenv.Go(".", "run", "testdata/nothing.go")
	cmd.Env = append(cmd.Env, linux386...)
	return cmd.Run() == nil
})

func TestPackagePassesItsSuite(t *testing.T) {
	if testing.Short() {
		t.Skip("compiles and tests generated packages")
	}
	specs := everySpec
	specs.needsSuite = true
	specs.each(t, 2, func(t *testing.T, text string) {
		_, files := generate(t, text)
		dir := t.TempDir()
		require.NoError(t, testenv.WriteModule(dir, files))
		t.Run("vet", func(t *testing.T) { goIn(t, dir, nil, "vet") })
		t.Run("host", func(t *testing.T) { runSuite(t, dir, nil) })
		t.Run("32-bit", func(t *testing.T) {
			if runs386() {
				runSuite(t, dir, linux386)
			} else {
				// Go's runtime crashes under qemu-i386.
				runSuite(t, dir, []string{"GOOS=linux", "GOARCH=arm"}, "-exec", testenv.Tool(t, "qemu-arm"))
			}
		})
	})
}

func runSuite(t *testing.T, dir string, env []string, flags ...string) {
	t.Helper()
	args := append([]string{"test", "-short", "-v", "-failfast", "-vet=off", "-gcflags=-dwarf=false"}, flags...)
	require.Contains(t, goIn(t, dir, env, args...), "--- PASS: TestGenerated ")
}

func goIn(t *testing.T, dir string, env []string, args ...string) string {
	t.Helper()
	cmd := testenv.Go(dir, args...)
	cmd.Env = append(cmd.Env, env...)
	out, err := cmd.CombinedOutput()
	require.NoError(t, err, "go %s\n%s", args, out[max(0, len(out)-4000):])
	return string(out)
}
