package translate

import (
	"go/ast"
	"go/token"
	"go/types"

	"github.com/mmgen/mmgen/internal/generator/ctext"
)

// valueAs translates e for a place of some type, such as a variable or a parameter. C converts it on the way there.
func (w *writer) valueAs(e ast.Expr, to types.Type) ctext.Expr {
	from := w.info.TypeOf(e)
	switch {
	case w.info.Types[e].IsNil():
		return w.zeroValue(to)
	case is[*types.Interface](to) && !types.Identical(from, to) && !isError(from) && !isBasic(from, types.IsInteger):
		panic(w.refuse(e, "a value of type %s in an interface", from))
	case isError(to) && !isError(from):
		panic(w.refuse(e, "an error of type %s; only %s has a form in C", from, codeType))
	case isArray(from):
		panic(w.refuse(e, "a copy of an array"))
	case isSlice(to):
		return w.sliceAs(e, to)
	case isBasic(from, types.IsInteger) && types.Identical(from, to) && !isError(to):
		return w.integer(e).Expr
	}
	return w.value(e)
}

// value translates any expression with one value.
func (w *writer) value(e ast.Expr) ctext.Expr {
	typ := w.info.TypeOf(e)
	switch {
	case w.isConstant(e):
		return w.constant(e)
	case isBasic(typ, types.IsInteger):
		return w.exact(e).Expr
	}
	switch e := e.(type) {
	case *ast.ParenExpr:
		return w.value(e.X)
	case *ast.BinaryExpr:
		return w.binary(e.X, e.Op, e.Y)
	case *ast.UnaryExpr:
		if e.Op == token.NOT {
			return w.negation(e.X)
		}
		if e.Op == token.AND {
			return w.address(e.X)
		}
	case *ast.CompositeLit:
		return ctext.Name("(" + w.cType(typ) + ")" + w.initializer(e).String())
	case *ast.SliceExpr:
		return w.sliceAs(e, typ)
	case *ast.FuncLit:
		return ctext.Name(w.refer(w.literals[e].object))
	}
	return w.operand(e)
}

// operand translates what has no operator of arithmetic: a place in memory, or a call.
func (w *writer) operand(e ast.Expr) ctext.Expr {
	switch e := e.(type) {
	case *ast.ParenExpr:
		return w.operand(e.X)
	case *ast.Ident:
		return w.named(e)
	case *ast.StarExpr:
		if isByte(w.info.TypeOf(e)) {
			return ctext.Prefix("*", ctext.Cast("uint8_t *", w.value(e.X)))
		}
		return dereference(w.value(e.X), w.info.TypeOf(e.X))
	case *ast.SelectorExpr:
		if s := w.info.Selections[e]; s != nil && s.Kind() == types.FieldVal {
			x, _ := w.follow(e.X, s.Index())
			return x
		}
	case *ast.IndexExpr:
		return w.index(e)
	case *ast.CallExpr:
		return w.call(e)
	}
	panic(w.refuse(e, "the expression %s", types.ExprString(e)))
}

func (w *writer) named(name *ast.Ident) ctext.Expr {
	object := w.info.ObjectOf(name)
	if v, inScope := w.variables[object]; inScope {
		return v.place
	}
	if w.declOf[object] == nil {
		panic(w.refuse(name, "%s, which belongs to another function or package", name.Name))
	}
	return ctext.Name(w.refer(object))
}

// dereference and address leave an array as it is, since in C its name is a pointer already.
func dereference(x ctext.Expr, pointer types.Type) ctext.Expr {
	if isArray(pointee(pointer)) {
		return x
	}
	return ctext.Prefix("*", x)
}

func (w *writer) address(e ast.Expr) ctext.Expr {
	if isArray(w.info.TypeOf(e)) {
		return w.operand(e)
	}
	if index, ok := e.(*ast.IndexExpr); ok && isSlice(w.info.TypeOf(index.X)) && !w.isBareSlice(w.info.TypeOf(index.X)) {
		return ctext.Binary(w.elements(index.X), "+", w.value(index.Index)) // cppcheck takes &s.data[i] for a part of s.
	}
	return ctext.Prefix("&", w.operand(e))
}

