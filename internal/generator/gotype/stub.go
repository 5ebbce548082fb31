package gotype

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"os"
	"path/filepath"
	"strings"

	"github.com/mmgen/mmgen/internal/generator/buildtag"
	"github.com/mmgen/mmgen/internal/generator/disk"
)

// A stub stands for the generated files, which may be missing or may no longer compile.
const stubFile = "mm_stub.go"

// handles are all that the stub declares, since a pool's type may hold them.
var handles = []struct{ name, basic string }{{"Buf", "uint64"}, {"Task", "uint32"}, {"Pool", "uint32"}}

// withoutOutput returns an overlay in which the stub replaces what mmgen wrote in dir.
func withoutOutput(dir string, b buildtag.Build) map[string][]byte {
	overlay := map[string][]byte{}
	entries, _ := os.ReadDir(dir) // it may not exist yet
	for _, entry := range entries {
		if path := filepath.Join(dir, entry.Name()); filepath.Ext(path) == ".go" && disk.Generated(path) {
			overlay[path] = []byte("//go:build ignore\n\npackage ignored\n")
		}
	}
	overlay[filepath.Join(dir, stubFile)] = stub(disk.UserFiles(dir), b)
	return overlay
}

// stub leaves out a handle whose name the user has declared, or the user's type would be measured as the handle.
func stub(userFiles map[string][]byte, b buildtag.Build) []byte {
	name, _ := disk.PackageOf(userFiles, b.Includes)
	text := fmt.Appendf(nil, "package %s\n", cmp.Or(name, "mem"))
	taken := declaredTypes(userFiles, b)
	for _, h := range handles {
		if !taken[h.name] {
			text = fmt.Appendf(text, "type %s %s\n", h.name, h.basic)
		}
	}
	return text
}

func declaredTypes(files map[string][]byte, b buildtag.Build) map[string]bool {
	names := map[string]bool{}
	for name, text := range files {
		if strings.HasSuffix(name, "_test.go") || !b.Includes(filepath.Base(name), text) {
			continue
		}
		tree, _ := parser.ParseFile(token.NewFileSet(), name, text, parser.SkipObjectResolution) // lookup reports a syntax error
		ast.Inspect(tree, func(n ast.Node) bool {
			if spec, ok := n.(*ast.TypeSpec); ok {
				names[spec.Name.Name] = true
			}
			_, isBody := n.(*ast.BlockStmt)
			return !isBody
		})
	}
	return names
}
