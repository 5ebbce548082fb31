package replay_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mmgen/mmgen/gen"
	"github.com/mmgen/mmgen/internal/generator/layout"
	"github.com/mmgen/mmgen/internal/generator/toolchain"
	"github.com/mmgen/mmgen/internal/proof/testenv"
	"github.com/mmgen/mmgen/internal/tuning/replay"
	"github.com/mmgen/mmgen/internal/tuning/trace"
	"github.com/mmgen/mmgen/internal/tuning/trace/tracetest"
)

// With kernel none there is no Go heap, so firmware that allocated would not link.
const firmwareSpec = `{package: mem, target: s3c2800, kernel: none, task_pools: 1, heap: {size: 4K},
  pools: [{size: 32, count: 8}, {size: 64, count: 1}]}`

// boot returns the console of testdata/firmware, and the instructions that each of its calls took.
func boot(t *testing.T, traced bool) (console string, costs map[string]int) {
	t.Helper()
	testenv.Tool(t, "tinygo")
	board := testenv.Tool(t, "mmgen-board")
	s := parse(t, firmwareSpec)
	s.Features.Trace = traced
	generated, err := gen.Files(s)
	require.NoError(t, err)

	dir := t.TempDir()
	require.NoError(t, os.CopyFS(dir, os.DirFS("testdata/firmware")))
	write := func(name, text string) {
		name = filepath.Join(dir, name)
		require.NoError(t, os.MkdirAll(filepath.Dir(name), 0o700))
		require.NoError(t, os.WriteFile(name, []byte(text), 0o600))
	}
	for name, data := range generated {
		write("mem/"+name, string(data))
	}
	write("go.mod", "module firmware\ngo 1.26\n")
	write("drain.go", "package main\nfunc drain() {}\n")
	if traced {
		write("drain.go", "package main\nimport \"firmware/mem\"\nfunc drain() { _ = mem.WriteTrace(console{}) }\n")
	}
	l, err := layout.New(s)
	require.NoError(t, err)
	image := filepath.Join(dir, "firmware.elf")
	_, err = toolchain.Build(t.Context(), l, toolchain.Options{Dir: dir, Output: image})
	require.NoError(t, err)

	var marks strings.Builder
	cmd := exec.CommandContext(t.Context(), board, "-mark", "mark", image)
	cmd.Stderr = &marks
	out, err := cmd.Output()
	require.NoError(t, err, "%s%s", out, &marks)

	var counts []int
	for _, mark := range regexp.MustCompile(`mark (\d+)`).FindAllStringSubmatch(marks.String(), -1) {
		n, err := strconv.Atoi(mark[1])
		require.NoError(t, err)
		counts = append(counts, n)
	}
	calls := regexp.MustCompile(`call (\S+)`).FindAllStringSubmatch(string(out), -1)
	require.Len(t, counts, 2*len(calls))
	costs = map[string]int{}
	for i, call := range calls {
		costs[call[1]] = counts[2*i+1] - counts[2*i]
	}
	return string(out), costs
}

func TestOnTheBoard(t *testing.T) {
	t.Parallel()
	console, traced := boot(t, true)

	t.Run("an event costs at most 30 instructions", func(t *testing.T) {
		_, plain := boot(t, false)
		require.Len(t, plain, 12)
		for call, cost := range plain {
			t.Logf("%-12s %3d, and %2d more with the trace", call, cost, traced[call]-cost)
			assert.LessOrEqual(t, traced[call]-cost, 30, call)
		}
	})

	t.Run("the monitor's table", func(t *testing.T) {
		t.Log(console)
		assert.Regexp(t, `(?m)^64 +64 +1 +1 +1 +1 +1 +1 +0 +0\r?$`, console)
		assert.Regexp(t, `(?m)^NewPool +48 +1 +0 +3 +1 +3 `, console)
		assert.Regexp(t, `(?m)^\d+ +2 +1 +1 +0 +212\r?$`, console)
	})

	t.Run("the console replays", func(t *testing.T) {
		load := tracetest.Read(t, console)
		assert.Equal(t, trace.Oddities{Failed: 1}, load.Oddities)
		assert.Equal(t, trace.Held{Buffers: 3, Bytes: 64 + 100 + 48}, load.Leaks.Total)
		r, err := workshop(t).Replay(t.Context(), load.Spec, load, replay.Options{})
		require.NoError(t, err)
		assert.Nil(t, r.First)
		for owner, use := range r.Owners {
			assert.Equal(t, 1, use.Requests, r.OwnerNames()[owner])
		}

		r, err = workshop(t).Replay(t.Context(), parse(t, "{heap: {size: 4K}, pools: [{size: 100, count: 2}]}"), load, replay.Options{})
		require.NoError(t, err)
		assert.Equal(t, 2, r.Owners[0].Requests, "pools that the spec lacks go to the smallest that fits")
		assert.Contains(t, r.Explain(), "a new pool of 3 buffers of 48 bytes was refused: task_pools is 0")
	})
}