// follow selects a path of fields, which Go may have left unsaid, and returns the last with its type.
func (w *writer) follow(e ast.Expr, path []int) (ctext.Expr, types.Type) {
	x, typ := w.value(e), w.info.TypeOf(e)
	for _, i := range path {
		if isPointer(typ) {
			x, typ = dereference(x, typ), pointee(typ)
		}
		field := typ.Underlying().(*types.Struct).Field(i)
		// The header may have one struct where Go embeds one in another.
		if !field.Embedded() || w.cType(field.Type()) != w.cType(typ) {
			x = x.Field(fieldName(field))
		}
		typ = field.Type()
	}
	return x, typ
}

var opposites = map[token.Token]token.Token{
	token.EQL: token.NEQ, token.NEQ: token.EQL, token.LSS: token.GEQ, token.GEQ: token.LSS, token.GTR: token.LEQ, token.LEQ: token.GTR,
}

func (w *writer) negation(e ast.Expr) ctext.Expr {
	switch e := ast.Unparen(e).(type) {
	case *ast.BinaryExpr:
		if opposite, ok := opposites[e.Op]; ok {
			return w.binary(e.X, opposite, e.Y)
		}
	case *ast.UnaryExpr:
		return w.value(e.X)
	}
	return ctext.Prefix("!", w.value(e))
}

// binary translates a comparison, an && or an ||.
func (w *writer) binary(left ast.Expr, op token.Token, right ast.Expr) ctext.Expr {
	typ := w.info.TypeOf(left)
	_, compares := opposites[op]
	switch {
	case op == token.LAND || op == token.LOR:
		return ctext.Binary(w.value(left), op.String(), w.conditionally(func() ctext.Expr { return w.value(right) }))
	case !compares || isStruct(typ):
		panic(w.refuse(left, "%s on values of type %s", op, typ))
	case isArray(typ):
		return w.compareArrays(left, op, right)
	case isString(typ):
		if w.value(right).String() != `""` {
			panic(w.refuse(right, "a comparison with a string that is not empty"))
		}
		return ctext.Binary(w.value(left).Index(ctext.Name("0")), op.String(), ctext.Name(`'\0'`))
	case isSlice(typ):
		return ctext.Binary(w.elements(left), op.String(), ctext.Name("NULL"))
	case w.info.Types[right].IsNil():
		return ctext.Binary(w.value(left), op.String(), w.zero(typ))
	}
	pair := []ast.Expr{left, right}
	xs := w.inOrder(pair, func(i int) ctext.Expr {
		// A compiler warns that nothing unsigned is less than 0, but not if a function returns that.
		if call, ok := pair[i].(*ast.CallExpr); ok && op != token.EQL && op != token.NEQ && w.formula(call) != nil && w.largest(call) == 0 {
			return w.callInFull(call)
		}
		return w.value(pair[i])
	})
	return ctext.Binary(xs[0], op.String(), xs[1])
}

// convert translates a conversion that is not from one integer to another.
func (w *writer) convert(e ast.Expr, to types.Type) ctext.Expr {
	from := w.info.TypeOf(e)
	switch {
	case isSlice(to) && isSlice(from):
		return w.sliceAs(e, to)
	case types.Identical(from.Underlying(), to.Underlying()) && !isStruct(to):
		return w.value(e)
	case isUnsafe(from) && isPointer(to):
		return w.pointTo(w.value(e), to)
	case isPointer(from) && isUnsafe(to):
		return ctext.Cast(w.cType(to), w.value(e))
	case isUnsafe(from) && widthOf(to) == sizeWidth:
		return ctext.Cast("uintptr_t", w.value(e))
	}
	panic(w.refuse(e, "a conversion from %s to %s", from, to))
}

// pointTo gives an address the type of a pointer. The cast goes by way of void, since the address is known to be aligned.
func (w *writer) pointTo(address ctext.Expr, pointer types.Type) ctext.Expr {
	if w.cType(pointer) == "void *" {
		return address
	}
	return ctext.Cast(w.cType(pointer), ctext.Cast("void *", address))
}
