package translate

import (
	"fmt"
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"math"
	"strings"

	"github.com/mmgen/mmgen/internal/generator/ctext"
)

// Go's constants are exact. C's have the type int, which may have 16 bits, unless they are too large for that.

func atMost(v constant.Value, limit uint64) bool {
	return constant.Compare(v, token.LEQ, constant.MakeUint64(limit))
}

func fitsShortInt(v constant.Value) bool { return constant.Sign(v) >= 0 && atMost(v, math.MaxInt16) }

// constantWidth returns the bits in which C is sure to compute with a constant.
func constantWidth(v constant.Value) int {
	switch {
	case atMost(v, math.MaxInt32):
		return promoted
	case atMost(v, math.MaxUint32):
		return 32
	}
	return 64
}

// number spells a value. A large one is hexadecimal, which makes it unsigned and no wider than it must be.
func number(v constant.Value) ctext.Expr {
	n, _ := constant.Uint64Val(v)
	switch {
	case constant.Sign(v) < 0:
		return ctext.Prefix("-", number(constant.UnaryOp(token.SUB, v, 0)))
	case n <= math.MaxInt32:
		return ctext.Name(v.ExactString())
	case n == math.MaxUint32:
		return ctext.Name("UINT32_MAX")
	case n == math.MaxUint64:
		return ctext.Name("UINT64_MAX")
	}
	return ctext.Name(fmt.Sprintf("%#x", n))
}

func (w *writer) isConstant(e ast.Expr) bool { return w.info.Types[e].Value != nil }

// constant translates a constant expression of any type.
func (w *writer) constant(e ast.Expr) ctext.Expr {
	v := w.info.Types[e].Value
	name, isName := ast.Unparen(e).(*ast.Ident)
	switch {
	case v.Kind() == constant.Int && isError(w.info.TypeOf(e)) && constant.Sign(v) == 0:
		return w.zero(w.info.TypeOf(e))
	case v.Kind() == constant.Int:
		return w.constantInteger(e, true)
	case isName && w.info.Uses[name].Pkg() != nil:
		return w.named(name)
	case v.Kind() == constant.String:
		return ctext.Name(ctext.Quote(constant.StringVal(v)))
	case v.Kind() == constant.Bool:
		return ctext.Name(v.String())
	}
	panic(w.refuse(e, "the constant %s", v))
}

// constantInteger keeps the names and the operators of e as far as C would get the same value from them.
// If widen is set, it does so even where int has 16 bits.
func (w *writer) constantInteger(e ast.Expr, widen bool) ctext.Expr {
	v := w.info.Types[e].Value
	switch e := e.(type) {
	case *ast.ParenExpr:
		return w.constantInteger(e.X, widen)
	case *ast.Ident:
		if w.declOf[w.info.Uses[e]] != nil {
			return w.named(e)
		}
	case *ast.BasicLit:
		// Some hexadecimal numbers would be unsigned only where int has 16 bits.
		isHex := strings.HasPrefix(e.Value, "0x") && !strings.Contains(e.Value, "_")
		if isHex && (fitsShortInt(v) || !atMost(v, math.MaxUint16)) || e.Kind == token.CHAR && len(e.Value) == len("'x'") {
			return ctext.Name(e.Value)
		}
	case *ast.CallExpr:
		if w.info.Types[e.Fun].IsType() {
			return w.constantInteger(e.Args[0], widen)
		}
		if _, isLen := w.callee(e).(*types.Builtin); isLen && isArray(w.info.TypeOf(e.Args[0])) {
			return w.length(e.Args[0])
		}
	case *ast.BinaryExpr:
		return w.constantBinary(e, widen)
	}
	return number(v)
}

func (w *writer) constantBinary(e *ast.BinaryExpr, widen bool) ctext.Expr {
	v, left, right := w.info.Types[e].Value, w.info.Types[e.X].Value, w.info.Types[e.Y].Value
	for _, part := range []constant.Value{v, left, right} {
		if constant.Sign(part) < 0 || !atMost(part, math.MaxInt32) || e.Op == token.AND_NOT {
			return number(v)
		}
	}
	if _, isProduct := e.Y.(*ast.BinaryExpr); isProduct && e.Op == token.ADD && constant.Sign(right) == 0 {
		return w.constantInteger(e.X, widen) // The term is for another port.
	}
	x, y := w.constantInteger(e.X, widen), w.constantInteger(e.Y, widen)
	if widen && !fitsShortInt(v) && fitsShortInt(left) && fitsShortInt(right) {
		x = ctext.Cast("int32_t", x)
	}
	return ctext.Binary(x, e.Op.String(), y)
}
