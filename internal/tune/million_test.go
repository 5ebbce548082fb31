package tune_test

import (
	"bufio"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/mmgen/mmgen/internal/replay"
)

// BenchmarkMillionEvents tunes a load that is hard on the search: up to 100,000
// buffers of thousands of sizes, freed at random, with a popular size that drifts.
func BenchmarkMillionEvents(b *testing.B) {
	const events, slots = 1_000_000, 200_000
	f, err := os.Create(filepath.Join(b.TempDir(), "million.csv"))
	require.NoError(b, err)
	out, random, live := bufio.NewWriter(f), rand.New(rand.NewPCG(2800, 0)), make([]bool, slots)
	for i := range events {
		slot := random.IntN(slots)
		if live[slot] = !live[slot]; live[slot] {
			fmt.Fprintf(out, "alloc,%d,%d\n", slot, 1+int(random.ExpFloat64()*float64(int(32)<<(i/50_000%6))))
		} else {
			fmt.Fprintf(out, "free,%d\n", slot)
		}
	}
	require.NoError(b, out.Flush())
	require.NoError(b, f.Close())
	for _, assume := range []replay.Assumption{replay.Movable, replay.Fixed} {
		b.Run(string(assume), func(b *testing.B) {
			for b.Loop() {
				tuned := tuneFiles(b, assume, f.Name())
				b.ReportMetric(float64(tuned.Layout.RAM)/float64(tuned.Load.PeakBytes), "tuned/peak")
			}
		})
	}
}
