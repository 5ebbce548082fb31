package drawnspecs

import (
	"flag"
	"fmt"
	"runtime/debug"
	"testing"
)

var (
	count     = flag.Int("specs", 0, "how many specs each test draws, in place of its quick set")
	firstSeed = flag.Int("seed", 1, "the seed of the first spec")
)

// Generating makes much garbage and keeps little.
func init() { debug.SetGCPercent(800) }

// each runs test on specs drawn from consecutive seeds. A failure shows the
// spec, and -seed N -specs 1 runs it again.
func (r specRange) each(t *testing.T, quick int, test func(t *testing.T, text string)) {
	t.Helper()
	n := quick
	if testing.Short() {
		n = quick / 4
	}
	if *count != 0 {
		n = *count
	}
	if n == 0 {
		t.Skip("draws no spec in this run; see -specs")
	}
	for seed := *firstSeed; seed < *firstSeed+n; seed++ {
		t.Run(fmt.Sprint("seed=", seed), func(t *testing.T) {
			t.Parallel()
			text := r.draw(seed)
			defer func() {
				if t.Failed() {
					t.Log("\n" + text)
				}
			}()
			test(t, text)
		})
	}
}
