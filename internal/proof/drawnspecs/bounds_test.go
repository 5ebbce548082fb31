package drawnspecs

import (
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/mmgen/mmgen/internal/generator/bounds"
	"github.com/mmgen/mmgen/internal/generator/measure"
	"github.com/mmgen/mmgen/internal/proof/boundscheck"
	"github.com/mmgen/mmgen/internal/proof/testenv"
)

// meteredSpecs are small, since the board model is slow while it counts.
var meteredSpecs = specRange{
	targets: []string{"s3c2800"}, kernels: []string{"go", "none"}, boots: []string{"flash"},
	most: 32, poolBytes: 8 << 10,
}

func TestNoCallPassesItsBound(t *testing.T) {
	testenv.Tool(t, "tinygo")
	testenv.Tool(t, "mmgen-board")
	meteredSpecs.each(t, 0, func(t *testing.T, text string) {
		l, err := layOut(text)
		require.NoError(t, err)
		s, _, err := measure.ForBoard(l.Spec)
		require.NoError(t, err)
		dir := t.TempDir()
		calls, err := measure.CountCalls(t.Context(), dir, s, measure.Scenes{Worst: true, Resize: true})
		require.NoError(t, err)
		_, err = boundscheck.Hold(t.Context(), calls.Firmware, filepath.Join(dir, measure.ManagerFolder), !s.Features.Guards)
		require.NoError(t, err)
	})
}

// Sizes as large as a board has room for must not keep a call from being bounded.
func TestEveryCallIsBounded(t *testing.T) {
	testenv.Tool(t, "tinygo")
	testenv.Tool(t, "arm-none-eabi-gcc")
	specs := everySpec
	specs.targets, specs.kernels = []string{"s3c2800", "tinygo"}, []string{"go", "none", "c", "c"}
	specs.each(t, 0, func(t *testing.T, text string) {
		l, err := layOut(text)
		require.NoError(t, err)
		manager, err := bounds.Generate(l.Spec)
		require.NoError(t, err)
		var o bounds.Options
		if l.Spec.Kernel == "c" && l.Spec.Target == "tinygo" {
			o.CPU = "cortex-m3"
		}
		_, err = manager.Compute(t.Context(), t.TempDir(), o)
		require.NoError(t, err)
	})
}
