package testgen_test

import (
	"flag"
	"fmt"
	"go/ast"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"math/rand/v2"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mmgen/mmgen/gen"
	"github.com/mmgen/mmgen/internal/proof/testenv"
	"github.com/mmgen/mmgen/internal/proof/testenv/generated"
	"github.com/mmgen/mmgen/spec"
)

// usersFile has the names that a user's own tests are likely to have.
const usersFile = `package mem

import ("os"; "testing")

type model struct{}

func TestMain(m *testing.M)    { os.Exit(m.Run()) }
func TestPools(t *testing.T)   { t.Parallel() }
func BenchmarkGet(*testing.B)  {}
func Example()                 {}
func ExampleInit()             {}
func setup()                   {}
`

func TestEachSuitePassesBesideTheUsersOwnTests(t *testing.T) {
	specs, err := filepath.Glob("testdata/*.yaml")
	require.NoError(t, err)
	require.NotEmpty(t, specs)
	for _, path := range specs {
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			out, err := runSuite(t, path, func(files map[string][]byte) {
				files["mem_test.go"] = []byte(usersFile)
			}, "-v", "-bench=Generated", "-benchtime=10x")
			require.NoError(t, err, out)
			for _, ran := range []string{"--- PASS: TestGenerated/", "--- PASS: Example_generated", "BenchmarkGenerated/"} {
				assert.Contains(t, out, ran)
			}
			assert.NotContains(t, out, "SKIP")
		})
	}
}

func TestSuitePassesUnderTheRaceDetector(t *testing.T) {
	t.Parallel()
	out, err := runSuite(t, "testdata/everything.yaml", func(map[string][]byte) {}, "-race")
	require.NoError(t, err, out)
}

func TestAFailureGivesItsSeedAndAShortSequence(t *testing.T) {
	t.Parallel()
	out, err := runSuite(t, "testdata/defaults.yaml", func(files map[string][]byte) {
		// Size is now wrong for one pool.
		for name, text := range files {
			files[name] = []byte(strings.Replace(string(text), "func (t Task) Size(", "func (t Task) soundSize(", 1))
		}
		files["fault.go"] = []byte("package mem\nfunc (t Task) Size(b Buf) (int, error) { n, err := t.soundSize(b); return n &^ 256, err }\n")
	}, "-run=TestGenerated/model")
	require.Error(t, err, out)
	assert.Regexp(t, `seed \d+: Size: got \d+, want \d+`, out)
	assert.Regexp(t, `shortened to [2-5] calls`, out)
	assert.Regexp(t, `task 0x\w+: Size 0x`, out)
}

func runSuite(t *testing.T, specPath string, change func(map[string][]byte), args ...string) (string, error) {
	t.Helper()
	files, err := generated.Files(specPath)
	require.NoError(t, err)
	change(files)
	dir := t.TempDir()
	require.NoError(t, testenv.WriteModule(dir, files))
	out, err := testenv.Go(dir, append([]string{"test", "-short"}, args...)...).CombinedOutput()
	return string(out), err
}

var mixes = flag.Int("mixes", 40, "how many mixes of features to compile")

// drawSpec returns a spec of either version, with any mix of layers.
func drawSpec(random *rand.Rand) string {
	pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	on := func() bool { return random.IntN(2) == 0 }
	kernel := pick("go", "none")
	text := fmt.Sprintf("kernel: %s\ntasks: %s\n", kernel, pick("1", "65000"))
	features := []string{"garbage_free", "sharing", "stats", "guards", "trace", "quotas", "wipe"}
	if random.IntN(3) == 0 {
		text += "version: 2\n" + pick("pools: [{size: 8, count: 1}]", "pools: [{size: 16, count: 700}]",
			"pools: [{size: 3, count: 2}, {size: 24, count: 5}, {size: 9, count: 2, kind: raw}]", "pools: [{size: 3, count: 200}, {size: 24, count: 5}]")
	} else {
		order := "relaxed"
		if kernel == "go" && on() {
			order = "strict"
		}
		features = append(features, "compaction", "overlap", "share_collects")
		text += strings.ReplaceAll(pick(
			"pools: [{size: 64, count: 5, kind: raw}]",
			"pools: [{size: 8, count: 1, reserve: 1}]",
			"pools: [{size: 16, count: 70000}, {size: 3, count: 2, kind: raw}]\nheap: {blocks: 0, ORDER}",
			"pools: [{size: 24, count: 9}]\nheap: {size: 1023M, policy: first-fit, ORDER}\ntask_pools: 2",
			"pools: [{size: 24, count: 9, align: 32, kind: fixed}]\nheap: {size: 1K, ORDER}",
			"heap: {size: 8, blocks: 1, ORDER}",
			"heap: {size: 1K, blocks: 0, ORDER}\ntask_pools: 1",
		), "ORDER", "order: "+order)
	}
	text += "\nfeatures:\n"
	for _, feature := range features {
		text += fmt.Sprintf("  %s: %t\n", feature, on())
	}
	if strings.Contains(text, "compaction: true") && strings.Contains(text, "sharing: true") {
		text += fmt.Sprintf("  move_shared: %t\n", on())
	}
	return text
}

func TestEveryMixOfFeaturesCompilesAndKeepsToItsNames(t *testing.T) {
	random := rand.New(rand.NewPCG(2800, 1))
	config := types.Config{Importer: importer.Default(), Sizes: types.SizesFor("gc", "arm")}
	for range *mixes {
		text := "package: product\n" + drawSpec(random)
		s, err := spec.Parse("mmgen.yaml", []byte(text))
		require.NoError(t, err, text)
		files, err := gen.Files(s)
		require.NoError(t, err, text)

		fset := token.NewFileSet()
		var trees []*ast.File
		for name, source := range files {
			tree, err := parser.ParseFile(fset, name, source, 0)
			require.NoError(t, err, text)
			trees = append(trees, tree)
			for _, imported := range tree.Imports {
				assert.NotContains(t, imported.Path.Value, ".", "%s imports more than the standard library", name)
			}
		}
		config.Error = func(err error) { t.Errorf("%v\n%s", err, text) }
		pkg, _ := config.Check("product", fset, trees, nil)
		for _, name := range pkg.Scope().Names() {
			if strings.HasPrefix(fset.File(pkg.Scope().Lookup(name).Pos()).Name(), "mm_suite_") {
				assert.Regexp(t, `^(suite|(Test|Benchmark|Fuzz)Generated|Example_generated)`, name)
			}
		}
	}
}
