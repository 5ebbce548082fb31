package scenes

import (
	"flag"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/mmgen/mmgen/internal/proof/testenv"
)

var (
	only = flag.String("scenes", "", "run only the scenes whose group matches `GROUP`, or GROUP/NAME, and not the generated suite")
	long = flag.Bool("long", false, "give the random scenes twice as many rounds")
)

func TestScenes(t *testing.T) {
	for _, name := range Specs() {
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
