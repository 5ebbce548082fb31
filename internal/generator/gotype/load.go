// Package gotype reads the Go types that pools hold, and spells them for the emitters.
package gotype

import (
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/tools/go/packages"

	"github.com/mmgen/mmgen/internal/generator/buildtag"
	"github.com/mmgen/mmgen/internal/generator/disk"
)

// A source is the package that is to be generated, and those that its spec names, in one build.
type source struct {
	dir    string
	own    *packages.Package
	byPath map[string]*packages.Package // with all that they import
}

func load(dir string, names []string, b buildtag.Build, with settings) (*source, error) {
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
		Dir:        existing,
		Env:        slices.Concat(os.Environ(), with.env, []string{"PWD=" + existing}),
		BuildFlags: with.flags,
		Overlay:    withoutOutput(abs, b),
		ParseFile:  parseDeclarations,
	}, patterns...)
	if err != nil {
		return nil, errors.New(oneLine(err.Error()))
	}
	s := &source{dir: dir, byPath: map[string]*packages.Package{}}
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
