package tune_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mmgen/mmgen/internal/proof/testenv"
	"github.com/mmgen/mmgen/internal/tuning/replay"
	"github.com/mmgen/mmgen/internal/tuning/trace"
	"github.com/mmgen/mmgen/internal/tuning/trace/tracetest"
	"github.com/mmgen/mmgen/internal/tuning/tune"
)

var programs = map[string][]string{
	"sqlite3": {"-init", os.DevNull, ":memory:", ".read testdata/sensors.sql"},
	"lua5.4":  {"testdata/sensors.lua"},
}

func TestTheRecipeRecordsTheParentAlone(t *testing.T) {
	t.Parallel()
	family := filepath.Join(t.TempDir(), "family")
	out, err := exec.Command(testenv.Tool(t, "gcc"), "-o", family, "testdata/family.c").CombinedOutput()
	require.NoError(t, err, string(out))
	for _, child := range []string{"fork", "exec", "system"} {
		t.Run(child, func(t *testing.T) {
			load, err := trace.Read([]string{tracetest.Record(t, family, child)}, trace.Options{})
			require.NoError(t, err)
			defer load.Close()
			assert.Equal(t, 200, load.Requests)
			assert.EqualValues(t, 200*24, load.TotalBytes)
		})
	}
}

func tuneFiles(tb testing.TB, assume replay.Assumption, paths ...string) *tune.Tuned {
	tb.Helper()
	load, err := trace.Read(paths, trace.Options{})
	require.NoError(tb, err)
	defer load.Close()
	return mustTune(tb, load, tune.Options{Assume: assume, Headroom: tune.DefaultHeadroom, MaxPools: -1})
}

func TestRealPrograms(t *testing.T) {
	t.Parallel()
	for program := range programs {
		t.Run(program, func(t *testing.T) {
			t.Parallel()
			tuned := tuneFiles(t, replay.Movable, tracetest.Record(t, program, programs[program]...))
			assert.Greater(t, tuned.Load.Requests, 100_000)
			assert.LessOrEqual(t, float64(tuned.Layout.RAM), 1.5*float64(tuned.Load.PeakBytes))
			assert.Less(t, int64(tuned.Layout.RAM), tuned.StaticRAM)
		})
	}
}

// BenchmarkPrograms tunes the loads of real programs, and reports the RAM.
func BenchmarkPrograms(b *testing.B) {
	for _, program := range []string{"sqlite3", "lua5.4"} {
		log := tracetest.Record(b, program, programs[program]...)
		for _, assume := range []replay.Assumption{replay.Movable, replay.Fixed} {
			b.Run(program+"/"+string(assume), func(b *testing.B) {
				var tuned *tune.Tuned
				for b.Loop() {
					tuned = tuneFiles(b, assume, log)
				}
				peak := float64(tuned.Load.PeakBytes)
				b.ReportMetric(float64(tuned.Load.Ops), "events")
				b.ReportMetric(peak, "peak-bytes")
				b.ReportMetric(float64(tuned.LeastRAM)/peak, "least/peak")
				b.ReportMetric(float64(tuned.Layout.RAM)/peak, "tuned/peak")
				b.ReportMetric(float64(tuned.StaticRAM)/peak, "static/peak")
			})
		}
	}
}
