package translate

import (
	"go/ast"
	"go/token"
	"go/types"
	"strconv"

	"github.com/mmgen/mmgen/internal/generator/ctext"
)

// A sequence is an array, a pointer to one, a slice, a string or a variadic parameter.

// elements returns a pointer to the first element of a sequence.
func (w *writer) elements(e ast.Expr) ctext.Expr {
	switch e := ast.Unparen(e).(type) {
	case *ast.CompositeLit:
		return w.localTable(e)
	case *ast.SliceExpr:
		if e.Low == nil {
			return w.elements(e.X)
		}
		return ctext.Binary(w.elements(e.X), "+", w.value(e.Low))
	}
	if isSlice(w.info.TypeOf(e)) && !w.isVariadic(e) && !w.isBareSlice(w.info.TypeOf(e)) {
		return w.value(e).Field("data")
	}
	return w.value(e)
}

// findMeasuredSlices notes the types of slice whose length is ever asked for.
func (t *translator) findMeasuredSlices() {
	t.measured = map[types.Type]bool{}
	for _, d := range t.decls {
		for n := range ast.Preorder(d.node) {
			switch n := n.(type) {
			case *ast.RangeStmt:
				t.measured[t.info.TypeOf(n.X)] = true
			case *ast.CallExpr:
				if _, isBuiltin := t.callee(n).(*types.Builtin); isBuiltin && len(n.Args) > 0 {
					t.measured[t.info.TypeOf(n.Args[0])] = true
				}
			}
		}
	}
}

// isBareSlice reports whether a type of slice is only ever indexed, so that a pointer will do.
func (t *translator) isBareSlice(typ types.Type) bool {
	return isSlice(typ) && typeName(typ) != "" && !t.measured[typ]
}

func (w *writer) isVariadic(e ast.Expr) bool {
	return w.local(e) != nil && w.variables[w.local(e)].count.String() != ""
}

func (w *writer) length(e ast.Expr) ctext.Expr {
	typ := w.info.TypeOf(e)
	switch {
	case w.isVariadic(e):
		return w.variables[w.local(e)].count
	case isSlice(typ):
		return w.value(e).Field("length")
	case isString(typ):
		return ctext.Call(w.helper("text_length"), w.value(e))
	case isArray(typ):
		return ctext.Call(w.helper("LENGTH"), w.value(e))
	}
	if address, ok := e.(*ast.UnaryExpr); ok {
		return w.length(address.X)
	}
	return ctext.Name(strconv.FormatInt(pointee(typ).Underlying().(*types.Array).Len(), 10))
}

func (w *writer) index(e *ast.IndexExpr) ctext.Expr {
	if is[*types.Map](w.info.TypeOf(e.X)) || w.mustPrecede(e.X, e.Index) {
		panic(w.refuse(e, "the index %s", types.ExprString(e)))
	}
	if rest, ok := e.X.(*ast.SliceExpr); ok && rest.Low != nil && !isString(w.info.TypeOf(rest)) {
		return w.elements(rest.X).Index(ctext.Binary(w.value(rest.Low), "+", w.value(e.Index)))
	}
	x := w.elements(e.X).Index(w.value(e.Index))
	if isString(w.info.TypeOf(e.X)) {
		return ctext.Cast("uint8_t", x) // A char may have a sign.
	}
	return x
}

// sliceAs translates a slice for a place of some type, or a part of a string.
func (w *writer) sliceAs(e ast.Expr, to types.Type) ctext.Expr {
	part, isPart := ast.Unparen(e).(*ast.SliceExpr)
	switch {
	case !isPart && !types.Identical(w.info.TypeOf(e), to):
		panic(w.refuse(e, "a conversion from %s to %s", w.info.TypeOf(e), to))
	case !isPart:
		return w.operand(e)
	case isString(to) && part.High != nil:
		panic(w.refuse(e, "a string whose end is cut off; cut its bytes instead"))
	case isString(to):
		return w.elements(part)
	case typeName(to) == "":
		return w.span(part)
	case part.Low != nil || part.High != nil || isSlice(w.info.TypeOf(part.X)):
		panic(w.refuse(e, "a %s that is not the whole of an array", to))
	case w.isBareSlice(to):
		return w.elements(part.X)
	}
	return ctext.Name("(" + w.cType(to) + "){" + ctext.List([]ctext.Expr{w.elements(part.X), w.length(part.X)}) + "}")
}

// span translates a part of some bytes.
func (w *writer) span(e *ast.SliceExpr) ctext.Expr {
	w.cType(w.info.TypeOf(e)) // It refuses any other slice.
	var x ctext.Expr
	switch {
	case e.High != nil:
		x = ctext.Call(w.helper("make_span"), w.elements(e.X), w.value(e.High))
	case isSlice(w.info.TypeOf(e.X)):
		x = w.value(e.X)
	default:
		x = ctext.Call(w.helper("make_span"), w.elements(e.X), w.length(e.X))
	}
	if e.Low != nil {
		x = ctext.Call(w.helper("span_from"), x, w.value(e.Low))
	}
	return x
}

// longestComparison is the most elements that are compared one by one.
const longestComparison = 8

// compareArrays compares short arrays of integers. The right one may be a literal of zeros.
func (w *writer) compareArrays(left ast.Expr, op token.Token, right ast.Expr) (all ctext.Expr) {
	array := w.info.TypeOf(left).Underlying().(*types.Array)
	literal, isLiteral := right.(*ast.CompositeLit)
	if array.Len() > longestComparison || !isBasic(array.Elem(), types.IsInteger) || !w.isPure(left) || !w.isPure(right) || isLiteral && len(literal.Elts) > 0 {
		panic(w.refuse(left, "this comparison of arrays"))
	}
	join := map[token.Token]string{token.EQL: "&&", token.NEQ: "||"}[op]
	for i := range array.Len() {
		at, other := ctext.Name(strconv.FormatInt(i, 10)), ctext.Name("0")
		if !isLiteral {
			other = w.value(right).Index(at)
		}
		one := ctext.Binary(w.value(left).Index(at), op.String(), other)
		if i == 0 {
			all = one
		} else {
			all = ctext.Binary(all, join, one)
		}
	}
	return all
}

// assignArray copies an array of plain elements, or clears it.
func (w *writer) assignArray(to, from ast.Expr) {
	typ := element(w.info.TypeOf(to))
	literal, isLiteral := from.(*ast.CompositeLit)
	if isArray(typ) || !w.isPure(to) || !w.isPure(from) || isLiteral && len(literal.Elts) > 0 {
		panic(w.refuse(to, "this assignment of an array"))
	}
	w.out = append(w.out, w.nested(func() {
		i, value := ctext.Name(w.newName("i", "j")), w.zeroValue(typ)
		if !isLiteral {
			value = w.value(from).Index(i)
		}
		var body ctext.Lines
		body.Add("%s = %s;", w.value(to).Index(i), value)
		w.out.Loop(countingLoop("int "+i.String(), i, w.length(to)), body)
	})...)
}
