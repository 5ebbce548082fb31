package translate

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"

	"github.com/mmgen/mmgen/internal/generator/ctext"
)

// Go computes in the operands' type, and wraps round. C computes anything narrower than int as an int,
// so a result may have bits that Go would have cut off. A cast after every operator would make that right,
// and the code unreadable. So each value carries what is known of it, and gets a cast only where one matters.

// These stand among the widths 8, 16, 32 and 64 for the types whose width depends on the machine.
const (
	promoted  = 17 // int, which has 16 or 32 bits
	sizeWidth = 48 // size_t, which is no wider than 64 bits, and holds any size that 32 bits do
)

// An integer is a translated expression.
type integer struct {
	ctext.Expr
	width int  // of the type that C computes it in
	uncut bool // only the bits of its Go type are right, as they are before an assignment
}

func widthOf(typ types.Type) int {
	if basic, ok := typ.Underlying().(*types.Basic); ok {
		switch basic.Kind() {
		case types.Uint8:
			return 8
		case types.Uint16:
			return 16
		case types.Uint32, types.Uint, types.Int32:
			return 32
		case types.Uintptr:
			return sizeWidth
		case types.Uint64:
			return 64
		}
	}
	return promoted
}

func isNarrow(typ types.Type) bool   { return widthOf(typ) < promoted }
func isUnsigned(typ types.Type) bool { return isBasic(typ, types.IsUnsigned) }

// typed returns an expression that has the C type of typ.
func typed(x ctext.Expr, typ types.Type) integer {
	return integer{Expr: x, width: max(widthOf(typ), promoted)}
}

func (w *writer) cast(x integer, to types.Type) integer {
	if isError(to) {
		to = to.Underlying()
	}
	return typed(ctext.Cast(w.cType(to), x.Expr), to)
}

// exact returns e with just the value that it has in Go.
func (w *writer) exact(e ast.Expr) integer {
	x := w.integer(e)
	if x.uncut {
		return w.cast(x, w.info.TypeOf(e))
	}
	return x
}

// wide returns x such that C computes with it in no fewer bits than Go does.
func (w *writer) wide(x integer, typ types.Type) integer {
	if x.width < widthOf(typ) {
		return w.cast(x, typ)
	}
	return x
}

// integer translates an expression of an integer type.
func (w *writer) integer(e ast.Expr) integer {
	typ := w.info.TypeOf(e)
	if w.isConstant(e) {
		return integer{Expr: w.constant(e), width: constantWidth(w.info.Types[e].Value)}
	}
	switch e := e.(type) {
	case *ast.ParenExpr:
		return w.integer(e.X)
	case *ast.BinaryExpr:
		return w.arithmetic(e.X, e.Op, e.Y)
	case *ast.UnaryExpr:
		x := w.wide(w.integer(e.X), typ)
		op := map[token.Token]string{token.SUB: "-", token.XOR: "~", token.ADD: ""}[e.Op]
		return integer{ctext.Prefix(op, x.Expr), x.width, x.uncut || isNarrow(typ)}
	case *ast.CallExpr:
		if w.info.Types[e.Fun].IsType() && isBasic(w.info.TypeOf(e.Args[0]), types.IsInteger) {
			return w.convertInteger(e.Args[0], typ)
		}
		var x integer
		if w.inline(e, func(s ast.Stmt) { x = w.integer(expressionOf(s)) }) {
			return x
		}
	case *ast.Ident:
		if v := w.variables[w.info.Uses[e]]; v.width != 0 {
			return integer{Expr: v.place, width: v.width}
		}
	}
	x := typed(w.operand(e), typ)
	x.uncut = w.isSizeInHeader(e)
	return x
}

// convertInteger needs no cast where the value cannot change.
func (w *writer) convertInteger(e ast.Expr, to types.Type) integer {
	from := w.info.TypeOf(e)
	if widthOf(from) == widthOf(to) && isUnsigned(from) == isUnsigned(to) {
		return w.integer(e)
	}
	if w.largest(e) > largestOf(to) || !isUnsigned(from) {
		return w.cast(w.integer(e), to)
	}
	x := w.exact(e)
	if x.width > max(widthOf(to), 32) || !isUnsigned(to) && widthOf(from) > 8 {
		return w.cast(x, to) // Otherwise what follows would be computed in too many bits, or without a sign.
	}
	return x
}

