package translate

import (
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"github.com/mmgen/mmgen/internal/generator/ctext"
)

// Folding leaves functions that have nothing of their own to do for a spec. Nobody
// would have written them in C, so their callers go straight to what they stand for.

// A shortcut takes the place of each call of such a function. The zero shortcut is none.
type shortcut struct {
	constant ctext.Expr // it has no parameters, and returns this
	identity bool       // it returns its one argument
	target   *decl      // it calls this with its own arguments
	helper   string     // the same, for a helper that returns nothing
}

// isValue reports whether the call becomes an expression, whose C type may be narrower than the function's result.
func (s shortcut) isValue() bool { return s.identity || s.constant.String() != "" }

// shortcutOf translates a function early, if it may have a shortcut, and returns that.
func (t *translator) shortcutOf(d *decl) shortcut {
	if d == nil || t.onlyExpression(d) == nil || t.hasFixedParameters(d) {
		return shortcut{}
	}
	t.translate(d)
	return d.shortcut
}

// onlyExpression returns what a function evaluates or returns, if that is all that it does.
func (t *translator) onlyExpression(d *decl) ast.Expr {
	if d.function() == nil || d.function().Body == nil {
		return nil
	}
	body := withoutLastReturn(d.function().Body.List)
	if len(body) != 1 {
		return nil
	}
	switch s := body[0].(type) {
	case *ast.ExprStmt:
		return s.X
	case *ast.ReturnStmt:
		if len(s.Results) == 1 {
			return s.Results[0]
		}
	}
	return nil
}

// findShortcut looks at the C that has just been written for the function's body.
func (w *writer) findShortcut(body ctext.Lines) shortcut {
	e := w.onlyExpression(w.decl)
	if e == nil || len(body) != 1 || w.signature.fixed {
		return shortcut{}
	}
	text := strings.TrimSuffix(strings.TrimPrefix(body[0].Code, "return "), ";")
	isSmall := isBasic(w.info.TypeOf(e), types.IsInteger) && widthOf(w.info.TypeOf(e)) <= 32
	switch {
	case isSmall && w.isConstant(e) && len(w.parameterNames) == 0 && ctext.Identifier.FindString(text) == "":
		return shortcut{constant: w.constant(e)}
	case isSmall && slices.Equal(w.parameterNames, []string{text}) && w.signature.lock == none:
		return shortcut{identity: true}
	}
	name, passesOn := strings.CutSuffix(text, "("+strings.Join(w.parameterNames, ", ")+")")
	if passesOn && w.helpers[name] && len(w.signature.results) == 0 {
		return shortcut{helper: name}
	}
	for _, callee := range w.decl.needs {
		if passesOn && callee.name == name && callee.function() != nil && w.returnsSame(callee) {
			return shortcut{target: callee}
		}
	}
	return shortcut{}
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
