package gen

import (
	"errors"
	"go/ast"
	"go/types"
	"maps"
)

// memberNames finds the identifiers that stand for a field or a method.
// In a composite literal, a key is taken for a field if it is one of fields.
func memberNames(code ast.Node, fields map[string]bool) map[*ast.Ident]bool {
	members := map[*ast.Ident]bool{}
	addAll := func(list *ast.FieldList) {
		for _, field := range list.List {
			for _, id := range field.Names {
				members[id] = true
			}
		}
	}
	for n := range ast.Preorder(code) {
		switch n := n.(type) {
		case *ast.SelectorExpr:
			members[n.Sel] = true
		case *ast.FuncDecl:
			members[n.Name] = n.Recv != nil
		case *ast.StructType:
			addAll(n.Fields)
		case *ast.InterfaceType:
			addAll(n.Methods)
		case *ast.CompositeLit:
			for _, key := range structKeys(n) {
				members[key] = fields[key.Name]
			}
		}
	}
	return members
}

// structKeys returns the names among a literal's keys, unless it plainly is no struct.
func structKeys(literal *ast.CompositeLit) (keys []*ast.Ident) {
	switch literal.Type.(type) {
	case *ast.ArrayType, *ast.MapType:
		return nil
	}
	for _, element := range literal.Elts {
		if pair, ok := element.(*ast.KeyValueExpr); ok {
			if id, ok := pair.Key.(*ast.Ident); ok {
				keys = append(keys, id)
			}
		}
	}
	return keys
}

// namedFields finds the identifiers that stand for a field with a name of its own, and so
// for no method and no embedded type. It leaves out a name whose uses it cannot all resolve.
func namedFields(files []*goFile, fields map[string]bool) map[*ast.Ident]bool {
	var trees []*ast.File
	for _, f := range files {
		trees = append(trees, f.tree)
	}
	// Errors are expected, since no import is read and both ports are here.
	info := &types.Info{Defs: map[*ast.Ident]types.Object{}, Uses: map[*ast.Ident]types.Object{}}
	config := types.Config{Importer: onlyUnsafe{}, Error: func(error) {}}
	_, _ = config.Check("generated", files[0].fset, trees, info)

	named, unsure := map[*ast.Ident]bool{}, map[string]bool{}
	for _, tree := range trees {
		for id, isMember := range memberNames(tree, fields) {
			field, isVar := info.ObjectOf(id).(*types.Var)
			named[id] = isMember && isVar && field.IsField() && !field.Embedded()
			unsure[id.Name] = unsure[id.Name] || isMember && info.ObjectOf(id) == nil
		}
	}
	maps.DeleteFunc(named, func(id *ast.Ident, _ bool) bool { return unsure[id.Name] })
	return named
}

// onlyUnsafe imports the one package that needs no toolchain.
type onlyUnsafe struct{}

func (onlyUnsafe) Import(path string) (*types.Package, error) {
	if path != "unsafe" {
		return nil, errors.ErrUnsupported
	}
	return types.Unsafe, nil
}
