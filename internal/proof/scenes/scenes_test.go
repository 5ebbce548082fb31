package scenes

import (
	"flag"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/mmgen/mmgen/internal/proof/testenv"
)

var (
	only = flag.String("scenes", "", "run only the scenes whose group matches `GROUP`, or GROUP/NAME, and not the generated suite")
	long = flag.Bool("long", false, "use every spec, and give the random scenes twice as many rounds")
)

// quickSpecs are those of the default run. Mutation's sample runs the scenes on two more.
var quickSpecs = []string{"4-static-queues", "7-heap-guards", "8-heap-strict", "8-regions", "9-pointers"}

func wanted(name string) bool {
	chosen := strings.Contains(flag.Lookup("test.run").Value.String(), "/")
	return *long || chosen || slices.Contains(quickSpecs, name)
}

func TestScenes(t *testing.T) {
	require.Subset(t, Specs(), quickSpecs)
	for _, name := range slices.DeleteFunc(Specs(), func(name string) bool { return !wanted(name) }) {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			files, err := Files(name)
			require.NoError(t, err)
			dir := t.TempDir()
			require.NoError(t, testenv.WriteModule(dir, files))
			args := []string{"-v", "-timeout=3m"}
			if !*long {
				args = append(args, "-short")
			}
			if *only != "" {
				args = append(args, "-run=TestScenes/"+*only)
			}
			out, err := testenv.GoTest(dir, args...).CombinedOutput()
			require.NoError(t, err, "%s", testenv.WithoutPasses(out))
			require.Contains(t, string(out), "--- PASS: TestScenes ")
		})
	}
}