func (w *writer) arithmetic(left ast.Expr, op token.Token, right ast.Expr) integer {
	if op == token.SHL || op == token.SHR {
		return w.shift(left, op, right)
	}
	typ, translate := w.info.TypeOf(left), w.integer
	if op == token.QUO || op == token.REM {
		translate = w.exact
	}
	x, y := w.integerPair(left, right, translate)
	uncut := x.uncut || y.uncut
	switch op {
	case token.AND:
		uncut = x.uncut && y.uncut
	case token.AND_NOT:
		op, y, uncut = token.AND, w.complement(y, right, typ), x.uncut
	case token.ADD, token.SUB, token.MUL:
		overflows := uncut || w.largestResult(left, op, right) > largestOf(typ)
		switch {
		case isNarrow(typ) && op == token.MUL && (uncut || w.largestResult(left, op, right) > largestShortInt):
			x = asUnsigned(x)
		case max(x.width, y.width) >= widthOf(typ):
		case w.isConstant(left):
			y = w.cast(y, typ)
		default:
			x = w.cast(x, typ)
		}
		uncut = uncut || isNarrow(typ) && overflows
	}
	return integer{ctext.Binary(x.Expr, op.String(), y.Expr), max(x.width, y.width), uncut}
}

// integerPair translates two operands, so that any calls in them are made from left to right.
func (w *writer) integerPair(left, right ast.Expr, translate func(ast.Expr) integer) (x, y integer) {
	x = translate(left)
	if w.mustPrecede(left, right) {
		x = typed(w.keep(x.Expr, w.info.TypeOf(left), "first"), w.info.TypeOf(left))
	}
	return x, translate(right)
}

// complement returns ~y. A small constant's is negative, and so fills any width with ones.
func (w *writer) complement(y integer, source ast.Expr, typ types.Type) integer {
	if !w.isConstant(source) || !fitsShortInt(w.info.Types[source].Value) {
		y = w.wide(y, typ)
	}
	return integer{Expr: ctext.Prefix("~", y.Expr), width: y.width}
}

// asUnsigned keeps a product of narrow operands from overflowing an int, which C leaves undefined.
func asUnsigned(x integer) integer {
	if x.width > promoted {
		return x
	}
	return integer{ctext.Cast("unsigned", x.Expr), promoted, x.uncut}
}

// shift calls a helper unless the count is sure to be less than the width. Go gives zero for more.
func (w *writer) shift(left ast.Expr, op token.Token, right ast.Expr) integer {
	typ := w.info.TypeOf(left)
	x, count := w.integerPair(left, right, w.exact)
	overflows := op == token.SHL && isNarrow(typ) && w.largestResult(left, op, right) > largestOf(typ)
	switch {
	case w.shiftIsDefined(typ, right):
	case !isUnsigned(typ) || widthOf(typ) == sizeWidth:
		panic(w.refuse(right, "a shift of %s that may be by 16 bits or more", typ))
	default:
		width := max(widthOf(typ), 32)
		name := fmt.Sprint(map[token.Token]string{token.SHL: "shift_left", token.SHR: "shift_right"}[op], width)
		return integer{ctext.Call(w.helper(name), x.Expr, count.Expr), width, overflows}
	}
	if op == token.SHL && isNarrow(typ) && w.largestResult(left, op, right) > largestShortInt {
		x = asUnsigned(x)
	} else if op == token.SHL || w.largest(right) >= 16 {
		x = w.wide(x, typ)
	}
	return integer{ctext.Binary(x.Expr, op.String(), count.Expr), x.width, overflows}
}

func (w *writer) shiftIsDefined(typ types.Type, count ast.Expr) bool {
	width := widthOf(typ)
	if width != 32 && width != 64 {
		width = 16
	}
	return w.largest(count) < uint64(width)
}

// isSizeInHeader reports whether e is an int in Go, but the header has made it a size_t.
func (w *writer) isSizeInHeader(e ast.Expr) bool {
	if w.info.TypeOf(e) != types.Typ[types.Int] {
		return false
	}
	switch e := e.(type) {
	case *ast.Ident:
		return w.variables[w.info.Uses[e]].cType == "size_t"
	case *ast.SelectorExpr:
		named, ok := pointee(w.info.TypeOf(e.X)).(*types.Named)
		return ok && w.isInHeader(w.declOf[named.Obj()])
	case *ast.CallExpr:
		d := w.declOf[w.callee(e)]
		return d != nil && w.isPublic(d)
	}
	return false
}
