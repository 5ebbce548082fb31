package translate

import (
	"cmp"
	"go/ast"
	"go/types"
	"strings"

	"github.com/mmgen/mmgen/internal/generator/ctext"
)

var basicTypes = map[types.BasicKind]string{
	types.Bool: "bool", types.UntypedBool: "bool", types.Int: "int", types.UntypedInt: "int", types.Int32: "int32_t",
	types.Uint8: "uint8_t", types.Uint16: "uint16_t", types.Uint32: "uint32_t", types.Uint64: "uint64_t",
	types.Uint: "uint32_t", types.Uintptr: "size_t", types.UnsafePointer: "uint8_t *",
	types.String: "const char *", types.UntypedString: "const char *",
}

// typeName returns the name of a named type, or "".
func typeName(typ types.Type) string {
	if named, ok := types.Unalias(typ).(*types.Named); ok {
		return named.Obj().Name()
	}
	return ""
}

func is[T types.Type](typ types.Type) bool {
	_, ok := typ.Underlying().(T)
	return ok
}

func isArray(typ types.Type) bool   { return is[*types.Array](typ) }
func isPointer(typ types.Type) bool { return is[*types.Pointer](typ) }
func isSlice(typ types.Type) bool   { return is[*types.Slice](typ) }
func isStruct(typ types.Type) bool  { return is[*types.Struct](typ) }

func isStructInC(typ types.Type) bool { return isStruct(typ) || isSlice(typ) }

func isBasic(typ types.Type, info types.BasicInfo) bool {
	basic, ok := typ.Underlying().(*types.Basic)
	return ok && basic.Info()&info != 0
}

func isString(typ types.Type) bool { return isBasic(typ, types.IsString) }

func isUnsafe(typ types.Type) bool { return typ.Underlying() == types.Typ[types.UnsafePointer] }

// isByte tells byte from uint8: a pointer to the first is to memory of any type.
func isByte(typ types.Type) bool { return typ == types.Universe.Lookup("byte").Type() }

func isError(typ types.Type) bool {
	name := typeName(typ)
	return name == "error" || name == codeType
}

// pointee returns what a pointer points to, and any other type as it is.
func pointee(typ types.Type) types.Type {
	if pointer, ok := typ.Underlying().(*types.Pointer); ok {
		return pointer.Elem()
	}
	return typ
}

// element returns the type of the elements of an array or a slice, and any other type as it is.
func element(typ types.Type) types.Type {
	switch sequence := typ.Underlying().(type) {
	case *types.Array:
		return sequence.Elem()
	case *types.Slice:
		return sequence.Elem()
	}
	return typ
}

// cType returns a type that can stand before a name. Arrays and functions need declare.
func (w *writer) cType(typ types.Type) string {
	if isError(typ) {
		return w.Prefix + "_err"
	}
	switch typ := types.Unalias(typ).(type) {
	case *types.Basic:
		if basicTypes[typ.Kind()] != "" {
			return basicTypes[typ.Kind()]
		}
	case *types.Named:
		if isUnsafe(typ) {
			return w.cType(typ.Underlying())
		}
		if w.isBareSlice(typ) {
			return ctext.Declare(w.cType(element(typ)), "*")
		}
		if w.declOf[typ.Obj()] != nil && !isArray(typ) {
			return w.refer(typ.Obj())
		}
	case *types.Pointer:
		return w.pointerType(typ, false)
	case *types.Slice:
		if isByte(typ.Elem()) {
			return "struct " + w.helper("span")
		}
	}
	panic(w.refuse(w.at, "the type %s, here", typ))
}

// pointerType returns the type of a pointer. One to an array points to its first element.
func (w *writer) pointerType(typ types.Type, readOnly bool) string {
	to, target := pointee(typ), "void"
	if isArray(to) {
		to = element(to)
	}
	if !isByte(to) {
		target = w.cType(to)
	}
	if readOnly || w.isOnlyInTables(to) {
		target = ctext.Const(target)
	}
	return ctext.Declare(target, "*")
}

// declare returns the declaration of a name. The type's source, if it is given, has the names in the length of an array.
func (w *writer) declare(typ types.Type, source ast.Expr, name string) string {
	if typeName(typ) == "Writer" {
		return "void (*" + name + ")(const char *, size_t)"
	}
	switch under := typ.Underlying().(type) {
	case *types.Array:
		length, elements := w.arrayLength(typ, source)
		return w.declare(under.Elem(), elements, name+"["+length+"]")
	case *types.Signature:
		return w.declareFunctionPointer(under, name)
	}
	return ctext.Declare(w.cType(typ), name)
}

// arrayLength returns the length of an array as its source spells it, and the source of its elements' type.
func (w *writer) arrayLength(typ types.Type, source ast.Expr) (length string, elements ast.Expr) {
	if named, ok := typ.(*types.Named); ok {
		source = w.declOf[named.Obj()].node.(*ast.TypeSpec).Type
	}
	array, ok := source.(*ast.ArrayType)
	if !ok || typ.Underlying().(*types.Array).Len() == 0 {
		panic(w.refuse(w.at, "an array that is empty, or is copied"))
	}
	if _, counted := array.Len.(*ast.Ellipsis); counted {
		return "", array.Elt
	}
	return w.constantInteger(array.Len, false).String(), array.Elt
}

func (w *writer) declareFunctionPointer(s *types.Signature, name string) string {
	result := "void"
	if s.Results().Len() > 1 || s.Variadic() {
		panic(w.refuse(w.at, "a function value of type %s", s))
	} else if s.Results().Len() == 1 {
		result = w.cType(s.Results().At(0).Type())
	}
	var params []string
	var all []*types.Var
	for v := range s.Params().Variables() {
		if fields := spreadFields(v.Type()); fields != nil {
			all = append(all, fields...)
		} else {
			all = append(all, v)
		}
	}
	for _, v := range all {
		if v.Type() == types.Typ[types.Int] {
			params = append(params, "size_t") // The function is the firmware's, and the header promises it that.
		} else {
			params = append(params, w.declare(v.Type(), nil, ""))
		}
	}
	return ctext.Declare(result, "(*"+name+")("+cmp.Or(strings.Join(params, ", "), "void")+")")
}

// spreadFields returns the fields that the header passes to a handler in place of a struct, or nil.
func spreadFields(typ types.Type) (fields []*types.Var) {
	for _, name := range handlerArguments[typeName(typ)] {
		field, _, _ := types.LookupFieldOrMethod(typ, false, nil, name)
		fields = append(fields, field.(*types.Var))
	}
	return fields
}

// zero returns the zero value of a type. For a struct or an array that is an initializer, and no expression.
func (w *writer) zero(typ types.Type) ctext.Expr {
	switch {
	case isError(typ):
		return ctext.Name(w.macro("OK"))
	case isStructInC(typ) || isArray(typ):
		return ctext.Name("{0}")
	case isString(typ):
		return ctext.Name(`""`)
	case isBasic(typ, types.IsBoolean):
		return ctext.Name("false")
	case isBasic(typ, types.IsInteger):
		return ctext.Name("0")
	}
	return ctext.Name("NULL")
}

// zeroValue is zero as an expression.
func (w *writer) zeroValue(typ types.Type) ctext.Expr {
	if isStructInC(typ) {
		return ctext.Name("(" + w.cType(typ) + "){0}")
	}
	return w.zero(typ)
}

// macro returns the name of one of the header's macros.
func (t *translator) macro(name string) string { return strings.ToUpper(t.Prefix) + "_" + name }
