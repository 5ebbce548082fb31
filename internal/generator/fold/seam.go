package fold

import (
	"go/ast"
	"maps"
	"slices"
)

// A seam is a function through which one layer reaches another. Once the flags have left it
// nothing of its own to do, its calls are replaced, and prune then drops it.

// These stand for a seam's constant answer. They are flags, so the branch around them is folded too.
const (
	seamTrue  = "mmgenTrue"
	seamFalse = "mmgenFalse"
)

func withSeamFlags(flags map[string]bool) map[string]bool {
	all := map[string]bool{seamTrue: true, seamFalse: false}
	maps.Copy(all, flags)
	return all
}

// A bypass says what takes the place of each call of an idle seam. The zero bypass removes the call.
type bypass struct {
	answer   string // seamTrue or seamFalse
	argument bool   // the seam only returns its first argument
	target   string // the seam only calls this, with the same receiver and arguments
}

// bypassSeams goes on until no call of an idle seam is left, since one seam may call another.
func bypassSeams(files []*file) error {
	for {
		idle := idleSeams(files)
		edited, err := inParallel(files, func(f *file) (bool, error) {
			edits := f.bypassEdits(idle)
			if err := f.apply(edits); err != nil || len(edits) == 0 {
				return false, err
			}
			return true, f.foldBranches()
		})
		if err != nil || !slices.Contains(edited, true) {
			return err
		}
	}
}

// idleSeams leaves out a seam that shares its name, since calls are matched by name alone.
func idleSeams(files []*file) map[string]bypass {
	idle, declared := map[string]bypass{}, map[string]int{}
	for _, f := range files {
		for _, decl := range f.tree.Decls {
			fn, ok := decl.(*ast.FuncDecl)
			if !ok {
				continue
			}
			declared[fn.Name.Name]++
			if f.seams {
				if b, ok := bypassOf(fn); ok {
					idle[fn.Name.Name] = b
				}
			}
		}
	}
	maps.DeleteFunc(idle, func(name string, _ bypass) bool { return declared[name] > 1 })
	return idle
}

func bypassOf(fn *ast.FuncDecl) (_ bypass, idle bool) {
	if len(fn.Body.List) != 1 {
		return bypass{}, len(fn.Body.List) == 0
	}
	params := names(fn.Type.Params)
	switch e := onlyExpression(fn.Body.List[0]).(type) {
	case *ast.Ident:
		answer := map[string]string{"true": seamTrue, "false": seamFalse}[e.Name]
		argument := len(params) > 0 && e.Name == params[0]
		return bypass{answer: answer, argument: argument}, answer != "" || argument
	case *ast.CallExpr:
		receiver, name := callee(e)
		same := name != nil && slices.EqualFunc(e.Args, params, isNamed)
		if fn.Recv == nil {
			same = same && receiver == nil
		} else {
			same = same && slices.EqualFunc([]ast.Expr{receiver}, names(fn.Recv), isNamed)
		}
		if same {
			return bypass{target: name.Name}, true
		}
	}
	return bypass{}, false
}

func onlyExpression(stmt ast.Stmt) ast.Expr {
	switch stmt := stmt.(type) {
	case *ast.ExprStmt:
		return stmt.X
	case *ast.ReturnStmt:
		if len(stmt.Results) == 1 {
			return stmt.Results[0]
		}
	}
	return nil
}

func names(fields *ast.FieldList) (list []string) {
	for _, field := range fields.List {
		for _, name := range field.Names {
			list = append(list, name.Name)
		}
	}
	return list
}

func isNamed(e ast.Expr, name string) bool {
	id, ok := e.(*ast.Ident)
	return ok && id.Name == name
}

// callee returns the name that is called, or nil, and what stands before its dot.
func callee(call *ast.CallExpr) (receiver ast.Expr, name *ast.Ident) {
	if selector, ok := call.Fun.(*ast.SelectorExpr); ok {
		return selector.X, selector.Sel
	}
	name, _ = call.Fun.(*ast.Ident)
	return nil, name
}

func (f *file) bypassEdits(idle map[string]bypass) (edits []edit) {
	seamCall := func(n ast.Node) (call *ast.CallExpr, b bypass) {
		if call, ok := n.(*ast.CallExpr); ok {
			if _, name := callee(call); name != nil {
				if b, ok := idle[name.Name]; ok {
					return call, b
				}
			}
		}
		return nil, b
	}
	for n := range ast.Preorder(f.tree) {
		switch stmt := n.(type) {
		case *ast.ExprStmt:
			if call, b := seamCall(stmt.X); call != nil && b == (bypass{}) {
				edits = append(edits, f.remove(stmt))
			}
		case *ast.AssignStmt:
			if call, b := seamCall(stmt.Rhs[0]); b.argument && f.source(stmt.Lhs[0]) == f.source(call.Args[0]) {
				edits = append(edits, f.remove(stmt))
			}
		}
		switch call, b := seamCall(n); {
		case b.answer != "":
			edits = append(edits, f.replace(call, b.answer))
		case b.argument:
			edits = append(edits, f.replace(call, f.source(call.Args[0])))
		case b.target != "":
			_, name := callee(call)
			edits = append(edits, f.replace(name, b.target))
		}
	}
	return edits
}
