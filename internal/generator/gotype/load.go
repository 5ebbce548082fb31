// Package gotype reads the Go types that pools hold, and spells them for the emitters.
package gotype

import (
	"cmp"
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"os"
	"path/filepath"
	"strings"

	"golang.org/x/tools/go/packages"

	"github.com/mmgen/mmgen/internal/generator/disk"
)

// stub stands for the generated files, which may be missing or may no longer compile.
// It has the handles, since a pool's type may hold them.
const (
	stubFile = "mm_stub.go"
	stub     = "package %s\n\ntype (\n\tBuf uint64\n\tTask uint32\n\tPool uint32\n)\n"
)

// Source is the package that is to be generated, and those that its spec names.
type Source struct {
	dir    string
	own    *packages.Package
	byPath map[string]*packages.Package // with all that they import
}

// Load reads the package in dir, which need not exist yet, and the packages of
// some types. Their errors count only where they touch a type that is looked up.
func Load(dir string, names []string) (*Source, error) {
	abs, err := filepath.Abs(dir)
	if err != nil {
		return nil, err
	}
	existing := abs
	for !disk.Exists(existing) && existing != filepath.Dir(existing) {
		existing = filepath.Dir(existing)
	}
	patterns := []string{abs}
	for _, name := range names {
		if path, _ := split(name); path != "" {
			patterns = append(patterns, path)
		}
	}
	roots, err := packages.Load(&packages.Config{
		Mode: packages.NeedName | packages.NeedFiles | packages.NeedImports | packages.NeedDeps |
			packages.NeedTypes | packages.NeedSyntax | packages.NeedModule,
		Dir:       existing,
		Env:       append(os.Environ(), "CGO_ENABLED=0", "PWD="+existing),
		Overlay:   withoutOutput(abs),
		ParseFile: parseDeclarations,
	}, patterns...)
	if err != nil {
		return nil, errors.New(oneLine(err.Error()))
	}
	s := &Source{dir: dir, byPath: map[string]*packages.Package{}}
	for p := range packages.Postorder(roots) {
		if s.byPath[p.PkgPath] = p; p.Dir == abs && p.Module != nil {
			s.own = p
		}
	}
	if s.own == nil {
		return nil, fmt.Errorf("%s has no import path; it needs a module ('go mod init'), and folders with plain ASCII names", dir)
	}
	return s, nil
}

// withoutOutput returns an overlay in which the stub replaces what mmgen wrote in dir.
func withoutOutput(dir string) map[string][]byte {
	overlay := map[string][]byte{}
	entries, _ := os.ReadDir(dir) // it may not exist yet
	for _, entry := range entries {
		if path := filepath.Join(dir, entry.Name()); filepath.Ext(path) == ".go" && disk.Generated(path) {
			overlay[path] = []byte("//go:build ignore\n\npackage ignored\n")
		}
	}
	name, _ := disk.UserPackage(dir)
	overlay[filepath.Join(dir, stubFile)] = fmt.Appendf(nil, stub, cmp.Or(name, "mem"))
	return overlay
}

// parseDeclarations drops the bodies of functions, which take most of the time to check.
func parseDeclarations(files *token.FileSet, name string, text []byte) (*ast.File, error) {
	file, err := parser.ParseFile(files, name, text, parser.SkipObjectResolution)
	if file != nil {
		for _, decl := range file.Decls {
			if f, ok := decl.(*ast.FuncDecl); ok && f.Body != nil {
				f.Body.List = nil
			}
		}
	}
	return file, err
}

// split parts import/path.Type. The path is empty for a type of the generated package.
func split(name string) (path, ident string) {
	dot := strings.LastIndexByte(name, '.')
	return name[:max(dot, 0)], name[dot+1:]
}

func oneLine(text string) string { return strings.Join(strings.Fields(text), " ") }
