package translate

import (
	"go/ast"
	"go/constant"
	"go/types"
	"strings"

	"github.com/mmgen/mmgen/internal/generator/ctext"
)

// initial returns e as it may follow the = of a declaration, where a struct's literal needs no type.
func (w *writer) initial(e ast.Expr, typ types.Type) ctext.Expr {
	if literal, ok := e.(*ast.CompositeLit); ok && isStruct(typ) {
		return w.initializer(literal)
	}
	return w.valueAs(e, typ)
}

// initializer returns the braces of a struct's literal, with every field named.
func (w *writer) initializer(literal *ast.CompositeLit) ctext.Expr {
	s, ok := w.info.TypeOf(literal).Underlying().(*types.Struct)
	if !ok {
		panic(w.refuse(literal, "a literal of type %s, here", w.info.TypeOf(literal)))
	}
	if len(literal.Elts) == 0 {
		return w.zero(s)
	}
	var fields []*types.Var
	var values []ast.Expr
	for i, e := range literal.Elts {
		field := s.Field(i)
		if pair, ok := e.(*ast.KeyValueExpr); ok {
			field, e = w.info.Uses[pair.Key.(*ast.Ident)].(*types.Var), pair.Value
		}
		fields, values = append(fields, field), append(values, e)
	}
	var parts []string
	for i, x := range w.inOrder(values, func(i int) ctext.Expr { return w.initial(values[i], fields[i].Type()) }) {
		parts = append(parts, "."+fieldName(fields[i])+" = "+x.String())
	}
	return ctext.Name("{" + strings.Join(parts, ", ") + "}")
}

// defineTable defines an array that never changes.
func (w *writer) defineTable(name string, literal *ast.CompositeLit) {
	array, ok := w.info.TypeOf(literal).(*types.Array)
	if !ok {
		panic(w.refuse(literal, "a constant table that is no array"))
	}
	length, _ := w.arrayLength(array, literal.Type)
	w.out.Add("static %s[%s] = {", ctext.Declare(ctext.Const(w.cType(array.Elem())), name), length)
	w.out.Nest(w.nested(func() {
		rows := w.rows(literal, array)
		if isBasic(array.Elem(), types.IsInteger) {
			rows = []string{strings.Join(rows, ", ")}
		}
		for _, row := range rows {
			w.out.Add("%s,", row)
		}
	}))
	w.out.Add("};")
}

// rows returns the elements of a table in order. A string that is left out is empty, and not null.
func (w *writer) rows(literal *ast.CompositeLit, array *types.Array) (rows []string) {
	byIndex, index := map[int64]string{}, int64(0)
	for _, e := range literal.Elts {
		label := ""
		if pair, ok := e.(*ast.KeyValueExpr); ok {
			index, _ = constant.Int64Val(w.info.Types[pair.Key].Value)
			label, e = "["+w.value(pair.Key).String()+"] = ", pair.Value
		}
		byIndex[index] = label + w.conditionally(func() ctext.Expr { return w.initial(e, array.Elem()) }).String()
		index++
	}
	for index := range array.Len() {
		if row, given := byIndex[index]; given {
			rows = append(rows, row)
		} else if isString(array.Elem()) {
			rows = append(rows, "["+constant.MakeInt64(index).String()+`] = ""`)
		}
	}
	return rows
}

// localTable defines a table that is indexed where it stands, and returns its name.
func (w *writer) localTable(literal *ast.CompositeLit) ctext.Expr {
	name := w.newName("table")
	w.defineTable(name, literal)
	w.out.Gap()
	return ctext.Name(name)
}
