package drawnspecs

import (
	"bytes"
	"go/ast"
	"go/build"
	"go/format"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"io"
	"maps"
	"path"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mmgen/mmgen/templates"
)

func TestSourceIsClean(t *testing.T) {
	specs := everySpec
	specs.languages = []string{"go"}
	specs.each(t, 12, func(t *testing.T, text string) {
		l, files := generate(t, text)
		_, again := generate(t, text)
		assert.True(t, maps.EqualFunc(files, again, bytes.Equal), "two runs differ")

		fset, trees := parseGo(t, files)
		for name, tree := range trees {
			formatted, err := format.Source(files[name])
			require.NoError(t, err)
			assert.True(t, bytes.Equal(formatted, files[name]), "%s is not as gofmt would have it", name)
			assert.True(t, name == sampleFile || ast.IsGenerated(tree), name)
			for _, imp := range tree.Imports {
				first, _, _ := strings.Cut(imp.Path.Value, "/")
				assert.NotContains(t, first, ".", "%s imports more than the standard library", name)
			}
		}
		checkNames(t, fset, files, trees)
		checkNoTraceOfWhatIsOff(t, l, files)
	})
}

func parseGo(t *testing.T, files map[string][]byte) (*token.FileSet, map[string]*ast.File) {
	t.Helper()
	fset, trees := token.NewFileSet(), map[string]*ast.File{}
	for name, source := range files {
		if path.Ext(name) == ".go" {
			tree, err := parser.ParseFile(fset, name, source, parser.ParseComments|parser.SkipObjectResolution)
			require.NoError(t, err)
			trees[name] = tree
		}
	}
	return fset, trees
}

// standardLibrary is an importer that parallel tests can share.
type standardLibrary struct {
	sync.Mutex
	from types.Importer
}

func (s *standardLibrary) Import(path string) (*types.Package, error) {
	s.Lock()
	defer s.Unlock()
	return s.from.Import(path)
}

var library = &standardLibrary{from: importer.Default()}

// builtByGo returns the files of the package that the standard compiler sees, its tests included.
func builtByGo(t *testing.T, files map[string][]byte, trees map[string]*ast.File) (built []*ast.File) {
	t.Helper()
	context := build.Default
	context.OpenFile = func(name string) (io.ReadCloser, error) { return io.NopCloser(bytes.NewReader(files[name])), nil }
	for _, name := range slices.Sorted(maps.Keys(trees)) {
		match, err := context.MatchFile(".", name)
		require.NoError(t, err)
		if match && path.Dir(name) == "." {
			built = append(built, trees[name])
		}
	}
	return built
}

// usedUnseen returns the names that may be used where the type checker does not look: in TinyGo's files, or through an interface.
func usedUnseen(trees map[string]*ast.File, built []*ast.File) map[string]bool {
	names := map[string]bool{"_": true, "init": true}
	for _, tree := range trees {
		seen := slices.Contains(built, tree)
		for n := range ast.Preorder(tree) {
			if id, ok := n.(*ast.Ident); ok && !seen {
				names[id.Name] = true
			} else if i, ok := n.(*ast.InterfaceType); ok {
				for _, method := range i.Methods.List {
					for _, id := range method.Names {
						names[id.Name] = true
					}
				}
			}
		}
	}
	return names
}

// usedByPointerCalls returns the names that C's calls for plain pointers use. Only the C source has those
// calls. The Go package keeps what lies under them, which replay and the scenes call in their place.
func usedByPointerCalls(t *testing.T) map[string]bool {
	t.Helper()
	all := templates.Manager()
	_, trees := parseGo(t, map[string][]byte{"c_pointer.go": all["c_pointer.go"], "c_paper.go": all["c_paper.go"], "c_monitor.go": all["c_monitor.go"]})
	return usedUnseen(trees, nil)
}

// checkNames type-checks the package as 32-bit code. Every unexported name must be in use, and the suite must keep clear of the user's names.
func checkNames(t *testing.T, fset *token.FileSet, files map[string][]byte, trees map[string]*ast.File) {
	t.Helper()
	built := builtByGo(t, files, trees)
	excused := usedUnseen(trees, built)
	calledFromC := usedByPointerCalls(t)
	info := &types.Info{Defs: map[*ast.Ident]types.Object{}, Uses: map[*ast.Ident]types.Object{}}
	pkg, err := (&types.Config{Importer: library, Sizes: types.SizesFor("gc", "arm")}).Check("product", fset, built, info)
	require.NoError(t, err)
	for _, name := range pkg.Scope().Names() {
		if !isManager(fset.File(pkg.Scope().Lookup(name).Pos()).Name()) {
			assert.Regexp(t, `^(suite|(Test|Benchmark|Fuzz)Generated|Example_generated|SelfTest$)`, name)
		}
	}

	used := map[token.Pos]bool{}
	for _, object := range info.Uses {
		used[object.Pos()] = true
	}
	var unused []string
	for id, object := range info.Defs {
		if object == nil || object.Exported() || used[object.Pos()] || excused[id.Name] {
			continue
		}
		if v, ok := object.(*types.Var); ok && v.Embedded() {
			continue
		}
		// The suite's tables have the same columns for every spec.
		file := fset.Position(id.Pos()).Filename
		if strings.HasSuffix(file, "_pointers.go") && calledFromC[id.Name] {
			continue
		}
		if member := object.Parent() == nil; object.Parent() == pkg.Scope() || member && isManager(file) {
			unused = append(unused, file+" "+id.Name)
		}
	}
	slices.Sort(unused)
	assert.Empty(t, unused, "declared and not used")
}

func isManager(name string) bool {
	return !strings.Contains(name, "_selftest_") && !strings.HasSuffix(name, "_test.go")
}
