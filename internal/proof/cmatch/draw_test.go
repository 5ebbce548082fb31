package cmatch

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// drawSpec returns a valid spec, with memory so small that the calls often run out of it.
func drawSpec(r *rand.Rand) string {
	for {
		text := drawKeys(r)
		if _, err := lay(text); err == nil {
			return text
		}
	}
}

func drawKeys(r *rand.Rand) string {
	one := func(choices ...string) string { return choices[r.IntN(len(choices))] }
	hasHeap := r.IntN(3) != 0
	keys := []string{
		"target: " + one("host", "tinygo", "s3c2800"), "tasks: " + one("2", "3", "6", "40", "300"),
		"bitmap_word: " + one("8", "16", "32", "32", "64"), one("", "", "queues: [{name: a, depth: 2}, {name: b, depth: 1}]"),
	}
	var pools []string
	for i := range r.IntN(4) {
		extra := one("", "", ", align: 32")
		if hasHeap {
			extra += one("", ", reserve: 1", ", initial: 0", ", kind: fixed")
		}
		pools = append(pools, fmt.Sprintf("{name: p%d, size: %s, count: %s%s}", i, one("1", "12", "40", "300"), one("1", "3", "9", "70"), extra))
	}
	if r.IntN(3) == 0 {
		pools = append(pools, fmt.Sprintf("{name: raw, size: %d, count: 3, kind: raw}", rawSize))
	}
	keys = append(keys, "pools: ["+strings.Join(pools, ", ")+"]")
	features := []string{"garbage_free", "sharing", "stats", "guards", "trace", "quotas", "wipe"}
	if hasHeap {
		features = append(features, "compaction", "slabs", "overlap", "move_shared")
		keys = append(keys, one("", "task_pools: 2"), fmt.Sprintf("heap: {%s, policy: %s%s}",
			one("size: 2KiB", "size: 4KiB", "size: 40KiB", "regions: [{size: 2KiB}, {size: 3KiB}]"), one("first-fit", "tlsf"), one("", ", order: strict")))
	}
	var chosen []string
	for _, feature := range features {
		if choice := one("", "true", "false"); choice != "" {
			chosen = append(chosen, feature+": "+choice)
		}
	}
	return strings.Join(append(keys, "features: {"+strings.Join(chosen, ", ")+"}\n"), "\n")
}
