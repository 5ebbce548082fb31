package translate

import (
	"go/ast"
	"go/types"
	"strconv"

	"github.com/mmgen/mmgen/internal/generator/ctext"
)

// call translates a call that has at most one result, or a conversion.
func (w *writer) call(call *ast.CallExpr) ctext.Expr {
	switch {
	case w.info.Types[call.Fun].IsType():
		return w.convert(call.Args[0], w.info.TypeOf(call))
	case w.isBuiltIn(w.callee(call)):
		return w.callBuiltIn(call)
	}
	var x ctext.Expr
	isInlined := w.inline(call, func(s ast.Stmt) { x = w.valueAs(expressionOf(s), w.info.TypeOf(call)) })
	if isInlined {
		return x
	}
	return w.callInFull(call)
}

func (w *writer) callInFull(call *ast.CallExpr) ctext.Expr {
	name, s := w.target(call)
	return ctext.Call(name, w.arguments(call, s, ctext.Expr{})...)
}

// target returns what a call calls, and how.
func (w *writer) target(call *ast.CallExpr) (string, *signature) {
	switch callee := w.callee(call).(type) {
	case *types.Func:
		if other := w.shortcutOf(w.declOf[callee]); other != nil {
			return w.refer(other.object), w.signatureOf(w.declOf[callee])
		}
		return w.refer(callee), w.signatureOf(w.declOf[callee])
	case *types.Var:
		return w.value(call.Fun).Grouped(), newSignature(callee.Type().Underlying().(*types.Signature))
	}
	panic(w.refuse(call, "a call of %s", types.ExprString(call.Fun)))
}

// arguments translates what a call passes for the parameters. If the lockState is passed by its address, lock is where it is to be.
func (w *writer) arguments(call *ast.CallExpr, s *signature, lock ctext.Expr) (args []ctext.Expr) {
	operands := w.operands(call)
	if len(call.Args) == 1 && is[*types.Tuple](w.info.TypeOf(call.Args[0])) {
		operands = w.spreadArguments(call, s)
	}
	last := len(s.params) - 1
	values := w.inOrder(operands, func(i int) ctext.Expr {
		switch {
		case !w.hasParameter(s, min(i, last)):
			w.discard(operands[i])
			return ctext.Expr{}
		case i == 0 && w.receiver(call) != nil:
			return w.receiverAs(w.receiver(call), s.params[0].Type())
		case s.variadic && i >= last && !call.Ellipsis.IsValid():
			return w.valueAs(operands[i], element(s.params[last].Type()))
		}
		if _, isPointer := w.callee(call).(*types.Var); isPointer && w.isSizeAsInt(operands[i]) {
			return w.value(operands[i].(*ast.CallExpr).Args[0]) // The parameter is a size_t.
		}
		return w.valueAs(operands[i], s.params[i].Type())
	})
	for i, param := range s.params {
		switch {
		case !w.hasParameter(s, i):
		case i == s.lock:
			if values[i].String() != lock.String() {
				w.statement("%s = %s;", lock, values[i])
			}
			args = append(args, ctext.Prefix("&", lock))
		case s.variadic && i == last && call.Ellipsis.IsValid():
			args = append(args, w.elements(operands[i]), w.length(operands[i]))
		case s.variadic && i == last:
			list := "(" + ctext.Const(w.cType(element(param.Type()))) + "[]){" + ctext.List(values[i:]) + "}"
			args = append(args, ctext.Name(list), ctext.Name(strconv.Itoa(len(values[i:]))))
		case w.isSpread(call, param):
			for _, field := range spreadFields(param.Type()) {
				args = append(args, values[i].Field(fieldName(field)))
			}
		default:
			args = append(args, values[i])
		}
	}
	return args
}

// isSpread reports whether a function of the firmware's gets a struct as its fields.
func (w *writer) isSpread(call *ast.CallExpr, param *types.Var) bool {
	_, isFirmwares := w.callee(call).(*types.Var)
	return isFirmwares && spreadFields(param.Type()) != nil
}

// receiverAs adds the & or the * that Go leaves unsaid before a method.
func (w *writer) receiverAs(method *ast.SelectorExpr, wanted types.Type) ctext.Expr {
	path := w.info.Selections[method].Index()
	if len(path) == 1 && types.Identical(w.info.TypeOf(method.X), wanted) {
		return w.valueAs(method.X, wanted)
	}
	x, typ := w.follow(method.X, path[:len(path)-1])
	switch {
	case isPointer(typ) && !isPointer(wanted):
		return dereference(x, typ)
	case !isPointer(typ) && isPointer(wanted) && !isArray(typ):
		return ctext.Prefix("&", x)
	}
	return x
}

