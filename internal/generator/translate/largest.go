package translate

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"math"
	"math/bits"
)

const (
	largestShortInt = math.MaxInt16
	// unbounded is the bound of what may be negative, or too large for any type.
	unbounded = math.MaxUint64
)

// largestOf returns the largest value of a type, or for int the largest that it holds everywhere.
func largestOf(typ types.Type) uint64 {
	switch {
	case widthOf(typ) == promoted:
		return largestShortInt
	case !isUnsigned(typ):
		return math.MaxInt32
	}
	return math.MaxUint64 >> (64 - widthOf(typ))
}

// largest returns a bound on the value of an integer expression.
func (t *translator) largest(e ast.Expr) uint64 {
	typ := t.info.TypeOf(e)
	if v := t.info.Types[e].Value; v != nil && constant.Sign(v) >= 0 {
		n, _ := constant.Uint64Val(constant.ToInt(v))
		return n
	}
	if !isUnsigned(typ) {
		return unbounded
	}
	bound := uint64(unbounded)
	switch e := e.(type) {
	case *ast.ParenExpr:
		bound = t.largest(e.X)
	case *ast.BinaryExpr:
		bound = t.largestResult(e.X, e.Op, e.Y)
	case *ast.CallExpr:
		if t.info.Types[e.Fun].IsType() {
			bound = t.largest(e.Args[0])
		} else if formula := t.formula(e); formula != nil {
			bound = t.largest(formula)
		}
	}
	return min(bound, largestOf(typ))
}

// formula returns the expression that the callee returns, if that is all that it does.
func (t *translator) formula(call *ast.CallExpr) ast.Expr {
	d := t.declOf[t.callee(call)]
	if d == nil || d.function() == nil || t.summary(d).unknown {
		return nil
	}
	return t.onlyExpression(d)
}

// largestResult returns a bound on the result of an operation, before it wraps round.
func (t *translator) largestResult(left ast.Expr, op token.Token, right ast.Expr) uint64 {
	x, y := t.largest(left), t.largest(right)
	var result, carry uint64
	switch op {
	case token.ADD:
		result, carry = bits.Add64(x, y, 0)
	case token.MUL:
		carry, result = bits.Mul64(x, y)
	case token.SHL:
		carry, result = bits.Mul64(x, 1<<min(y, 63))
	case token.AND:
		result = min(x, y)
	case token.OR, token.XOR:
		result = 1<<bits.Len64(x|y) - 1
	case token.REM:
		result = min(x, y-1)
	case token.SHR, token.QUO, token.AND_NOT:
		result = x
		if op == token.SHR && t.info.Types[right].Value != nil {
			result = x >> y
		}
	default:
		return unbounded
	}
	if carry != 0 {
		return unbounded
	}
	return result
}
