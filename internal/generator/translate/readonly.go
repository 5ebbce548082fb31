package translate

import (
	"go/ast"
	"go/token"
	"go/types"
)

// A pointer is const unless something is written through it, or it is passed to where that cannot be ruled out.

// A writeFinder marks the pointer variables that cannot be const.
type writeFinder struct {
	*translator
	sources map[*types.Var][]*types.Var // the pointers that each has been given its value from
	// onlyMeasured has the addresses that are passed to a function which turns them into a number.
	onlyMeasured map[ast.Expr]bool
}

func (t *translator) findWritablePointers() {
	t.writable = map[*types.Var]bool{}
	f := writeFinder{t, map[*types.Var][]*types.Var{}, map[ast.Expr]bool{}}
	for _, d := range t.decls {
		if d.function() == nil || d.function().Body == nil {
			continue
		}
		for n := range ast.Preorder(d.node) {
			f.visit(n)
		}
		if d.asValue { // Its type must be that of the pointer to it.
			for _, v := range parameters(d.signature()) {
				f.mark(v)
			}
		}
	}
}

func (f writeFinder) visit(n ast.Node) {
	switch n := n.(type) {
	case *ast.AssignStmt:
		for i, place := range n.Lhs {
			f.mark(f.pointerTo(place))
			if len(n.Lhs) == len(n.Rhs) {
				f.flow(f.pointerIn(n.Rhs[i]), f.local(place))
			} else {
				f.mark(f.local(place)) // A call may be given its address.
			}
		}
	case *ast.IncDecStmt:
		f.mark(f.pointerTo(n.X))
	case *ast.SliceExpr:
		f.mark(f.pointerTo(n.X))
		f.mark(f.pointerIn(n.X))
	case *ast.ReturnStmt:
		f.markAll(n.Results)
	case *ast.CompositeLit:
		f.markAll(n.Elts)
	case *ast.ValueSpec:
		f.markAll(n.Values)
	case *ast.KeyValueExpr:
		f.mark(f.pointerIn(n.Value))
	case *ast.CallExpr:
		f.visitCall(n)
	}
}

func (f writeFinder) visitCall(call *ast.CallExpr) {
	d, operands := f.declOf[f.callee(call)], f.operands(call)
	if f.onlyMeasured[call] || d != nil && key(d.object) == "distanceTo" {
		return
	}
	for _, e := range operands {
		f.onlyMeasured[e] = d != nil && d.function() != nil && isUnsafe(f.info.TypeOf(e)) && isBasic(f.info.TypeOf(call), types.IsInteger) && f.isPure(call)
	}
	if d == nil || d.function() == nil || f.hasFixedParameters(d) {
		f.markAll(operands)
		if f.receiver(call) != nil && isStruct(f.info.TypeOf(operands[0])) {
			f.mark(f.pointerTo(operands[0]))
		}
		return
	}
	for i, param := range parameters(d.signature()) {
		switch {
		case i >= len(operands) || !isPointer(param.Type()):
		case isPointer(f.info.TypeOf(operands[i])):
			f.flow(f.pointerIn(operands[i]), param)
		default: // It is a receiver whose address Go takes.
			f.flow(f.pointerTo(operands[i]), param)
		}
	}
}

// pointerIn returns the variable that a pointer is, or that it was reached through.
func (f writeFinder) pointerIn(e ast.Expr) *types.Var {
	if address, ok := ast.Unparen(e).(*ast.UnaryExpr); ok && address.Op == token.AND {
		return f.pointerTo(address.X)
	}
	if v := f.local(e); v != nil && isPointer(v.Type()) {
		return v
	}
	return nil
}

// pointerTo returns the variable through which a place is reached.
func (f writeFinder) pointerTo(place ast.Expr) *types.Var {
	whole, isPart := f.wholeOf(place)
	switch {
	case whole == nil:
		return nil
	case isPart:
		return f.pointerTo(whole)
	}
	return f.pointerIn(whole)
}

// flow notes that a pointer is assigned to a variable, or to some other place if that is nil.
func (f writeFinder) flow(from, to *types.Var) {
	if to == nil || f.writable[to] {
		f.mark(from)
	} else {
		f.sources[to] = append(f.sources[to], from)
	}
}

func (f writeFinder) markAll(values []ast.Expr) {
	for _, e := range values {
		f.mark(f.pointerIn(e))
	}
}

func (f writeFinder) mark(v *types.Var) {
	if v != nil && !f.writable[v] {
		f.writable[v] = true
		for _, source := range f.sources[v] {
			f.mark(source)
		}
	}
}

// isOnlyInTables reports whether a struct is the element of a constant table, so that every pointer to one is const.
func (t *translator) isOnlyInTables(typ types.Type) bool {
	for _, d := range t.decls {
		v, isVariable := d.object.(*types.Var)
		if isVariable && isStruct(typ) && types.Identical(element(v.Type()), typ) && len(d.node.(*ast.ValueSpec).Values) > 0 {
			return true
		}
	}
	return false
}
