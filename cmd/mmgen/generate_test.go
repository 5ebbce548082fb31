package main

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// paperTimes writes a spec with n times the pools, tasks, buffers and heap of the paper's.
func paperTimes(tb testing.TB, n int) string {
	tb.Helper()
	var text strings.Builder
	fmt.Fprintf(&text, "package: mem\ntarget: s3c2800\ntasks: %d\nheap: {size: %dKiB}\npools:\n", 100*n, 512*n)
	for i := range 6 * n {
		fmt.Fprintf(&text, "  - {name: p%d, size: %d, count: 512, initial: 64}\n", i, 32<<(i%6))
	}
	path := filepath.Join(tb.TempDir(), "mmgen.yaml")
	require.NoError(tb, os.WriteFile(path, []byte(text.String()), 0o666))
	return path
}

func generateAfresh(tb testing.TB, path string) {
	tb.Helper()
	cmd := rootCommand()
	cmd.SetArgs([]string{"generate", path, "-o", tb.TempDir()})
	require.NoError(tb, cmd.Execute())
}

func allocatedBy(f func()) uint64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	f()
	runtime.ReadMemStats(&after)
	return after.TotalAlloc - before.TotalAlloc
}

func TestMemoryGrowsNoFasterThanTheSpec(t *testing.T) {
	allocated := func(n int) uint64 { return allocatedBy(func() { generateAfresh(t, paperTimes(t, n)) }) }
	// The larger goes first, and so also pays for what is cached.
	assert.Less(t, allocated(10), 10*allocated(1))
}

// These pass the limits on single keys, and are found wanting once millions of chunks are laid out.
func TestWhatDoesNotFitIsRefusedCheaply(t *testing.T) {
	const pools = "package: mem\npools: [{size: 256, count: 4_194_304, chunk: 1}]\n"
	for want, text := range map[string]string{
		"the heap has 1024":      "heap: {blocks: 0, size: 1K}",
		"the most is 1073741824": "heap: {blocks: 0}\nfeatures: {guards: on}",
		"stretch of sdram0":      "heap: {blocks: 0}\ntarget: s3c2800",
	} {
		path := filepath.Join(t.TempDir(), "mmgen.yaml")
		require.NoError(t, os.WriteFile(path, []byte(pools+text), 0o666))
		cmd := rootCommand()
		cmd.SetArgs([]string{"generate", path})
		assert.Less(t, allocatedBy(func() { require.ErrorContains(t, cmd.Execute(), want) }), uint64(100e6), want)
	}
}

func BenchmarkGenerate(b *testing.B) {
	for _, n := range []int{1, 10} {
		b.Run(fmt.Sprintf("%dx", n), func(b *testing.B) {
			path := paperTimes(b, n)
			b.ReportAllocs()
			for b.Loop() {
				generateAfresh(b, path)
			}
		})
	}
}
