package explore

import (
	"bytes"
	"cmp"
	"flag"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/mmgen/mmgen/gen"
	"github.com/mmgen/mmgen/internal/generator/fold"
	"github.com/mmgen/mmgen/internal/generator/layout"
	"github.com/mmgen/mmgen/internal/proof/testenv"
	"github.com/mmgen/mmgen/spec"
)

var (
	long    = flag.Bool("long", false, "explore every pair and more scenes of three tasks, and cut each short later")
	verbose = flag.Bool("each", false, "print the size of each scene")
	scenes  = flag.String("scenes", "", "explore only the scenes that match, as -run does")
)

const (
	relaxed = "heap: {size: 464, blocks: 5, order: relaxed}\n"
	strict  = "heap: {size: 464, blocks: 5, order: strict}\n"
	regions = "heap: {regions: [{size: 464}, {size: 96}], blocks: 5}\n"
	queue   = "queues: [{name: rx, depth: 1}]\n"
	plain   = "features: {sharing: true, stats: true}\n"
	quotas  = "features: {sharing: true, stats: true, quotas: true}\n"
)

// With kernel go a killed task's goroutine runs on. With kernel c its thread is gone.
var managers = []struct {
	name, file, more string
	tests            string // those that the manager is for, if not all
	quickTests       string // those that the short run tries; with none, it leaves the manager out
	quickPairs       string // the programs whose pairs the short run tries
}{
	{name: "version_1", file: "heap.yaml", more: "kernel: go\n" + relaxed + plain},
	{name: "version_2_c", file: "heap.yaml", more: "version: 2\nkernel: c\n" + relaxed + queue + quotas, quickTests: "Kills|Queue|Pair|Quota", quickPairs: "kill"},
	{name: "version_2_strict", file: "heap.yaml", more: "version: 2\nkernel: go\n" + strict + quotas, quickTests: ".", quickPairs: "needs"},
	{name: "regions", file: "heap.yaml", more: "version: 2\nkernel: go\n" + regions + queue + plain, tests: "Regions|QueuePasses|Stopped", quickTests: "Regions"},
	{name: "static", file: "static.yaml", more: "kernel: go\n" + queue + quotas, quickTests: ".", quickPairs: "."},
	{name: "static_c", file: "static.yaml", more: "kernel: c\n" + queue + plain},
}

func TestEveryOrder(t *testing.T) {
	for _, m := range managers {
		t.Run(m.name, func(t *testing.T) {
			t.Parallel()
			tests := cmp.Or(*scenes, m.tests, ".")
			if !*long && *scenes == "" {
				tests = m.quickTests
			}
			if tests == "" {
				t.Skip("needs -long")
			}
			dir := t.TempDir()
			require.NoError(t, testenv.WriteModule(dir, explorer(t, m.file, m.more)))
			cmd := testenv.Go(dir, "test", "-vet=off", "-gcflags=-dwarf=false", "-v", "-timeout=0", "-run="+tests, fmt.Sprint("-long=", *long), "-pairs="+m.quickPairs)
			cmd.Env = append(cmd.Env, "GODEBUG=asyncpreemptoff=1") // which would leave rubbish on the stacks
			var output bytes.Buffer
			cmd.Stdout = &output
			if *verbose {
				cmd.Stdout = io.MultiWriter(&output, os.Stdout)
			}
			cmd.Stderr = cmd.Stdout
			err := cmd.Run()
			out := output.Bytes()
			require.NoError(t, err, "%s", regexp.MustCompile(`(?m)^ *(--- PASS|=== RUN|.* orders, ).*\n`).ReplaceAll(out, nil))
			total := regexp.MustCompile(`explored [1-9].*`).Find(out)
			require.NotEmpty(t, total)
			t.Logf("%s", total)
		})
	}
}

// explorer returns a spec's manager, with the explorer for its kernel and its tests.
func explorer(t *testing.T, file, more string) map[string][]byte {
	t.Helper()
	text, err := os.ReadFile(filepath.Join("testdata", file))
	require.NoError(t, err)
	s, err := spec.Parse(file, append(text, more...))
	require.NoError(t, err)
	s.Package, s.SkipTests = "mem", true
	l, err := layout.New(s)
	require.NoError(t, err)
	files, err := gen.Files(s)
	require.NoError(t, err)
	maps.DeleteFunc(files, func(_ string, text []byte) bool { return bytes.Contains(text, []byte("\nfunc lock() ")) })

	names, err := filepath.Glob("testdata/*.go")
	require.NoError(t, err)
	own := map[string][]byte{}
	for _, name := range names {
		own[filepath.Base(name)], err = os.ReadFile(name)
		require.NoError(t, err)
	}
	// Folding keeps only what is exported or used, and the manager's use of the kernel is not in sight.
	files["kernel_test.go"] = own["kernel_test.go"]
	flags := l.Flags()
	flags["callersDie"] = s.Kernel == spec.KernelC
	own, err = fold.Package(own, flags)
	require.NoError(t, err)
	delete(own, "kernel_test.go")
	maps.Copy(files, own)
	files["callers_test.go"] = fmt.Appendf(nil, "package mem\n\nconst callersDie = %t\n", flags["callersDie"])
	return files
}
