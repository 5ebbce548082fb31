package main

import (
	"io"
	"path/filepath"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mmgen/mmgen/internal/generator/toolchain"
	"github.com/mmgen/mmgen/internal/proof/testenv"
)

func hostLab(t *testing.T) *lab {
	t.Helper()
	return newLab(t.Context(), testenv.Root(t), t.TempDir(), io.Discard)
}

func boardLab(t *testing.T) *lab {
	t.Helper()
	testenv.Tool(t, "tinygo")
	testenv.Tool(t, "mmgen-board")
	return hostLab(t)
}

// Each run is also held to the bounds of its image.
func TestNoCountGetsWorse(t *testing.T) {
	t.Parallel()
	for _, b := range baselines {
		if !slices.Contains(sampleBaselines, b.name) {
			continue
		}
		t.Run(b.name, func(t *testing.T) {
			t.Parallel()
			l := boardLab(t)
			tinygo, err := toolchain.FindTinyGo(t.Context())
			require.NoError(t, err)
			if tinygo.LLVM != baselineLLVM || tinygo.Complete {
				testenv.Missing(t, "the counts are those of the TinyGo that `make tools` builds")
			}
			worse, err := l.check(b)
			require.NoError(t, err)
			for _, fault := range worse {
				t.Errorf("%s; %s", fault, baselineAdvice)
			}
		})
	}
}

func TestRegressions(t *testing.T) {
	held := []count{{"same", 5}, {"better", 5}, {"worse", 5}, {"gone", 5}}
	file := filepath.Join(t.TempDir(), "counts.csv")
	require.NoError(t, writeCounts(file, held))
	stored, err := readCounts(file)
	require.NoError(t, err)

	assert.Empty(t, regressions(stored, held))
	assert.Equal(t, []string{"worse went from 5 to 6", "new is 1, and has no baseline", "gone is no longer measured"},
		regressions(stored, []count{{"same", 5}, {"better", 4}, {"worse", 6}, {"new", 1}}))
}
