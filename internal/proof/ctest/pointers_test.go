package ctest

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mmgen/mmgen/internal/generator/layout"
	"github.com/mmgen/mmgen/internal/tuning/replay"
	"github.com/mmgen/mmgen/internal/tuning/replay/op"
	"github.com/mmgen/mmgen/internal/tuning/trace"
	"github.com/mmgen/mmgen/internal/tuning/trace/tracetest"
	"github.com/mmgen/mmgen/internal/tuning/tune"
	"github.com/mmgen/mmgen/spec"
)

func TestSlabs(t *testing.T) {
	t.Parallel()
	p := generate(t, read(t, "testdata/api/slabs.yaml"))
	library := p.library(t, "cortex-m3", "soft")
	p.requireOnlyHeaderSymbols(t, library)
	flags := cortexFlags("cortex-m3", "soft")

	t.Run("calls", func(t *testing.T) {
		sources := []string{"testdata/api/script.c", "testdata/api/take.c", "testdata/slabs.c", "-Itestdata/api", "-DSLABS", library}
		passOn(t, "mps2-an385", p.link(t, slices.Concat(flags, sources)...))
	})
	t.Run("a pointer costs at most 12 bytes", func(t *testing.T) {
		l, err := layout.New(p.spec)
		require.NoError(t, err)
		pointers := l.Arena / 16 // slabs.c gets as many
		assert.LessOrEqual(t, l.RAM-16*pointers, 12*pointers)
		t.Logf("%.1f bytes", float64(l.RAM-16*pointers)/float64(pointers))
	})
	t.Run("under newlib", func(t *testing.T) {
		object := filepath.Join(t.TempDir(), "newlib.o")
		run(t, gcc, "-c", "-std=gnu++17", "-O2", "-Wall", "-Werror", "-mthumb", "-mcpu=cortex-m3", "-I"+p.dir, "-Itestdata/cortex", "-o", object, "testdata/pointers/newlib.cpp")
		sources := []string{object, "testdata/pointers/alone.c", filepath.Join(p.dir, "newlib", "mm_malloc.c"), library, "-lstdc++"}
		passOn(t, "mps2-an385", p.link(t, slices.Concat(flags, sources)...))
	})
}

func TestPointersInRegions(t *testing.T) {
	t.Parallel()
	p := generate(t, "{version: 2, target: tinygo, kernel: c, heap: {regions: [{size: 4200}, {size: 3000, section: .sram2}]}}")
	sources := []string{"testdata/pointers/regions.c", "testdata/pointers/alone.c", p.library(t, "cortex-m3", "soft")}
	passOn(t, "mps2-an385", p.link(t, slices.Concat(cortexFlags("cortex-m3", "soft"), sources)...))
}

// runTuned tunes a load with no headroom, and makes its calls on the library of the spec that is written.
func runTuned(t *testing.T, load *trace.Load, base string, opts tune.Options) *tune.Tuned {
	t.Helper()
	workshop, err := replay.NewWorkshop()
	require.NoError(t, err)
	defer workshop.Close()
	opts.Base, err = spec.Parse("base.yaml", []byte(base))
	require.NoError(t, err)
	tuned, err := tune.Tune(t.Context(), workshop, load, opts)
	require.NoError(t, err)
	text, err := tuned.YAML()
	require.NoError(t, err)

	p := generate(t, string(text))
	var calls strings.Builder
	require.NoError(t, load.Each(func(_ int, o op.Op) {
		require.True(t, o.Buffer < 1<<12 && o.Size < 1<<20, "calls.c holds %+v", o)
		switch o.Kind {
		case op.Take, op.Resize:
			fmt.Fprintf(&calls, "CALL(%d, %d),\n", o.Buffer, max(o.Size, 1))
		case op.Free:
			fmt.Fprintf(&calls, "CALL(%d, 0),\n", o.Buffer)
		}
	}))
	require.NoError(t, os.WriteFile(filepath.Join(p.dir, "calls.inc"), []byte(calls.String()), 0o644))
	sources := []string{"testdata/pointers/calls.c", "testdata/pointers/alone.c", p.library(t, "cortex-m3", "soft")}
	passOn(t, "mps2-an385", p.link(t, slices.Concat(cortexFlags("cortex-m3", "soft"), sources)...))
	return tuned
}

func TestASpecTunedFromACSVRunsItsProgram(t *testing.T) {
	t.Parallel()
	var rows strings.Builder
	for i := range 100 {
		fmt.Fprintf(&rows, "alloc,p%d,16\n", i)
	}
	base := "{target: tinygo, kernel: c, pools: [{size: 16, count: 4}]}"
	runTuned(t, tracetest.Read(t, rows.String()), base, tune.Options{Assume: replay.Fixed, MaxPools: -1})
}

// heap4Price is the peak of each size plus 8, rounded up to 8. It takes no fragmentation into account.
func heap4Price(t *testing.T, load *trace.Load) (peak int) {
	t.Helper()
	price, now := func(size uint32) int { return int(size+15) &^ 7 }, 0
	require.NoError(t, load.Each(func(_ int, o op.Op) {
		switch o.Kind {
		case op.Take:
			now += price(o.Size)
		case op.Resize:
			now += price(o.Size) - price(o.Arg)
		case op.Free:
			now -= price(o.Size)
		}
		peak = max(peak, now)
	}))
	return peak
}

func TestASpecTunedForLuaRunsItsCallsInLittleMoreThanHeap4(t *testing.T) {
	t.Parallel()
	load, err := trace.Read([]string{tracetest.Record(t, "lua5.4", "testdata/pointers/sensors.lua")}, trace.Options{})
	require.NoError(t, err)
	defer load.Close()
	require.Greater(t, load.Requests, 10_000)

	tuned := runTuned(t, load, "{version: 2, target: tinygo, kernel: c, tasks: 1, heap: {size: 1KiB}}", tune.Options{MaxPools: -1})
	price := heap4Price(t, load)
	t.Logf("%d bytes in %d pointers: %d of RAM, and %d for heap_4", load.PeakBytes, load.PeakBuffers, tuned.Layout.RAM, price)
	assert.LessOrEqual(t, tuned.Layout.RAM, price*11/10)
}
