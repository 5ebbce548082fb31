package translate

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/mmgen/mmgen/internal/generator/ctext"
)

// A target is where a value goes. The zero target is Go's blank identifier.
type target struct {
	variable *types.Var // a local one, which may have yet to be declared
	place    ast.Expr   // anything else
	isReturn bool
}

func (w *writer) targets(places []ast.Expr) (list []target) {
	for _, e := range places {
		switch {
		case types.ExprString(e) == "_":
			list = append(list, target{})
		case w.local(e) != nil:
			list = append(list, target{variable: w.local(e)})
		default:
			list = append(list, target{place: e})
		}
	}
	return list
}

func (w *writer) isDiscarded(to target) bool {
	if to.variable != nil {
		return !w.used[to.variable] && !slices.Contains(w.signature.results, to.variable)
	}
	return to == target{}
}

func (w *writer) typeOfTarget(to target) types.Type {
	switch {
	case to.isReturn:
		return w.signature.results[w.signature.returned].Type()
	case to.variable != nil:
		return to.variable.Type()
	}
	return w.info.TypeOf(to.place)
}

func (w *writer) isUndeclared(to target) bool {
	_, declared := w.variables[to.variable]
	return to.variable != nil && !declared
}

// store writes the statement that gives a target a value.
func (w *writer) store(to target, x ctext.Expr) {
	if to.variable != nil && isSlice(to.variable.Type()) && w.variables[to.variable].cType == "void *" {
		x = startOfSpan(x) // The header gives its caller only the pointer.
	}
	switch {
	case w.isDiscarded(to):
		w.statement("%s;", x)
	case to.isReturn:
		w.statement("return %s;", x)
	case w.isUndeclared(to):
		declaration := w.declaration(to.variable)
		if braces, isLiteral := strings.CutPrefix(x.String(), "("+w.variables[to.variable].cType+"){"); isLiteral && isStruct(to.variable.Type()) {
			x = ctext.Name("{" + braces) // An initializer needs no type.
		}
		w.statement("%s = %s;", declaration, x)
	case to.variable == nil:
		w.statement("%s = %s;", w.operand(to.place), x)
	case w.variables[to.variable].place.String() != x.String():
		w.statement("%s = %s;", w.variables[to.variable].place, x)
	}
}

func startOfSpan(x ctext.Expr) ctext.Expr {
	if strings.HasSuffix(x.String(), "{0}") {
		return ctext.Name("NULL")
	}
	return x.Field("data")
}

func (w *writer) assignStatement(s *ast.AssignStmt) {
	if s.Tok == token.ASSIGN || s.Tok == token.DEFINE {
		w.assign(w.targets(s.Lhs), s.Rhs)
	} else {
		w.update(s.Lhs[0], s.Tok-token.ADD_ASSIGN+token.ADD, s.Rhs[0])
	}
}

func (w *writer) assign(targets []target, values []ast.Expr) {
	switch {
	case len(targets) > len(values):
		w.assignResults(targets, values[0])
	case w.areEntangled(targets, values):
		w.assignAtOnce(targets, values)
	default:
		for _, i := range returnLast(targets) {
			w.assignOne(targets[i], values[i])
		}
	}
}

// returnLast lists the indexes of some targets, in the order in which they can be assigned.
func returnLast(targets []target) (order []int) {
	for _, last := range []bool{false, true} {
		for i, to := range targets {
			if to.isReturn == last {
				order = append(order, i)
			}
		}
	}
	return order
}

func (w *writer) assignOne(to target, e ast.Expr) {
	if w.isDiscarded(to) {
		w.discard(e)
		return
	}
	typ := w.typeOfTarget(to)
	switch {
	case isArray(typ) && to.place != nil:
		w.assignArray(to.place, e)
	case to.variable != nil && w.variables[to.variable].cType == "size_t" && w.isSizeAsInt(e):
		w.store(to, w.value(e.(*ast.CallExpr).Args[0]))
	case w.isUndeclared(to):
		w.store(to, w.initial(e, typ))
	case to.place != nil && w.mustPrecede(to.place, e):
		pointer := w.keep(w.address(to.place), types.NewPointer(typ), "place")
		w.statement("%s = %s;", ctext.Prefix("*", pointer), w.valueAs(e, typ))
	default:
		w.store(to, w.valueAs(e, typ))
	}
}

// isSizeAsInt reports whether e converts an unsigned number, which a size_t would take as it is.
func (w *writer) isSizeAsInt(e ast.Expr) bool {
	call, ok := e.(*ast.CallExpr)
	return ok && w.info.Types[call.Fun].IsType() && isUnsigned(w.info.TypeOf(call.Args[0]))
}

