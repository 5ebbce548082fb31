package translate

import (
	"go/ast"
	"go/token"
	"go/types"
	"maps"
	"slices"

	"github.com/mmgen/mmgen/internal/generator/ctext"
)

// Go makes the calls in an expression from left to right, and C in any order. That matters only if one of them
// writes what another uses. So the translator works out what each function reads and writes, and
// gives a value a variable of its own only where the order could be seen.

// An access is to a variable or a field. Through a pointer or an index, only the type is known.
type access struct {
	variable *types.Var
	typ      types.Type
}

func (a access) isLocal() bool {
	return a.variable != nil && !a.variable.IsField() && a.variable.Kind() != types.PackageVar
}

func (a access) overlaps(b access) bool {
	if a.variable != nil && b.variable != nil || a.isLocal() || b.isLocal() {
		return a.variable == b.variable
	}
	return types.Identical(a.typ, b.typ)
}

type accesses map[access]bool

// add notes an access, and one to each part of a struct or an array.
func (set accesses) add(v *types.Var, typ types.Type) {
	set[access{v, typ}] = true
	switch whole := typ.Underlying().(type) {
	case *types.Struct:
		for field := range whole.Fields() {
			set.add(field, field.Type())
		}
	case *types.Array:
		set.add(nil, whole.Elem())
	}
}

func (set accesses) has(v *types.Var) bool { return set[access{v, v.Type()}] }

func (set accesses) overlaps(other accesses) bool {
	for a := range set {
		for b := range other {
			if a.overlaps(b) {
				return true
			}
		}
	}
	return false
}

func (set accesses) leavesFunction() bool {
	return slices.ContainsFunc(slices.Collect(maps.Keys(set)), func(a access) bool { return !a.isLocal() })
}

// The effects are what some code may do.
type effects struct {
	reads, writes accesses
	unknown       bool // it calls a hook, a function value or itself, and so may do anything
}

func newEffects() *effects { return &effects{reads: accesses{}, writes: accesses{}} }

func (e *effects) add(other *effects) {
	maps.Copy(e.reads, other.reads)
	maps.Copy(e.writes, other.writes)
	e.unknown = e.unknown || other.unknown
}

func (e *effects) disturbs(other *effects) bool {
	if e.unknown && (other.unknown || other.reads.leavesFunction() || other.writes.leavesFunction()) {
		return true
	}
	return e.writes.overlaps(other.reads) || e.writes.overlaps(other.writes)
}

func (e *effects) conflictsWith(other *effects) bool { return e.disturbs(other) || other.disturbs(e) }

// isPure reports whether an expression changes nothing.
func (t *translator) isPure(e ast.Expr) bool {
	calls := t.effectsOfCalls(e)
	return !calls.unknown && len(calls.writes) == 0
}

// mustPrecede reports whether the order of the calls in two expressions matters.
func (t *translator) mustPrecede(first, second ast.Expr) bool {
	return (!t.isPure(first) || !t.isPure(second)) && t.effectsOfCalls(first).conflictsWith(t.effectsOfCalls(second))
}

// inOrder translates operands that C may evaluate in any order, and keeps Go's where it matters.
func (w *writer) inOrder(operands []ast.Expr, translate func(i int) ctext.Expr) []ctext.Expr {
	values := make([]ctext.Expr, len(operands))
	for i, e := range operands {
		values[i] = translate(i)
		matters := slices.ContainsFunc(operands[i+1:], func(later ast.Expr) bool { return w.mustPrecede(e, later) })
		if matters && values[i].String() != "" {
			values[i] = w.keep(values[i], w.info.TypeOf(e), nounFor(w.info.TypeOf(e)))
		}
	}
	return values
}

// effectsOfCalls returns what the functions that are called within n may do.
func (t *translator) effectsOfCalls(n ast.Node) *effects {
	all := newEffects()
	ast.Inspect(n, func(n ast.Node) bool {
		if call, ok := n.(*ast.CallExpr); ok && !t.info.Types[call.Fun].IsType() {
			all.add(t.effectsOfCallee(t.callee(call)))
		}
		_, isLiteral := n.(*ast.FuncLit)
		return !isLiteral
	})
	return all
}

func (t *translator) effectsOfCallee(callee types.Object) *effects {
	e := newEffects()
	switch callee := callee.(type) {
	case *types.Builtin:
		e.unknown = slices.Contains([]string{"copy", "clear", "panic", "print", "println", "close", "delete"}, callee.Name())
	case *types.Func:
		if d := t.declOf[callee]; d != nil {
			return t.summary(d)
		}
		e.unknown = callee.Signature().Recv() != nil // Of the stand-ins, only the Writer does anything.
	default:
		e.unknown = true
	}
	return e
}

