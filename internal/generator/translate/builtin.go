package translate

import (
	"go/ast"
	"go/types"
	"strings"

	"github.com/mmgen/mmgen/internal/generator/ctext"
)

// inlined lists the templates' functions that only get round Go's types, or TinyGo's habits. C needs no function for that.
var inlined = map[string]bool{
	"errorCode.orNil": true, "aligned": true, "addressAt": true, "bytesAt": true, "bytesOf": true,
	"bufferAt": true, "distanceTo": true, "start": true, "startOf": true, "stringOf": true, "isNull": true, "request.set": true,
}

// isBuiltIn reports whether a function has a C form of its own, so that its Go is not translated.
func (t *translator) isBuiltIn(object types.Object) bool {
	_, isBuiltin := object.(*types.Builtin)
	_, isFunction := object.(*types.Func)
	return isBuiltin || isFunction && (inlined[key(object)] || helperFor[key(object)] != "")
}

func (w *writer) callBuiltIn(call *ast.CallExpr) ctext.Expr {
	name, args, result := key(w.callee(call)), w.operands(call), w.info.TypeOf(call)
	values := func() []ctext.Expr { return w.inOrder(args, func(i int) ctext.Expr { return w.value(args[i]) }) }
	switch name {
	case "len":
		return w.length(args[0])
	case "min", "max":
		return w.extreme(name, result, values())
	case "clear":
		bytes := w.bytes(args[0])
		if parts, isMade := strings.CutPrefix(bytes.String(), "make_span("); isMade {
			return ctext.Name(w.helper("clear_bytes") + "(" + parts)
		}
		return ctext.Call(w.helper("clear_span"), bytes)
	case "copy":
		return ctext.Call(w.helper("copy_span"), w.inOrder(args, func(i int) ctext.Expr { return w.bytes(args[i]) })...)
	case "errorCode.orNil":
		return w.valueAs(args[0], result)
	case "aligned": // The linker has aligned it.
		return w.value(args[0])
	case "unsafe.Add", "addressAt":
		xs := values()
		return offsetBy(xs[0], xs[1])
	case "bytesAt":
		xs := values()
		return ctext.Call(w.helper("make_span"), offsetBy(xs[0], xs[1]), xs[2])
	case "bytesOf":
		whole := dereference(w.value(args[0]), w.info.TypeOf(args[0]))
		return ctext.Call(w.helper("make_span"), w.value(args[0]), ctext.Prefix("sizeof ", whole))
	case "bufferAt":
		return w.pointTo(w.value(args[0]), result)
	case "distanceTo":
		return w.distance(args[0], args[1])
	case "start", "startOf":
		return w.elements(args[0])
	case "request.set":
		whole := w.receiverAs(w.receiver(call), w.info.TypeOf(args[1]))
		return ctext.Name(whole.String() + " = " + w.value(args[1]).String())
	case "isNull":
		return ctext.Binary(w.value(args[0]), "==", ctext.Name("NULL"))
	case "stringOf": // The caller has seen to it that a zero follows.
		return ctext.Cast(w.cType(result), w.elements(args[0]))
	}
	if helperFor[name] == "" {
		panic(w.refuse(call, "a call of %s", name))
	}
	return ctext.Call(w.helper(helperFor[name]), values()...)
}

func offsetBy(base, distance ctext.Expr) ctext.Expr {
	if distance.String() == "0" {
		return base
	}
	return ctext.Binary(base, "+", distance)
}

// distance subtracts numbers and not pointers, since the pointer may be from anywhere.
func (w *writer) distance(base, pointer ast.Expr) ctext.Expr {
	x := ctext.Cast("uintptr_t", w.value(pointer))
	if w.info.Types[base].IsNil() {
		return x
	}
	return ctext.Binary(x, "-", ctext.Cast("uintptr_t", w.value(base)))
}

// bytes translates a []byte, or a string as one.
func (w *writer) bytes(e ast.Expr) ctext.Expr {
	typ := w.info.TypeOf(e)
	if isString(typ) {
		return ctext.Call(w.helper("span_of_text"), w.value(e))
	}
	if !isByte(element(typ)) {
		panic(w.refuse(e, "a %s in place of a []byte", typ))
	}
	return w.value(e)
}

// extreme translates min or max.
func (w *writer) extreme(name string, typ types.Type, values []ctext.Expr) ctext.Expr {
	kind := strings.TrimSuffix(w.cType(typ.Underlying()), "_t")
	if isNarrow(typ) {
		kind = "uint32"
	}
	x := values[0]
	for _, y := range values[1:] {
		x = ctext.Call(w.helper(name+"_"+kind), x, y)
	}
	return x
}
