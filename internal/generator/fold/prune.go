package fold

import (
	"go/ast"
	"go/token"
	"path"
	"slices"
	"strconv"
	"strings"
)

// A declaration is one function, or one spec of a const, var or type.
type declaration struct {
	node     ast.Node
	names    []string
	receiver string // for a method
	root     bool
}

// prune drops what no exported declaration leads to. It goes by names alone, so
// a method stays if its type does and anything selects its name.
func prune(files []*file) error {
	var all []*declaration
	for _, f := range files {
		all = append(all, declarations(f)...)
	}
	live := reach(all)
	for _, f := range files {
		if err := f.apply(f.deadEdits(func(n ast.Node) bool { return live[n] })); err != nil {
			return err
		}
		if err := f.dropImports(); err != nil {
			return err
		}
	}
	return nil
}

func declarations(f *file) (list []*declaration) {
	add := func(d *declaration, names ...*ast.Ident) {
		for _, name := range names {
			d.names = append(d.names, name.Name)
			d.root = d.root || name.IsExported() || name.Name == "_" || name.Name == "init" || name.Name == "main"
		}
		list = append(list, d)
	}
	for _, decl := range f.tree.Decls {
		switch decl := decl.(type) {
		case *ast.FuncDecl:
			add(&declaration{node: decl, receiver: receiverName(decl), root: linked(decl)}, decl.Name)
		case *ast.GenDecl:
			for _, spec := range decl.Specs {
				switch spec := spec.(type) {
				case *ast.TypeSpec:
					add(&declaration{node: spec}, spec.Name)
				case *ast.ValueSpec:
					if !enumerates(decl) {
						add(&declaration{node: spec}, spec.Names...)
					} else if spec == decl.Specs[0] {
						add(&declaration{node: decl}, valueNames(decl)...)
					}
				}
			}
		}
	}
	return list
}

// enumerates reports whether dropping one of decl's constants could change another.
func enumerates(decl *ast.GenDecl) bool {
	return decl.Tok == token.CONST && slices.ContainsFunc(decl.Specs, func(s ast.Spec) bool {
		return s.(*ast.ValueSpec).Values == nil
	})
}

func valueNames(decl *ast.GenDecl) (names []*ast.Ident) {
	for _, spec := range decl.Specs {
		names = append(names, spec.(*ast.ValueSpec).Names...)
	}
	return names
}

// linked reports whether decl is a symbol that code in another language may use.
func linked(decl *ast.FuncDecl) bool {
	return decl.Body != nil && decl.Doc != nil && slices.ContainsFunc(decl.Doc.List, func(c *ast.Comment) bool {
		return strings.HasPrefix(c.Text, "//export ") || strings.HasPrefix(c.Text, "//go:export ") ||
			strings.HasPrefix(c.Text, "//go:linkname ")
	})
}

func receiverName(decl *ast.FuncDecl) (name string) {
	if decl.Recv != nil {
		ast.Inspect(decl.Recv.List[0].Type, func(n ast.Node) bool {
			if id, ok := n.(*ast.Ident); ok && name == "" {
				name = id.Name
			}
			return true
		})
	}
	return name
}

// reach returns the nodes of the declarations that are in use.
func reach(all []*declaration) map[ast.Node]bool {
	live := map[ast.Node]bool{}
	used := uses{plain: map[string]bool{}, selected: map[string]bool{}}
	for grew := true; grew; {
		grew = false
		for _, d := range all {
			if !live[d.node] && used.need(d) {
				live[d.node], grew = true, true
				ast.Inspect(d.node, used.note)
			}
		}
	}
	return live
}

// uses are the names that live code mentions, on their own and after a dot.
type uses struct{ plain, selected map[string]bool }

func (u uses) need(d *declaration) bool {
	if d.receiver != "" {
		return u.plain[d.receiver] && (d.root || u.selected[d.names[0]])
	}
	return d.root || slices.ContainsFunc(d.names, func(name string) bool { return u.plain[name] })
}

func (u uses) note(n ast.Node) bool {
	switch n := n.(type) {
	case *ast.Ident:
		u.plain[n.Name] = true
	case *ast.SelectorExpr:
		u.selected[n.Sel.Name] = true
		ast.Inspect(n.X, u.note)
		return false
	case *ast.FuncDecl:
		ast.Inspect(n.Type, u.note)
		if n.Body != nil {
			ast.Inspect(n.Body, u.note)
		}
		return false
	case *ast.InterfaceType:
		for _, method := range n.Methods.List {
			for _, name := range method.Names {
				u.selected[name.Name] = true
			}
		}
	case *ast.Field:
		ast.Inspect(n.Type, u.note)
		return false
	}
	return true
}

// deadEdits removes the declarations that keep turns down, imports aside.
func (f *file) deadEdits(keep func(ast.Node) bool) (edits []edit) {
	for _, decl := range f.tree.Decls {
		group, isGroup := decl.(*ast.GenDecl)
		switch {
		case keep(decl) || isGroup && group.Tok == token.IMPORT:
		case isGroup:
			edits = append(edits, f.groupEdits(group, keep)...)
		default:
			edits = append(edits, f.remove(decl))
		}
	}
	return edits
}

func (f *file) groupEdits(group *ast.GenDecl, keep func(ast.Node) bool) (edits []edit) {
	for _, spec := range group.Specs {
		if !keep(spec) {
			edits = append(edits, f.remove(spec))
		}
	}
	if len(edits) == len(group.Specs) {
		return []edit{f.remove(group)}
	}
	return edits
}

func (f *file) dropImports() error {
	if len(f.tree.Imports) == 0 {
		return nil
	}
	qualifiers := map[string]bool{"_": true}
	ast.Inspect(f.tree, func(n ast.Node) bool {
		if sel, ok := n.(*ast.SelectorExpr); ok {
			if id, ok := sel.X.(*ast.Ident); ok {
				qualifiers[id.Name] = true
			}
		}
		return true
	})
	var edits []edit
	for _, decl := range f.tree.Decls {
		if group, ok := decl.(*ast.GenDecl); ok && group.Tok == token.IMPORT {
			edits = append(edits, f.groupEdits(group, func(n ast.Node) bool {
				return qualifiers[importName(n.(*ast.ImportSpec))]
			})...)
		}
	}
	return f.apply(edits)
}

func importName(spec *ast.ImportSpec) string {
	if spec.Name != nil {
		return spec.Name.Name
	}
	full, _ := strconv.Unquote(spec.Path.Value) // the parser has checked it
	return path.Base(strings.TrimSuffix(full, "/v2"))
}