// summary returns what a function may do that its caller could see.
func (t *translator) summary(d *decl) *effects {
	if t.summaries[d] == nil {
		t.summaries[d] = &effects{unknown: true} // This stands for a hook, and for a call that comes back to d.
		if body := d.function().Body; body != nil {
			e := t.effectsOf(body)
			maps.DeleteFunc(e.reads, func(a access, _ bool) bool { return e.unknown || a.isLocal() })
			maps.DeleteFunc(e.writes, func(a access, _ bool) bool { return e.unknown || a.isLocal() })
			t.summaries[d] = e
		}
	}
	return t.summaries[d]
}

// effectsOf returns all that an expression or a statement may do.
func (t *translator) effectsOf(n ast.Node) *effects {
	all := t.effectsOfCalls(n)
	t.noteUses(all, n)
	return all
}

// effectsOfFinding returns what it takes to find a place, without reading what is there.
func (t *translator) effectsOfFinding(place ast.Expr) *effects {
	all := t.effectsOfCalls(place)
	t.noteWayTo(all, place)
	return all
}

// noteUses adds the reads and writes that n makes itself.
func (t *translator) noteUses(all *effects, n ast.Node) {
	write := func(place ast.Expr) {
		if t.isWithinLocal(place) {
			all.writes[access{t.rootOf(place), t.rootOf(place).Type()}] = true
		} else {
			t.noteAccess(all.writes, place)
		}
	}
	ast.Inspect(n, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.AssignStmt:
			for _, place := range n.Lhs {
				write(place)
			}
		case *ast.IncDecStmt:
			write(n.X)
		case *ast.UnaryExpr:
			if n.Op == token.AND {
				t.noteWayTo(all, n.X)
				return false
			}
		case *ast.Ident, *ast.SelectorExpr, *ast.IndexExpr, *ast.StarExpr:
			if t.noteAccess(all.reads, n.(ast.Expr)) {
				t.noteWayTo(all, n.(ast.Expr))
				return false
			}
		}
		return true
	})
}

// noteAccess adds the access to e, and reports whether e is a place at all.
func (t *translator) noteAccess(set accesses, e ast.Expr) bool {
	var v *types.Var
	switch e := ast.Unparen(e).(type) {
	case *ast.Ident:
		v, _ = t.info.ObjectOf(e).(*types.Var)
	case *ast.SelectorExpr:
		v, _ = t.info.Uses[e.Sel].(*types.Var)
	default:
		if t.info.Types[e].IsValue() && !is[*types.Signature](t.info.TypeOf(e)) {
			set.add(nil, t.info.TypeOf(e))
			return true
		}
	}
	if v != nil {
		set.add(v, v.Type())
	}
	return v != nil
}

// noteWayTo adds what is read in order to find a place: its pointers and its indexes.
func (t *translator) noteWayTo(all *effects, place ast.Expr) {
	switch e := ast.Unparen(place).(type) {
	case *ast.Ident:
		if v := t.local(e); v != nil { // A write to any part of it is noted as one to the whole.
			all.reads[access{v, v.Type()}] = true
		}
		return
	case *ast.IndexExpr:
		t.noteUses(all, e.Index)
	}
	whole, isPart := t.wholeOf(place)
	switch {
	case whole == nil:
		t.noteUses(all, place)
	case isPart:
		t.noteWayTo(all, whole)
	default:
		t.noteUses(all, whole)
	}
}

// wholeOf returns what a field or an element is selected from, or what a * is applied to. It
// also reports whether the place is a part of that, and not reached through it. It returns nil for anything else.
func (t *translator) wholeOf(place ast.Expr) (whole ast.Expr, isPart bool) {
	switch e := ast.Unparen(place).(type) {
	case *ast.SelectorExpr:
		whole = e.X
	case *ast.IndexExpr:
		whole = e.X
	case *ast.StarExpr:
		return e.X, false
	default:
		return nil, false
	}
	typ := t.info.TypeOf(whole)
	return whole, typ != nil && (isStruct(typ) || isArray(typ))
}

// rootOf returns the local variable that a place is, or is a part of. It returns nil for any other place.
func (t *translator) rootOf(place ast.Expr) *types.Var {
	if whole, isPart := t.wholeOf(place); isPart {
		return t.rootOf(whole)
	}
	return t.local(place)
}

func (t *translator) isWithinLocal(place ast.Expr) bool { return t.rootOf(place) != nil }
