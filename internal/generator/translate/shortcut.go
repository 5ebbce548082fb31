package translate

import (
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"github.com/mmgen/mmgen/internal/generator/ctext"
)

// Folding also leaves functions that only pass their call on. Their callers go straight to the other function.

// shortcutOf returns the function that d calls with its own arguments, or nil. It translates d early to find out.
func (t *translator) shortcutOf(d *decl) *decl {
	if d == nil || t.onlyExpression(d) == nil || t.hasFixedParameters(d) {
		return nil
	}
	t.translate(d)
	return d.shortcut
}

// onlyExpression returns what a function evaluates or returns, if that is all that it does.
func (t *translator) onlyExpression(d *decl) ast.Expr { return expressionOf(t.onlyStatement(d)) }

// findShortcut looks at the C that has just been written for the function's body.
func (w *writer) findShortcut(body ctext.Lines) *decl {
	if len(body) != 1 || w.signature.fixed {
		return nil
	}
	text := strings.TrimPrefix(body[0].Code, "return ")
	for _, callee := range w.decl.needs {
		if callee.function() != nil && text == callee.name+"("+strings.Join(w.parameterNames, ", ")+");" && w.returnsSame(callee) {
			return callee
		}
	}
	return nil
}

func (w *writer) returnsSame(callee *decl) bool {
	return !w.isPublic(callee) && types.Identical(callee.signature().Results(), w.decl.signature().Results())
}

// mergeForwarders is for an exported function that only calls a private one, as Unpin does where it has no quick path.
// The private one takes its place and its name.
func (t *translator) mergeForwarders() {
	for i, d := range t.decls {
		call, ok := t.onlyExpression(d).(*ast.CallExpr)
		if !ok || !d.object.Exported() {
			continue
		}
		inner := t.declOf[t.callee(call)]
		passesOn := slices.EqualFunc(t.operands(call), parameters(d.signature()), func(e ast.Expr, v *types.Var) bool { return t.local(e) == v })
		if inner != nil && passesOn && strings.EqualFold(key(inner.object), key(d.object)) && types.Identical(inner.signature(), d.signature()) {
			inner.function().Doc, inner.namesake = d.function().Doc, d.object
			t.declOf[d.object], t.decls[i] = inner, nil
		}
	}
	t.decls = slices.DeleteFunc(t.decls, func(d *decl) bool { return d == nil })
}

// withoutLastReturn drops the return that folding may leave at the end of a function without results.
func withoutLastReturn(body []ast.Stmt) []ast.Stmt {
	if len(body) > 0 {
		if last, ok := body[len(body)-1].(*ast.ReturnStmt); ok && len(last.Results) == 0 {
			return body[:len(body)-1]
		}
	}
	return body
}
