package translate

import (
	"go/ast"
	"go/types"
	"slices"
)

// A signature says how a Go function's parameters and results are passed in C.
//
// One result is returned: the last if it is an error or a bool, and otherwise the first. Each of the
// others is stored through a pointer, and those pointers follow the parameters. The exception is a
// lockState among several results. It takes no pointer of its own: the lockState parameter becomes one.
type signature struct {
	params  []*types.Var // with the receiver first
	results []*types.Var

	lock     int   // the parameter through which result 0 comes back, or none
	returned int   // the result that C returns, or none
	stored   []int // the other results
	variadic bool
	fixed    bool // something else decides the parameters, so even the unused ones stay
}

const none = -1

func (t *translator) signatureOf(d *decl) *signature {
	if t.signatures[d] == nil {
		t.signatures[d] = newSignature(d.signature())
		t.signatures[d].fixed = t.hasFixedParameters(d)
	}
	return t.signatures[d]
}

func (t *translator) hasFixedParameters(d *decl) bool {
	return d.asValue || t.isPublic(d) || t.isBuiltIn(d.object)
}

func newSignature(from *types.Signature) *signature {
	s := &signature{
		params: parameters(from), results: slices.Collect(from.Results().Variables()),
		lock: none, returned: none, variadic: from.Variadic(), fixed: true,
	}
	if len(s.results) == 0 {
		return s
	}
	isLock := func(v *types.Var) bool { return typeName(v.Type()) == lockType }
	first, last := 0, len(s.results)-1
	if last > 0 && isLock(s.results[0]) && slices.ContainsFunc(s.params, isLock) {
		s.lock, first = slices.IndexFunc(s.params, isLock), 1
	}
	s.returned = first
	if typ := s.results[last].Type(); isError(typ) || isBasic(typ, types.IsBoolean) {
		s.returned = last
	}
	for i := first; i <= last; i++ {
		if i != s.returned {
			s.stored = append(s.stored, i)
		}
	}
	return s
}

// hasParameter reports whether parameter i is passed at all.
func (t *translator) hasParameter(s *signature, i int) bool {
	return s.fixed || i == s.lock || t.used[s.params[i]]
}

// returnsIn lists the return statements of a function, but not those of its function literals.
func returnsIn(body *ast.BlockStmt) (list []*ast.ReturnStmt) {
	ast.Inspect(body, func(n ast.Node) bool {
		if statement, ok := n.(*ast.ReturnStmt); ok {
			list = append(list, statement)
		}
		_, isLiteral := n.(*ast.FuncLit)
		return !isLiteral
	})
	return list
}
