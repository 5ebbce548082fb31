package soak

import (
	"flag"
	"fmt"
	"maps"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/mmgen/mmgen/internal/generator/fold"
	"github.com/mmgen/mmgen/internal/proof/testenv"
	"github.com/mmgen/mmgen/internal/proof/testenv/generated"
)

var calls = flag.Int("calls", 1_000_000, "how many calls to make")

func TestSoak(t *testing.T) {
	for _, name := range []string{"heap", "static"} {
		t.Run(name, func(t *testing.T) { soak(t, "testdata/"+name+".yaml") })
	}
}

func soak(t *testing.T, specPath string) {
	t.Helper()
	files, err := generated.Files(specPath)
	require.NoError(t, err)
	driver, err := os.ReadFile("testdata/driver_test.go")
	require.NoError(t, err)
	folded, err := fold.Package(map[string][]byte{"driver_test.go": driver}, map[string]bool{"hasHeap": strings.Contains(specPath, "heap")})
	require.NoError(t, err)
	maps.Copy(files, folded)
	dir := t.TempDir()
	require.NoError(t, testenv.WriteModule(dir, files))
	out, err := testenv.Go(dir, "test", "-v", "-timeout=0", "-run=TestSoak", fmt.Sprint("-calls=", *calls)).CombinedOutput()
	require.NoError(t, err, "%s", out)
	require.Contains(t, string(out), "--- PASS: TestSoak")
	t.Logf("%s", out)
}
