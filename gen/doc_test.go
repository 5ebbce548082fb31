package gen

import (
	"go/ast"
	doccomment "go/doc/comment"
	"go/parser"
	"go/token"
	"go/types"
	"testing"

	"github.com/stretchr/testify/require"
)

type importerFunc func(path string) (*types.Package, error)

func (f importerFunc) Import(path string) (*types.Package, error) { return f(path) }

func TestThePackageCommentsExampleCompiles(t *testing.T) {
	for name, text := range map[string]string{
		"raw":          "version: 2\nkernel: none\npools: [{name: dma, size: 1, count: 1, kind: raw}]",
		"guarded raw":  "pools: [{size: 64, count: 2, kind: raw}]\nfeatures: {guards: on}",
		"static":       "version: 2\ntarget: tinygo\nkernel: none\npools: [{size: 64, count: 16}]",
		"static for C": "version: 2\nkernel: c\npools: [{size: 8, count: 2, kind: raw}, {name: rx_frame, size: 64, count: 16}]",
		"heap alone":   "version: 2\nheap: {size: 1K}",
		"version 1":    "target: s3c2800\npools: [{size: 64, count: 16}]",
	} {
		t.Run(name, func(t *testing.T) {
			_, files := manager(t, text)
			fset := token.NewFileSet()
			first, err := parser.ParseFile(fset, "", files[layers[0].file()], parser.PackageClauseOnly|parser.ParseComments)
			require.NoError(t, err)
			var examples []string
			for _, block := range new(doccomment.Parser).Parse(first.Doc.Text()).Content {
				if code, ok := block.(*doccomment.Code); ok {
					examples = append(examples, code.Text)
				}
			}
			require.Len(t, examples, 1)

			program := "package main\nimport \"product\"\nfunc try() error {\n" + examples[0] + "return err\n}"
			tree, err := parser.ParseFile(fset, "main.go", program, 0)
			require.NoError(t, err, program)
			p := typeCheck(t, files)
			config := types.Config{Importer: importerFunc(func(string) (*types.Package, error) { return p.Package, nil })}
			_, err = config.Check("main", fset, []*ast.File{tree}, nil)
			require.NoError(t, err, program)
		})
	}
}
