package translate

import (
	"go/ast"
	"go/token"
	"go/types"
)

// Folding leaves parameters that a spec has no use for, and variables that only feed them.
// Go does not mind, but in C they would be dead code, and draw warnings.

// A useFinder marks the variables that are read. What is assigned to a variable,
// or passed for a parameter, counts as read only once that variable does.
type useFinder struct {
	*translator
	waiting map[*types.Var][]ast.Expr
}

func (t *translator) findUsedVariables() {
	t.findFunctionValues()
	t.used = map[*types.Var]bool{}
	f := useFinder{t, map[*types.Var][]ast.Expr{}}
	for _, d := range t.decls {
		if d.function() != nil && d.function().Body != nil {
			f.walk(d.function().Body)
		}
	}
}

// findFunctionValues marks the functions that are passed or stored, and not only called.
func (t *translator) findFunctionValues() {
	called := map[ast.Expr]bool{}
	for _, d := range t.decls {
		for n := range ast.Preorder(d.node) {
			switch n := n.(type) {
			case *ast.CallExpr:
				called[n.Fun] = true
			case *ast.SelectorExpr:
				called[n.Sel] = true
			case *ast.Ident:
				if named := t.declOf[t.info.Uses[n]]; named != nil && named.function() != nil && !called[n] {
					named.asValue = true
				}
			}
		}
	}
}

func (f useFinder) walk(n ast.Node) {
	ast.Inspect(n, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.Ident:
			if v, ok := f.info.Uses[n].(*types.Var); ok {
				f.mark(v)
			}
		case *ast.ExprStmt:
			return !f.isPure(n.X)
		case *ast.AssignStmt:
			return !f.walkAssignment(n)
		case *ast.CallExpr:
			return !f.walkCall(n)
		}
		return true
	})
}

func (f useFinder) mark(v *types.Var) {
	if !f.used[v] {
		f.used[v] = true
		for _, e := range f.waiting[v] {
			f.walk(e)
		}
	}
}

// feed notes that e is needed only if v is.
func (f useFinder) feed(v *types.Var, e ast.Expr) {
	if v == nil || f.used[v] || !f.isPure(e) {
		f.walk(e)
	} else {
		f.waiting[v] = append(f.waiting[v], e)
	}
}

// walkAssignment and walkCall report whether they have dealt with the node.
func (f useFinder) walkAssignment(s *ast.AssignStmt) bool {
	if s.Tok != token.ASSIGN && s.Tok != token.DEFINE {
		return false
	}
	for i, place := range s.Lhs {
		if f.local(place) == nil {
			f.walk(place)
		}
		if len(s.Lhs) == len(s.Rhs) {
			f.feed(f.local(place), s.Rhs[i])
		}
	}
	if len(s.Lhs) > len(s.Rhs) {
		f.walk(s.Rhs[0])
	}
	return true
}

func (f useFinder) walkCall(call *ast.CallExpr) bool {
	d := f.declOf[f.callee(call)]
	if d == nil || d.function() == nil || f.hasFixedParameters(d) {
		return false
	}
	params, operands := parameters(d.signature()), f.operands(call)
	if len(params) != len(operands) {
		return false
	}
	for i, e := range operands {
		f.feed(params[i], e)
	}
	return true
}
