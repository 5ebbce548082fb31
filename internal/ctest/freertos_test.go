package ctest

import (
	"path/filepath"
	"slices"
	"testing"
)

// The recipes' tests run the hooks with ticks of 32 bits, at 1000 Hz.
func TestFreeRTOSHooksWithShortSlowTicks(t *testing.T) {
	t.Parallel()
	p := generate(t, read(t, "testdata/freertos/mmgen.yaml"))
	passOn(t, "mps2-an385", p.link(t, slices.Concat(
		cortexFlags("cortex-m3", "soft"), []string{"-DSHORT_TICKS", "-Itestdata/freertos"},
		glob(t, "testdata/freertos/*.c"), glob(t, filepath.Join(p.dir, "freertos", "*.c")),
		[]string{p.library(t, "cortex-m3", "soft")},
	)...))
}
