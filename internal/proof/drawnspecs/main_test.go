package drawnspecs

import (
	"flag"
	"fmt"
	"testing"
)

var (
	times     = flag.Int("times", 1, "how many times its quick set of specs each test draws")
	firstSeed = flag.Int("seed", 1, "the seed of the first spec")
)

// each runs test on specs drawn from consecutive seeds. A failure shows the
// spec, and -seed N runs it again.
func (r specRange) each(t *testing.T, quick int, test func(t *testing.T, text string)) {
	t.Helper()
	for seed := *firstSeed; seed < *firstSeed+quick**times; seed++ {
		t.Run(fmt.Sprint("seed=", seed), func(t *testing.T) {
			t.Parallel()
			text := r.draw(seed)
			t.Log("\n" + text)
			test(t, text)
		})
	}
}
