package toolchain

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mmgen/mmgen/gen"
	"github.com/mmgen/mmgen/internal/proof/testenv"
)

// A board's manager also builds under plain Go, with the same layout, so the program in testdata/dma needs no emulator.
func TestNoCanarySharesALineWithADevice(t *testing.T) {
	t.Parallel()
	const pools = `
version: 2
package: mem
tests: false
features: {guards: true}
pools:
  - {name: short, size: 20, count: 3, align: 32}
  - {name: odd, size: 60, count: 3, align: 32}
  - {name: whole, size: 64, count: 3, align: 32}
  - {name: wide, size: 100, count: 3, align: 64}
  - {name: plain, size: 25, count: 3, align: 16}
  - {name: ring, size: 100, count: 3, align: 32, kind: raw}
`
	for name, more := range map[string]string{"static": "target: tinygo", "heap": "target: s3c2800\nheap: {size: 8KiB}"} {
		t.Run(name, func(t *testing.T) {
			onlyIfLong(t, name != "heap")
			files, err := gen.Files(layoutOf(t, pools+more).Spec)
			require.NoError(t, err)
			files["dma/main.go"], err = os.ReadFile(filepath.Join("testdata", "dma", "main.go"))
			require.NoError(t, err)
			dir := t.TempDir()
			require.NoError(t, testenv.WriteModule(dir, files))
			out, err := testenv.Go(dir, "run", "./dma").CombinedOutput()
			require.NoError(t, err, "%s", out)
			assert.Equal(t, `short overrun at 32
odd overrun at 64
whole overrun at 64
wide overrun at 128
plain overrun at 25
ring overrun at 128
`, string(out))
		})
	}
}
