package gen

import (
	"go/ast"
	"go/parser"
	"go/token"
	"maps"
	"path"
	"regexp"
	"slices"
	"strconv"
)

// A declaration is a name that a Go file claims.
type declaration struct {
	name     string
	owner    string // the type of a method or a field; empty for a name of the package
	field    bool
	imported bool // an import, which may be repeated in other files
	at       token.Position
}

// A goFile is a parsed file of the package, generated or the user's.
type goFile struct {
	path         string
	text         []byte
	fset         *token.FileSet
	tree         *ast.File
	declarations []declaration
}

// parseAll reads as much of each file as it can. The compiler reports a syntax error better than mmgen could.
func parseAll(files map[string][]byte) (parsed []*goFile) {
	fset := token.NewFileSet()
	for _, name := range slices.Sorted(maps.Keys(files)) {
		f := &goFile{path: name, text: files[name], fset: fset}
		f.tree, _ = parser.ParseFile(f.fset, name, f.text, parser.ParseComments|parser.SkipObjectResolution)
		for _, decl := range f.tree.Decls {
			f.collect(decl)
		}
		parsed = append(parsed, f)
	}
	return parsed
}

func (f *goFile) collect(decl ast.Decl) {
	switch decl := decl.(type) {
	case *ast.FuncDecl:
		if decl.Recv.NumFields() > 0 {
			f.declare(decl.Name, declaration{owner: typeName(decl.Recv.List[0].Type)})
		} else if decl.Name.Name != "init" {
			f.declare(decl.Name, declaration{})
		}
	case *ast.GenDecl:
		for _, spec := range decl.Specs {
			f.collectSpec(spec)
		}
	}
}

func (f *goFile) collectSpec(spec ast.Spec) {
	switch spec := spec.(type) {
	case *ast.ImportSpec:
		if name := importName(spec); name != "_" && name != "." {
			f.declarations = append(f.declarations, declaration{name: name, imported: true, at: f.fset.Position(spec.Pos())})
		}
	case *ast.ValueSpec:
		for _, id := range spec.Names {
			f.declare(id, declaration{})
		}
	case *ast.TypeSpec:
		f.declare(spec.Name, declaration{})
		if fields, ok := spec.Type.(*ast.StructType); ok {
			for _, field := range fields.Fields.List {
				for _, id := range field.Names {
					f.declare(id, declaration{owner: spec.Name.Name, field: true})
				}
			}
		}
	}
}

// declare adds d, with the name and the place of id.
func (f *goFile) declare(id *ast.Ident, d declaration) {
	if id.Name != "_" {
		d.name, d.at = id.Name, f.fset.Position(id.Pos())
		f.declarations = append(f.declarations, d)
	}
}

// typeName returns the name in a receiver's type or an embedded field's, as in *list[T].
func typeName(x ast.Expr) string {
	for n := range ast.Preorder(x) {
		if id, ok := n.(*ast.Ident); ok {
			return id.Name
		}
	}
	return ""
}

// majorVersion ends an import path, as in math/rand/v2 and gopkg.in/yaml.v3, and is no part of the package's name.
var majorVersion = regexp.MustCompile(`[./]v\d+$`)

// importName returns the name that an import gives its package, going by the usual naming of packages.
func importName(spec *ast.ImportSpec) string {
	if spec.Name != nil {
		return spec.Name.Name
	}
	importPath, _ := strconv.Unquote(spec.Path.Value) // one that does not parse gives no name
	return path.Base(majorVersion.ReplaceAllString(importPath, ""))
}
