package translate

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
)

// Folding leaves functions whose one statement only selects, converts, stores or calls. In Go they
// mark where another spec would do more. In C the statement takes the place of the call.

// onlyStatement returns the body of a function, if that is one statement and no comment.
func (t *translator) onlyStatement(d *decl) ast.Stmt {
	if d == nil || d.function() == nil || d.function().Body == nil {
		return nil
	}
	body := d.function().Body
	list := t.joinLastVariable(d, withoutLastReturn(body.List))
	if len(list) != 1 || commentsBetween(d.file, body.Pos(), body.End(), nil) != "" {
		return nil
	}
	return list[0]
}

// countCalls counts the places that call each function, in all that the public functions lead to.
func (t *translator) countCalls() {
	var visit func(d *decl)
	visit = func(d *decl) {
		for n := range ast.Preorder(d.node) {
			name, ok := n.(*ast.Ident)
			if callee := t.declOf[t.info.Uses[name]]; ok && callee != nil && callee.function() != nil {
				callee.callers++
				if callee.callers == 1 && !t.isPublic(callee) {
					visit(callee)
				}
			}
		}
	}
	for _, d := range t.decls {
		if t.isPublic(d) {
			visit(d)
		}
	}
}

// isIdle reports whether a function's name says no more than its statement would.
func (t *translator) isIdle(d *decl) bool {
	s := t.onlyStatement(d)
	if _, keep := d.directive("go:noinline"); s == nil || keep || t.hasFixedParameters(d) || d.signature().Variadic() || d.signature().Results().Len() > 1 {
		return false
	}
	selects, calls := false, false
	for n := range ast.Preorder(s) {
		switch n := n.(type) {
		case *ast.ExprStmt, *ast.ReturnStmt, *ast.Ident, *ast.BasicLit, *ast.SelectorExpr, *ast.StarExpr, *ast.ParenExpr:
		case *ast.SliceExpr, *ast.CompositeLit, *ast.KeyValueExpr:
		case *ast.UnaryExpr:
			if n.Op != token.AND || t.rootOf(n.X) != nil {
				return false
			}
		case *ast.AssignStmt:
			if len(n.Lhs) > 1 || t.rootOf(n.Lhs[0]) != nil {
				return false
			}
		case *ast.IndexExpr:
			selects = selects || t.info.Types[n.Index].Value == nil
		case *ast.CallExpr:
			calls = calls || !t.info.Types[n.Fun].IsType() && !t.isBuiltIn(t.callee(n))
		default:
			return false
		}
	}
	return d.callers == 1 || !selects && !calls
}

// inline runs translate on the callee's statement, with the call's operands for its parameters, and reports whether it could.
func (w *writer) inline(call *ast.CallExpr, translate func(ast.Stmt)) bool {
	d := w.declOf[w.callee(call)]
	if d == nil || d.function() == nil || !w.isIdle(d) || slices.Contains(w.inlining, d) {
		return false
	}
	w.refuseFaultsIn(d)
	body, params, operands := w.onlyStatement(d), parameters(d.signature()), w.operands(call)
	if len(params) != len(operands) || slices.ContainsFunc(operands, func(e ast.Expr) bool { return is[*types.Tuple](w.info.TypeOf(e)) }) {
		return false
	}
	for i, e := range operands {
		// An operand is evaluated where its parameter stands, which may be later, twice or never.
		isRepeated := w.mentions(body, params[i]) > 1 && w.local(e) == nil
		isStale := w.local(e) == nil && !w.isConstant(e) && w.effectsOf(e).conflictsWith(w.effectsOfCallsBeforeLast(body))
		if !w.isPure(e) || w.used[params[i]] && (isRepeated || isStale) {
			return false
		}
	}
	bound := map[types.Object]variable{}
	for i, e := range operands {
		if w.used[params[i]] {
			bound[params[i]] = w.argumentAsVariable(call, i, e, params[i].Type())
		}
	}
	for param, v := range bound {
		w.variables[param] = v
	}
	w.inlining = append(w.inlining, d)
	translate(body)
	w.inlining = w.inlining[:len(w.inlining)-1]
	for param := range bound {
		delete(w.variables, param)
	}
	return true
}

// effectsOfCallsBeforeLast leaves out the outermost call of a statement, which runs only once its operands have been evaluated.
func (w *writer) effectsOfCallsBeforeLast(s ast.Stmt) *effects {
	last, ok := expressionOf(s).(*ast.CallExpr)
	if !ok {
		return w.effectsOfCalls(s)
	}
	all := newEffects()
	for _, e := range w.operands(last) {
		all.add(w.effectsOfCalls(e))
	}
	return all
}

func (w *writer) argumentAsVariable(call *ast.CallExpr, i int, e ast.Expr, typ types.Type) variable {
	isReceiver := i == 0 && w.receiver(call) != nil
	switch {
	case isReceiver && !types.Identical(w.info.TypeOf(e), typ):
		return variable{place: w.receiverAs(w.receiver(call), typ)}
	case isBasic(typ, types.IsInteger):
		x := w.exact(e)
		return variable{place: x.Expr, width: x.width}
	}
	return variable{place: w.valueAs(e, typ)}
}

// expressionOf returns what a statement evaluates or returns, if that is all that it does.
func expressionOf(s ast.Stmt) ast.Expr {
	switch s := s.(type) {
	case *ast.ExprStmt:
		return s.X
	case *ast.ReturnStmt:
		if len(s.Results) == 1 {
			return s.Results[0]
		}
	}
	return nil
}
