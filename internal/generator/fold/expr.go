package fold

import (
	"go/ast"
	"go/token"
)

// constant returns the value of e, if the flags decide it.
func (f *file) constant(e ast.Expr) (value, known bool) {
	switch e := e.(type) {
	case *ast.Ident:
		if e.Name == "true" || e.Name == "false" {
			return e.Name == "true", true
		}
		value, known = f.flags[e.Name]
	case *ast.ParenExpr:
		return f.constant(e.X)
	case *ast.UnaryExpr:
		if e.Op == token.NOT {
			value, known = f.constant(e.X)
			value = !value
		}
	case *ast.BinaryExpr:
		if e.Op != token.LAND && e.Op != token.LOR {
			break
		}
		decisive := e.Op == token.LOR
		x, xKnown := f.constant(e.X)
		y, yKnown := f.constant(e.Y)
		if xKnown && x == decisive || yKnown && y == decisive {
			return decisive, true
		}
		return !decisive, xKnown && yKnown
	}
	return value, known
}

// simplify returns e without the operands that the flags have made idle, and
// the precedence of what is left. The flags must not decide e.
func (f *file) simplify(e ast.Expr) (string, int) {
	if !f.mentionsFlag(e) {
		if binary, ok := e.(*ast.BinaryExpr); ok {
			return f.source(e), binary.Op.Precedence()
		}
		return f.source(e), token.HighestPrec
	}
	switch e := e.(type) {
	case *ast.ParenExpr:
		return f.simplify(e.X)
	case *ast.UnaryExpr:
		return "!" + f.operand(e.X, token.UnaryPrec), token.UnaryPrec
	case *ast.BinaryExpr:
		if _, known := f.constant(e.X); known {
			return f.simplify(e.Y)
		}
		if _, known := f.constant(e.Y); known {
			return f.simplify(e.X)
		}
		prec := e.Op.Precedence()
		return f.operand(e.X, prec) + f.between(e.X.End(), e.Y.Pos()) + f.operand(e.Y, prec), prec
	}
	return f.source(e), token.HighestPrec
}

func (f *file) operand(e ast.Expr, outer int) string {
	text, prec := f.simplify(e)
	if prec < outer {
		return "(" + text + ")"
	}
	return text
}

// mentionsFlag reports whether a flag is among the operands of the boolean expression e.
func (f *file) mentionsFlag(e ast.Expr) bool {
	switch e := e.(type) {
	case *ast.Ident:
		_, isFlag := f.flags[e.Name]
		return isFlag
	case *ast.ParenExpr:
		return f.mentionsFlag(e.X)
	case *ast.UnaryExpr:
		return e.Op == token.NOT && f.mentionsFlag(e.X)
	case *ast.BinaryExpr:
		return (e.Op == token.LAND || e.Op == token.LOR) && (f.mentionsFlag(e.X) || f.mentionsFlag(e.Y))
	}
	return false
}

// decided is constant for a condition that is so because of a flag.
func (f *file) decided(e ast.Expr) (value, known bool) {
	if e == nil || !f.mentionsFlag(e) {
		return false, false
	}
	return f.constant(e)
}
