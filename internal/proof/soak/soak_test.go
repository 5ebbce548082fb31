package soak

import (
	"flag"
	"fmt"
	"os"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/mmgen/mmgen/internal/proof/scratch"
)

var calls = flag.Int("calls", 1_000_000, "how many calls to make")

func TestSoak(t *testing.T) {
	files, err := scratch.Generate("testdata/soak.yaml")
	require.NoError(t, err)
	files["driver_test.go"], err = os.ReadFile("testdata/driver_test.go")
	require.NoError(t, err)
	dir := t.TempDir()
	require.NoError(t, scratch.Write(dir, files))
	out, err := scratch.Go(dir, "test", "-v", "-timeout=0", "-run=TestSoak", fmt.Sprint("-calls=", *calls)).CombinedOutput()
	require.NoError(t, err, "%s", out)
	require.Contains(t, string(out), "--- PASS: TestSoak")
	t.Logf("%s", out)
}
