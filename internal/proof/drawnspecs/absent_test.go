package drawnspecs

import (
	"fmt"
	"go/ast"
	"go/types"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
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
		if f.key == "slabs" { // which only a C kernel has
			continue
		}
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
	add("queues", "queues: [{name: rx, depth: 4}]\n", "")
	if heap {
		add("regions", "heap: {regions: [{size: 4K}, {size: 4K}]}\n", "heap: {size: 8K}\n")
		add("task_pools", "task_pools: 2\n", "")
	}
	return text
}

// A pair is two specs that differ in one part.
type pair struct{ part, on, off string }

func pairs(heap bool) []pair {
	parts := []string{"waiting", "raw", "task_pools", "queues", "regions"}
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
		t.Skip("generates dozens of packages")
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
							costs[text] = costOf(t, files)
						}
					}
					on, off := costs[p.on], costs[p.off]
					t.Logf("%d nodes of code, %d bytes of RAM", on.code-off.code, on.ram-off.ram)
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

// A cost is the nodes in the syntax of the manager's functions, and the bytes of its variables.
type cost struct{ code, ram int }

func costOf(t *testing.T, files map[string][]byte) (c cost) {
	t.Helper()
	fset, trees := parseGo(t, files)
	built := builtByGo(t, files, trees)
	pkg, err := (&types.Config{Importer: library}).Check("product", fset, built, nil)
	require.NoError(t, err)
	for _, name := range pkg.Scope().Names() {
		if v, ok := pkg.Scope().Lookup(name).(*types.Var); ok {
			c.ram += int(types.SizesFor("gc", "amd64").Sizeof(v.Type()))
		}
	}
	for _, tree := range built {
		for _, decl := range tree.Decls {
			if function, ok := decl.(*ast.FuncDecl); ok && function.Body != nil {
				c.code += len(slices.Collect(ast.Preorder(function.Body)))
			}
		}
	}
	return c
}