// spreadArguments is for f(g()), where g has several results. It puts them in variables, and returns f's operands.
func (w *writer) spreadArguments(call *ast.CallExpr, s *signature) []ast.Expr {
	operands := w.operands(call)
	operands = operands[: len(operands)-1 : len(operands)-1]
	if len(operands) > 0 && w.mustPrecede(operands[0], call.Args[0]) {
		panic(w.refuse(call, "a receiver that must be evaluated before the call in the argument"))
	}
	var targets []target
	for _, param := range s.params[len(operands):] {
		v, name := types.NewVar(call.Pos(), nil, param.Name(), param.Type()), ast.NewIdent(param.Name())
		w.info.Uses[name], w.used[v], w.writable[v] = v, true, true
		targets, operands = append(targets, target{variable: v}), append(operands, name)
	}
	w.assignResults(targets, call.Args[0])
	return operands
}

// callForResults translates a call with several results. It sees that each result reaches its target, but for the one that C returns.
// The caller must write the call, and then run finish.
func (w *writer) callForResults(targets []target, e ast.Expr) (x ctext.Expr, returned int, finish func()) {
	call, ok := ast.Unparen(e).(*ast.CallExpr)
	if !ok {
		panic(w.refuse(e, "several values from %s", types.ExprString(e)))
	}
	if key(w.callee(call)) == "Writer.Write" && w.isDiscarded(targets[0]) {
		return ctext.Call(w.helper("write_span"), w.value(w.receiver(call).X), w.value(call.Args[0])), 1, func() {}
	}
	name, s := w.target(call)
	var copies []func()
	placeFor := func(result int, cType string) ctext.Expr {
		place, copyOut := w.placeForResult(targets[result], s.results[result].Type(), cType, call)
		if copyOut {
			copies = append(copies, func() { w.store(targets[result], place) })
		}
		return place
	}
	var lock ctext.Expr
	if s.lock != none {
		lock = placeFor(0, w.cType(s.results[0].Type()))
	}
	args := w.arguments(call, s, lock)
	for i, result := range s.stored {
		cType := w.cType(s.results[result].Type())
		if prototype, isPublic := w.header.Functions[name]; isPublic {
			cType = targetOf(prototype.Params[len(s.params)+i].Type())
		}
		args = append(args, ctext.Prefix("&", placeFor(result, cType)))
	}
	if len(copies) > 0 && targets[s.returned].isReturn {
		targets[s.returned] = target{variable: w.temporary("result", s.results[s.returned].Type())}
		copies = append(copies, func() { w.out.Add("return %s;", w.variables[targets[s.returned].variable].place) })
	}
	return ctext.Call(name, args...), s.returned, func() {
		for _, write := range copies {
			write()
		}
	}
}

// placeForResult returns where a call is to store a result. That is the target itself
// if nothing could tell that it is set early, and otherwise a variable to copy it out of.
func (w *writer) placeForResult(to target, typ types.Type, cType string, call *ast.CallExpr) (place ctext.Expr, copyOut bool) {
	if w.isDiscarded(to) {
		name := w.newName("ignored")
		w.statement("%s;", ctext.Declare(cType, name))
		return ctext.Name(name), false
	}
	if to.variable != nil {
		v, declared := w.variables[to.variable]
		if !declared && w.declareVariable(to.variable, "") == cType {
			w.statement("%s;", w.declaration(to.variable))
			return w.variables[to.variable].place, false
		}
		if declared && v.cType == cType && !w.passesAddress(call, to.variable) {
			return v.place, false
		}
	}
	name := w.newName(nounFor(typ), "new_"+nounFor(typ))
	w.statement("%s;", ctext.Declare(cType, name))
	return ctext.Name(name), true
}

// passesAddress reports whether a call may be given a pointer to v.
func (w *writer) passesAddress(call *ast.CallExpr, v *types.Var) bool {
	for i, e := range w.operands(call) {
		isReceiver := i == 0 && w.receiver(call) != nil && isPointer(w.callee(call).(*types.Func).Signature().Recv().Type())
		if (isReceiver || isPointer(w.info.TypeOf(e))) && w.mentions(e, v) > 0 && !isPointer(v.Type()) {
			return true
		}
	}
	return false
}

// temporary returns a variable that the Go does not have. It is declared when it is first assigned.
func (w *writer) temporary(name string, typ types.Type) *types.Var {
	v := types.NewVar(w.at.Pos(), nil, name, typ)
	w.used[v], w.writable[v] = true, true
	return v
}

// discard evaluates an expression for its effects alone.
func (w *writer) discard(e ast.Expr) {
	switch {
	case w.isPure(e):
	case is[*types.Tuple](w.info.TypeOf(e)) && w.info.TypeOf(e).(*types.Tuple).Len() > 1:
		w.assignResults(make([]target, w.info.TypeOf(e).(*types.Tuple).Len()), e)
	default:
		call, isCall := ast.Unparen(e).(*ast.CallExpr)
		if !isCall || !w.inline(call, w.discardStatement) {
			w.statement("%s;", w.operand(e))
		}
	}
}

func (w *writer) discardStatement(s ast.Stmt) {
	if e := expressionOf(s); e != nil {
		w.discard(e)
	} else {
		w.translateStatement(s)
	}
}