func (w *writer) assignResults(targets []target, call ast.Expr) {
	x, returned, finish := w.callForResults(targets, call)
	w.store(targets[returned], x)
	finish()
}

// areEntangled reports whether assigning one value after another would differ from assigning them all at once, as Go does.
func (w *writer) areEntangled(targets []target, values []ast.Expr) bool {
	order := returnLast(targets)
	for n, i := range order {
		stores := w.effectsOfStoring(targets[i], values[i])
		for _, j := range order[n+1:] {
			later := w.effectsOf(values[j])
			if targets[j].place != nil {
				later.add(w.effectsOfFinding(targets[j].place))
			}
			if stores.conflictsWith(later) || j < i && w.mustPrecede(values[j], values[i]) {
				return true
			}
		}
	}
	return false
}

func (w *writer) effectsOfStoring(to target, value ast.Expr) *effects {
	stores := newEffects()
	if to.place != nil {
		w.noteAccess(stores.writes, to.place)
	}
	if to.variable == nil || w.local(value) == to.variable {
		return stores
	}
	stores.writes.add(to.variable, to.variable.Type())
	for object, v := range w.variables { // A local variable may live where a result goes.
		if v.place.String() == w.variables[to.variable].place.String() && object != w.local(value) {
			stores.writes.add(object.(*types.Var), object.Type())
		}
	}
	if w.local(value) != nil && w.variables[w.local(value)].place.String() == w.variables[to.variable].place.String() && !w.isUndeclared(to) {
		return newEffects()
	}
	return stores
}

// assignAtOnce evaluates every value before it assigns any.
func (w *writer) assignAtOnce(targets []target, values []ast.Expr) {
	kept := make([]ctext.Expr, len(values))
	for i, to := range targets {
		if to.place != nil && w.dependsOnEarlier(to.place, targets[:i], values) {
			panic(w.refuse(to.place, "a place that depends on what the same statement assigns"))
		}
		if w.isDiscarded(to) {
			w.discard(values[i])
			continue
		}
		kept[i] = w.valueAs(values[i], w.typeOfTarget(to))
		if !w.isConstant(values[i]) {
			kept[i] = w.keep(kept[i], w.typeOfTarget(to), nounFor(w.typeOfTarget(to)))
		}
	}
	for _, i := range returnLast(targets) {
		if !w.isDiscarded(targets[i]) {
			w.store(targets[i], kept[i])
		}
	}
}

func (w *writer) dependsOnEarlier(place ast.Expr, earlier []target, values []ast.Expr) bool {
	for i, to := range earlier {
		if w.effectsOfStoring(to, values[i]).conflictsWith(w.effectsOfFinding(place)) {
			return true
		}
	}
	return false
}

// update translates x op= y.
func (w *writer) update(place ast.Expr, op token.Token, e ast.Expr) {
	typ := w.info.TypeOf(place)
	if !isBasic(typ, types.IsInteger) || w.mustPrecede(place, e) {
		panic(w.refuse(place, "this use of %s=", op))
	}
	switch op {
	case token.ADD, token.SUB, token.AND, token.OR, token.XOR:
		w.statement("%s %s= %s;", w.operand(place), op, w.integer(e))
		return
	case token.AND_NOT:
		w.statement("%s &= %s;", w.operand(place), w.complement(w.integer(e), e, typ))
		return
	case token.QUO, token.REM:
	default: // These may overflow an int, or shift too far.
		if isNarrow(typ) && op != token.SHR || op != token.MUL && !w.shiftIsDefined(typ, e) {
			w.statement("%s = %s;", w.repeatable(place), w.arithmetic(place, op, e))
			return
		}
	}
	w.statement("%s %s= %s;", w.operand(place), op, w.exact(e))
}

// repeatable translates a place that C will evaluate twice.
func (w *writer) repeatable(place ast.Expr) ctext.Expr {
	if !w.isPure(place) {
		panic(w.refuse(place, "a place with an effect, in a statement that C needs it twice for"))
	}
	return w.operand(place)
}

func (w *writer) returnStatement(statement *ast.ReturnStmt) {
	s := w.signature
	if len(statement.Results) == 0 {
		if len(s.results) > 0 {
			panic(w.refuse(statement, "a return that does not list its results"))
		}
		w.out.Add("return;")
		return
	}
	targets := make([]target, len(s.results))
	for i, result := range s.results {
		switch {
		case i == s.returned:
			targets[i].isReturn = true
		case i == 0 && s.lock != none:
			targets[i].variable = s.params[s.lock]
		case !w.zeroed[i] || len(statement.Results) == 1 || !w.isZero(statement.Results[i]):
			targets[i].variable = result
		}
	}
	w.assign(targets, statement.Results)
}
