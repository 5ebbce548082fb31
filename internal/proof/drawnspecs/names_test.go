package drawnspecs

import (
	"fmt"
	"go/ast"
	"path"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/mmgen/mmgen/spec"
)

const everythingOn = `
package: mem
target: s3c2800
kernel: %s
task_pools: 1
heap: {regions: [{size: 1K}, {size: 1K}]}
queues: [{name: q, depth: 1}]
features: {guards: on, trace: on, quotas: on, wipe: on}
pools:
  - {name: %s, size: 64, count: 4, kind: %s}
  - {name: %s, size: 32, count: 4, kind: %s}
`

// TestNoNameCanCollide learns from the output itself which names are made of a
// pool's. Each pool name that would make one of the other names must be refused.
func TestNoNameCanCollide(t *testing.T) {
	const managed, raw = "zqm", "zqr"
	kinds := map[string]string{managed: "movable", raw: "raw"}
	marker := regexp.MustCompile(`(?i)` + managed + "|" + raw)
	for _, kernel := range []string{"go", "c"} {
		_, files := generate(t, fmt.Sprintf(everythingOn, kernel, managed, "movable", raw, "raw"))
		made := 0
		for _, names := range globalNames(t, files) {
			for form := range names {
				at := marker.FindStringIndex(form)
				if at == nil {
					continue
				}
				made++
				prefix, written, suffix := form[:at[0]], form[at[0]:at[1]], form[at[1]:]
				for name := range names {
					pool, hasPrefix := strings.CutPrefix(name, prefix)
					pool, hasSuffix := strings.CutSuffix(pool, suffix)
					if !hasPrefix || !hasSuffix || pool == "" || kinds[strings.ToLower(pool)] != "" || !sameCase(written, pool) {
						continue
					}
					rival := managed
					if strings.Contains(strings.ToLower(pool), raw) {
						rival = raw
					}
					text := fmt.Sprintf(everythingOn, kernel, pool, kinds[strings.ToLower(written)], rival, kinds[rival])
					_, err := spec.Parse("mmgen.yaml", []byte(text))
					require.Error(t, err, "a pool named %s gives %s, after the pattern of %s", pool, name, form)
				}
			}
		}
		require.Greater(t, made, 3)
	}
}

// sameCase reports whether the conversion that gave sample (zqm, Zqm or ZQM) could give name.
func sameCase(sample, name string) bool {
	switch sample {
	case strings.ToLower(sample):
		return name == strings.ToLower(name)
	case strings.ToUpper(sample):
		return name == strings.ToUpper(name)
	}
	return name[:1] == strings.ToUpper(name[:1]) && !strings.Contains(name, "_")
}

var (
	comments = regexp.MustCompile(`(?s:/\*.*?\*/)|//.*`)
	notCode  = regexp.MustCompile(comments.String() + `|"(\\.|[^"\\\n])*"`)
	words    = regexp.MustCompile(`[A-Za-z_.][\w.]*`)
)

// globalNames returns the names of each name space: a Go package, or a kind of file.
func globalNames(t *testing.T, files map[string][]byte) map[string]map[string]bool {
	t.Helper()
	spaces := map[string]map[string]bool{}
	add := func(space, name string) {
		if spaces[space] == nil {
			spaces[space] = map[string]bool{}
		}
		spaces[space][name] = true
	}
	_, trees := parseGo(t, files)
	for file, source := range files {
		tree := trees[file]
		if tree == nil {
			for _, word := range words.FindAll(notCode.ReplaceAll(source, nil), -1) {
				add(path.Ext(file), string(word))
			}
			continue
		}
		ast.Inspect(tree, func(n ast.Node) bool {
			switch n := n.(type) {
			case *ast.FuncDecl:
				if n.Recv == nil {
					add(tree.Name.Name, n.Name.Name)
				}
				return false
			case *ast.TypeSpec:
				add(tree.Name.Name, n.Name.Name)
			case *ast.ValueSpec:
				for _, id := range n.Names {
					add(tree.Name.Name, id.Name)
				}
			}
			return true
		})
	}
	return spaces
}
