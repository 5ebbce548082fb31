package fold

import (
	"go/ast"
	"slices"
)

const forwardDirective = "//mmgen:forward"

// bypassForwarders replaces each call of a marked function that folding has left
// with nothing to do but call another. The two must take the same arguments.
func bypassForwarders(files []*file) error {
	targets := map[string]string{}
	for _, f := range files {
		var edits []edit
		for _, decl := range f.tree.Decls {
			fn, ok := decl.(*ast.FuncDecl)
			if !ok || fn.Doc == nil {
				continue
			}
			if i := slices.IndexFunc(fn.Doc.List, func(c *ast.Comment) bool { return c.Text == forwardDirective }); i >= 0 {
				edits = append(edits, f.removeDirective(fn.Doc, i))
				if target := onlyCall(fn.Body); target != "" {
					targets[fn.Name.Name] = target
				}
			}
		}
		if err := f.apply(edits); err != nil {
			return err
		}
	}
	for name, target := range targets {
		for targets[target] != "" {
			target = targets[target]
		}
		targets[name] = target
	}
	if len(targets) == 0 {
		return nil
	}
	_, err := inParallel(files, func(f *file) (*file, error) {
		var edits []edit
		ast.Inspect(f.tree, func(n ast.Node) bool {
			if call, ok := n.(*ast.CallExpr); ok {
				if name, ok := call.Fun.(*ast.Ident); ok && targets[name.Name] != "" {
					edits = append(edits, f.replace(name, targets[name.Name]))
				}
			}
			return true
		})
		return f, f.apply(edits)
	})
	return err
}

// onlyCall returns the name of the function that a body calls, if it does nothing else.
func onlyCall(body *ast.BlockStmt) string {
	if len(body.List) != 1 {
		return ""
	}
	var e ast.Expr
	switch stmt := body.List[0].(type) {
	case *ast.ExprStmt:
		e = stmt.X
	case *ast.ReturnStmt:
		e = stmt.Results[0]
	}
	if call, ok := e.(*ast.CallExpr); ok {
		if name, ok := call.Fun.(*ast.Ident); ok {
			return name.Name
		}
	}
	return ""
}
