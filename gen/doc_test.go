package gen

import (
	"go/ast"
	doccomment "go/doc/comment"
	"go/parser"
	"go/token"
	"go/types"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

type importerFunc func(path string) (*types.Package, error)

func (f importerFunc) Import(path string) (*types.Package, error) { return f(path) }

func packageComment(t *testing.T, files map[string][]byte) string {
	t.Helper()
	first, err := parser.ParseFile(token.NewFileSet(), "", files[layers[0].file()], parser.PackageClauseOnly|parser.ParseComments)
	require.NoError(t, err)
	return first.Doc.Text()
}

func TestThePackageCommentDefinesOnlyTheTermsInUse(t *testing.T) {
	all := []string{"section", "raw pool", "quick path", "handle", "pin", "seam", "garbage", "sleeper", "server", "block", "gap", "place", "chunk", "move", "slab", "canary"}
	for text, want := range map[string]string{
		"kernel: none\npools: [{size: 8, count: 1, kind: raw}]":                          "section,raw pool",
		"kernel: none\npools: [{size: 8, count: 1}]\nfeatures: {garbage_free: off}":      "section,quick path,handle,pin,seam",
		"pools: [{size: 8, count: 1}]\nfeatures: {guards: on}":                           "section,quick path,handle,pin,seam,garbage,sleeper,server,canary",
		"kernel: none\nheap: {size: 1K}\nfeatures: {compaction: off, garbage_free: off}": "section,quick path,handle,pin,seam,block,gap,place",
		"kernel: c\nheap: {size: 4K}\npools: [{size: 8, count: 1}]":                      "section,quick path,handle,pin,seam,garbage,sleeper,server,block,gap,place,chunk,move,slab",
	} {
		_, files := manager(t, "version: 2\n"+text)
		comment := packageComment(t, files)
		assert.Contains(t, comment, "# The locking rule", text)
		defined := slices.DeleteFunc(slices.Clone(all), func(term string) bool {
			return !regexp.MustCompile(`(?i)(\b(a|the) |- )` + term + ` (is|says|copies|hands out) `).MatchString(comment)
		})
		assert.Equal(t, want, strings.Join(defined, ","), text)
	}
}

func TestEachGeneratedFileOpensWithItsIdea(t *testing.T) {
	seen := map[string]bool{layers[0].file(): true} // It opens with the package comment.
	for _, text := range []string{
		"target: tinygo\nheap: {size: 4K}\npools: [{size: 8, count: 1, kind: raw}]\nqueues: [{name: a, depth: 1}]\nfeatures: {sharing: on, trace: on}",
		"kernel: c\nheap: {size: 4K}\nfeatures: {stats: on}",
	} {
		_, files := manager(t, "version: 2\n"+text)
		for name, source := range files {
			head, _, _ := strings.Cut(string(source), "\npackage ")
			assert.NotContains(t, head, "{has", name)
			if name != layers[0].file() {
				assert.Regexp(t, `\n// This (layer|file) `, head, name)
				assert.Regexp(t, `invariants|these rules`, head, name)
			}
			seen[name] = true
		}
	}
	assert.Len(t, seen, len(layers)-1, "every layer but that of types, which needs Go source to read")
}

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
			var examples []string
			for _, block := range new(doccomment.Parser).Parse(packageComment(t, files)).Content {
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
