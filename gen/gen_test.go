package gen

import (
	"fmt"
	"go/ast"
	"go/build"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"io"
	"math/rand/v2"
	"path"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mmgen/mmgen/internal/generator/layout"
	"github.com/mmgen/mmgen/spec"
)

var standardLibrary = importer.Default()

// compile type-checks the manager of a spec as the standard compiler sees it.
func compile(t *testing.T, text string) (*layout.Layout, *types.Package) {
	t.Helper()
	s, err := spec.Parse("mmgen.yaml", []byte("package: product\n"+text))
	require.NoError(t, err, text)
	l, err := layout.New(s)
	require.NoError(t, err, text)
	files, err := managerFiles(l)
	require.NoError(t, err, text)

	context := build.Default
	context.OpenFile = func(name string) (io.ReadCloser, error) {
		return io.NopCloser(strings.NewReader(string(files[path.Base(name)]))), nil
	}
	fset := token.NewFileSet()
	var trees []*ast.File
	for name, source := range files {
		assert.NotContains(t, string(source), "mmgen:", name)
		if match, _ := context.MatchFile(".", name); match {
			tree, err := parser.ParseFile(fset, name, source, 0)
			require.NoError(t, err, text)
			trees = append(trees, tree)
		}
	}
	config := types.Config{Importer: standardLibrary, Error: func(err error) { t.Error(err) }}
	pkg, err := config.Check("product", fset, trees, nil)
	assert.NoError(t, err, text)
	return l, pkg
}

func TestMixesOfFeaturesCompileToThePlannedSize(t *testing.T) {
	random := rand.New(rand.NewPCG(2800, 0))
	pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	for range 40 {
		text := fmt.Sprintf("target: %s\nkernel: %s\nbitmap_word: %s\ntasks: %s\n%s\npools: [%s]\nfeatures:\n",
			pick("host", "tinygo", "s3c2800"), pick("go", "none"), pick("8", "16", "32", "64"), pick("1", "16", "253", "2000"),
			pick("", "heap: {size: 1M, policy: first-fit}", "heap: {size: 60K, blocks: 0}\ntask_pools: 2"),
			pick("{size: 64, count: 5, kind: raw}", "{size: 24, count: 255}", "{size: 8, count: 700, kind: fixed, align: 32}, {size: 3, count: 255, kind: raw}"))
		for _, feature := range []string{"compaction", "garbage_free", "sharing", "stats", "overlap", "guards", "trace", "quotas"} {
			text += fmt.Sprintf("  %s: %s\n", feature, pick("true", "false"))
		}
		if strings.Contains(text, "compaction: true") && strings.Contains(text, "sharing: true") {
			text += "  move_shared: " + pick("true", "false")
		}
		l, pkg := compile(t, text)
		planned := 0
		for _, table := range l.Tables {
			planned += table.Bytes
		}
		for _, v := range l.Variables {
			planned -= (int(types.SizesFor("gc", "amd64").Sizeof(pkg.Scope().Lookup(v.Name).Type())) + 7) &^ 7
		}
		assert.Zero(t, planned, text)
	}
}

func TestAFeatureThatIsOffIsAbsent(t *testing.T) {
	const pools = "pools: [{size: 64, count: 32}]\n"
	all, with := compile(t, pools)
	for feature, names := range map[string][]string{
		"garbage_free": {"Collect"},
		"compaction":   {"move", "copyPiece"},
		"sharing":      {"hold", "holdIndex"},
		"stats":        {"HeapStats", "PoolStats", "totals"},
	} {
		less, without := compile(t, pools+"features: {"+feature+": false}")
		for _, name := range names {
			assert.NotNil(t, with.Scope().Lookup(name), name)
			assert.Nil(t, without.Scope().Lookup(name), name)
		}
		if feature != "garbage_free" { // which has no state of its own
			assert.Less(t, less.RAM, all.RAM, feature)
		}
	}
}

func TestRawPoolsAloneHaveNoHeap(t *testing.T) {
	l, pkg := compile(t, "pools: [{name: dma, size: 64, count: 7, kind: raw}]")
	assert.Equal(t, 7*64+16, l.RAM)
	assert.NotNil(t, pkg.Scope().Lookup("GetDma"))
	assert.Nil(t, pkg.Scope().Lookup("Task"))
	assert.Nil(t, pkg.Scope().Lookup("arena"))
}
