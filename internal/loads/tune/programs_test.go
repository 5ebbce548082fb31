package tune_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mmgen/mmgen/internal/loads/replay"
	"github.com/mmgen/mmgen/internal/loads/trace"
	"github.com/mmgen/mmgen/internal/loads/tune"
	"github.com/mmgen/mmgen/internal/proof/testenv"
)

var programs = map[string][]string{
	"sqlite3": {"-init", os.DevNull, ":memory:", ".read testdata/sensors.sql"},
	"lua5.4":  {"testdata/sensors.lua"},
}

// record runs a program under glibc's mtrace, and returns the log's path.
func record(tb testing.TB, program string) string {
	tb.Helper()
	path, gcc, dir := testenv.Tool(tb, program), testenv.Tool(tb, "gcc"), tb.TempDir()
	hooks, err := exec.Command(gcc, "-print-file-name=libc_malloc_debug.so.0").Output()
	require.NoError(tb, err)
	if !filepath.IsAbs(string(hooks)) {
		testenv.Missing(tb, "the C library has no libc_malloc_debug.so.0")
	}
	start, log := filepath.Join(dir, "start.so"), filepath.Join(dir, program+".log")
	out, err := exec.Command(gcc, "-shared", "-fPIC", "-o", start, "testdata/mtrace.c").CombinedOutput()
	require.NoError(tb, err, string(out))

	cmd := exec.Command(path, programs[program]...)
	cmd.Env = append(cmd.Environ(), "MALLOC_TRACE="+log, "LD_PRELOAD="+strings.TrimSpace(string(hooks))+":"+start)
	out, err = cmd.CombinedOutput()
	require.NoError(tb, err, string(out))
	return log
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
			tuned := tuneFiles(t, replay.Movable, record(t, program))
			assert.Greater(t, tuned.Load.Requests, 100_000)
			assert.LessOrEqual(t, float64(tuned.Layout.RAM), 1.5*float64(tuned.Load.PeakBytes))
			assert.Less(t, int64(tuned.Layout.RAM), tuned.StaticRAM)
		})
	}
}

// BenchmarkPrograms gives the figures of docs/tuning.md.
func BenchmarkPrograms(b *testing.B) {
	for _, program := range []string{"sqlite3", "lua5.4"} {
		log := record(b, program)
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
