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
)

func TestSourceIsClean(t *testing.T) {
	everySpec.each(t, 9, func(t *testing.T, text string) {
		l, files := generate(t, text)
		_, again := generate(t, text)
		assert.True(t, maps.EqualFunc(files, again, bytes.Equal), "two runs differ")

		fset, trees := parseGo(t, files)
		for name, tree := range trees {
			formatted, err := format.Source(files[name])
			require.NoError(t, err)
			assert.True(t, bytes.Equal(formatted, files[name]), "%s is not as gofmt would have it", name)
			assert.True(t, ast.IsGenerated(tree), name)
			for _, imp := range tree.Imports {
				first, _, _ := strings.Cut(imp.Path.Value, "/")
				assert.NotContains(t, first, ".", "%s imports more than the standard library", name)
			}
		}
		checkNothingUnused(t, fset, files, trees)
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

// checkNothingUnused type-checks the package as the standard compiler sees it,
// with its tests, and looks for unexported names that nothing refers to.
func checkNothingUnused(t *testing.T, fset *token.FileSet, files map[string][]byte, trees map[string]*ast.File) {
	t.Helper()
	context := build.Default
	context.OpenFile = func(name string) (io.ReadCloser, error) { return io.NopCloser(bytes.NewReader(files[name])), nil }
	var built []*ast.File
	// Names that may be used where the type checker does not look: in TinyGo's files, or through an interface.
	excused := map[string]bool{"_": true, "init": true}
	for _, name := range slices.Sorted(maps.Keys(trees)) {
		tree := trees[name]
		match, err := context.MatchFile(".", name)
		require.NoError(t, err)
		match = match && path.Dir(name) == "." && !strings.HasSuffix(tree.Name.Name, "_test")
		if match {
			built = append(built, tree)
		}
		for n := range ast.Preorder(tree) {
			if id, ok := n.(*ast.Ident); ok && !match {
				excused[id.Name] = true
			} else if i, ok := n.(*ast.InterfaceType); ok {
				for _, method := range i.Methods.List {
					for _, id := range method.Names {
						excused[id.Name] = true
					}
				}
			}
		}
	}
	info := &types.Info{Defs: map[*ast.Ident]types.Object{}, Uses: map[*ast.Ident]types.Object{}}
	pkg, err := (&types.Config{Importer: library}).Check("product", fset, built, info)
	require.NoError(t, err)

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
		if member := object.Parent() == nil; object.Parent() == pkg.Scope() || member && isManager(file) {
			unused = append(unused, file+" "+id.Name)
		}
	}
	slices.Sort(unused)
	assert.Empty(t, unused, "declared and not used")
}

func isManager(name string) bool {
	return !strings.HasPrefix(name, "mm_selftest_") && !strings.HasSuffix(name, "_test.go")
}
