package gen

import (
	"bytes"
	"go/ast"
	"go/build"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"io"
	"path"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/mmgen/mmgen/internal/generator/layout"
	"github.com/mmgen/mmgen/spec"
)

var standardLibrary = importer.Default()

// A product is a package as the standard compiler sees it.
type product struct {
	*types.Package
	fset  *token.FileSet
	info  *types.Info
	trees []*ast.File
}

func (p product) fileOf(at token.Pos) string { return p.fset.File(at).Name() }

func typeCheck(t *testing.T, files map[string][]byte) product {
	t.Helper()
	context := build.Default
	context.OpenFile = func(name string) (io.ReadCloser, error) {
		return io.NopCloser(bytes.NewReader(files[path.Base(name)])), nil
	}
	p := product{fset: token.NewFileSet(), info: &types.Info{Uses: map[*ast.Ident]types.Object{}}}
	for name, source := range files {
		if match, _ := context.MatchFile(".", name); match {
			tree, err := parser.ParseFile(p.fset, name, source, parser.SkipObjectResolution|parser.ParseComments)
			require.NoError(t, err)
			p.trees = append(p.trees, tree)
		}
	}
	config := types.Config{Importer: standardLibrary, Error: func(err error) { t.Error(err) }}
	p.Package, _ = config.Check("product", p.fset, p.trees, p.info)
	return p
}

// manager returns the Go files of a spec, without its suite.
func manager(t *testing.T, text string) (*layout.Layout, map[string][]byte) {
	t.Helper()
	s, err := spec.Parse("mmgen.yaml", []byte("package: product\n"+text))
	require.NoError(t, err, text)
	l, err := layout.New(s)
	require.NoError(t, err, text)
	files, err := managerFiles(l)
	require.NoError(t, err, text)
	return l, files
}
