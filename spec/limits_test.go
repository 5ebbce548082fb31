package spec

import (
	"fmt"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func repeat(n int, format string) string {
	var text strings.Builder
	for i := range n {
		fmt.Fprintf(&text, format, i+1, i)
	}
	return text.String()
}

// oversized are the costliest inputs that we know, and the limit that stops each.
var oversized = []struct{ name, text, want string }{
	{"file", strings.Repeat("#", 10<<20), "larger than 256KiB"},
	{"brackets", strings.Repeat("[", maxFileBytes), "exceeded max depth"},
	{"nesting", strings.Repeat("[", 9000) + strings.Repeat("]", 9000), "more than 16 levels"},
	{"alias in itself", "pools: &a [*a]", "alias contains itself"},
	{"merge of itself", "heap: &a {<<: *a}", "alias contains itself"},
	{"laughs", "x-0: &a0 ha\n" + repeat(9, "x-%[1]d: &a%[1]d ["+strings.Repeat("*a%[2]d,", 20)+"]\n"), "more than 100000 values"},
	{"long alias", "x-a: &a " + strings.Repeat("a", 100<<10) + "\n" + strings.Repeat("*a : 1\n", 20_000), "more than 100000 values"},
	{"values", "[" + strings.Repeat("a,", maxFileBytes/2-1) + "]", "more than 100000 values"},
	{"unknown keys", repeat(20_000, "k%[1]d: 1\n"), "19901 more errors"},
	{"syntax at the end", strings.Repeat("-\n", maxFileBytes/2-1) + "]", "not valid YAML"},
	{"comments", strings.Repeat("#\n\n", maxFileBytes/3), "empty"},
	{"documents", strings.Repeat("---\n", maxFileBytes/4), "empty"},
	{"pools", "pools:\n" + repeat(257, "- {size: %[1]d, count: 1}\n"), "has 257 pools; the limit is 256"},
	{"digits", "tasks: " + strings.Repeat("9", 200_000), "write a whole number"},
	{"description", "description: " + strings.Repeat("a", 1001), "the limit is 1000"},
	{"binary", "\x7fELF\x02\x01\x01\x00", "control character U+007F"},
}

func TestRefusalIsCheap(t *testing.T) {
	for _, c := range oversized {
		t.Run(c.name, func(t *testing.T) {
			var before, after runtime.MemStats
			runtime.ReadMemStats(&before)
			_, err := Parse("s.yaml", []byte(c.text))
			runtime.ReadMemStats(&after)
			require.ErrorContains(t, err, c.want)
			assert.Less(t, after.TotalAlloc-before.TotalAlloc, uint64(100e6), "bytes allocated")
			assert.Less(t, len(err.Error()), 32<<10)
		})
	}
}

func BenchmarkRefusal(b *testing.B) {
	for _, c := range oversized {
		b.Run(c.name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				_, err := Parse("s.yaml", []byte(c.text))
				require.Error(b, err)
			}
		})
	}
}

func TestTheLimitsThemselvesAreAllowed(t *testing.T) {
	assert.Len(t, parse(t, "pools:\n"+repeat(256, "- {size: %[1]d, count: 1}\n")).Pools, 256)
	s := parse(t, "tasks: 65000\nheap: {blocks: 0}\npools: [{size: 256, count: 0x400000}]")
	assert.Equal(t, 1<<30, s.Pools[0].Size*s.Pools[0].Count)
}
