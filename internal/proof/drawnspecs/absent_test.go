package drawnspecs

import (
	"fmt"
	"path"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mmgen/mmgen/internal/proof/testenv"
)

const lean = "version: 2\npackage: mem\ntests: false\n"

var (
	// stateless features change only what the code does.
	stateless = []string{"wipe", "share_collects", "overlap", "move_shared"}
	// permits each lift a restriction, which takes code to enforce. So off may be the longer.
	permits = []string{"overlap", "move_shared"}
)

// allBut returns a spec with all that its kind of pool allows, but for some features and those that need them.
func allBut(heap bool, off ...string) string {
	has := map[string]bool{"tasks": true, "heap": heap}
	text := lean + "features:\n"
	for _, f := range features {
		has[f.key] = !slices.Contains(off, f.key) && !slices.ContainsFunc(strings.Fields(f.needs), func(need string) bool { return !has[need] })
		text += fmt.Sprintf("  %s: %t\n", f.key, has[f.key])
	}
	add := func(part, with, without string) {
		if slices.Contains(off, part) {
			with = without
		}
		text += with
	}
	add("waiting", "kernel: go\n", "kernel: none\n")
	add("raw", "pools: [{size: 64, count: 16}, {size: 8, count: 4, kind: raw}]\n", "pools: [{size: 64, count: 16}]\n")
	if heap {
		text += "heap: {size: 8K}\n"
		add("task_pools", "task_pools: 2\n", "")
	}
	return text
}

// A pair is two specs that differ in one part.
type pair struct{ part, on, off string }

func pairs(heap bool) []pair {
	parts := []string{"waiting", "raw", "task_pools"}
	for _, f := range features {
		parts = append(parts, f.key)
	}
	var all []pair
	for _, part := range parts {
		// What needs the part is off on both sides, or its savings would pass for the part's.
		var others []string
		for _, f := range features {
			if slices.Contains(strings.Fields(f.needs), part) {
				others = append(others, f.key)
			}
		}
		if p := (pair{part, allBut(heap, others...), allBut(heap, append(others, part)...)}); p.on != p.off {
			all = append(all, p)
		}
	}
	return all
}

func TestOffMeansAbsent(t *testing.T) {
	if testing.Short() {
		t.Skip("compiles generated packages")
	}
	for name, heap := range map[string]bool{"static": false, "heap": true} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			costs := map[string]cost{}
			for _, p := range pairs(heap) {
				t.Run(p.part, func(t *testing.T) {
					for _, text := range []string{p.on, p.off} {
						if _, known := costs[text]; !known {
							l, files := generate(t, text)
							checkNoTraceOfWhatIsOff(t, l, files)
							costs[text] = compiledCost(t, files)
						}
					}
					on, off := costs[p.on], costs[p.off]
					t.Logf("%d bytes of code, %d of RAM", on.code-off.code, on.ram-off.ram)
					if slices.Contains(permits, p.part) {
						assert.NotEqual(t, on.code, off.code, "code")
					} else {
						assert.Less(t, off.code, on.code, "code")
					}
					if slices.Contains(stateless, p.part) {
						assert.Equal(t, on.ram, off.ram, "RAM")
					} else {
						assert.Less(t, off.ram, on.ram, "RAM")
					}
				})
			}
		})
	}
}

// A cost is in bytes. The host's compiler stands in for a board's, which takes far longer.
type cost struct{ code, ram int }

func compiledCost(t *testing.T, files map[string][]byte) (c cost) {
	t.Helper()
	dir := t.TempDir()
	require.NoError(t, testenv.WriteModule(dir, files))
	archive := strings.TrimSpace(goIn(t, dir, nil, "list", "-export", "-gcflags=-dwarf=false -l", "-f={{.Export}}"))
	for line := range strings.Lines(goIn(t, dir, nil, "tool", "nm", "-size", archive)) {
		// A line is an address, a size, a kind and a name.
		if fields := strings.Fields(line); len(fields) >= 4 && strings.HasPrefix(path.Base(fields[3]), "mem.") {
			size, err := strconv.Atoi(fields[1])
			require.NoError(t, err, line)
			switch fields[2] {
			case "T":
				c.code += size
			case "B":
				c.ram += size
			}
		}
	}
	return c
}
