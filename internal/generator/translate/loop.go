package translate

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/mmgen/mmgen/internal/generator/ctext"
)

func (w *writer) forStatement(s *ast.ForStmt) {
	// The head of a for takes one declaration. Any more go before it, and stay in scope after it.
	names, written := w.names, len(w.out)
	w.translateStatement(s.Init)
	start := ""
	if s.Post != nil && len(w.out) == written+1 {
		start, _ = asExpression(w.out[written:])
		w.out = w.out[:written]
		defer func() { w.names = names }()
	}
	condition := ""
	if s.Cond != nil {
		condition = w.conditionally(func() ctext.Expr { return w.value(s.Cond) }).String()
	}
	head := "while (" + condition + ")"
	if s.Post != nil || s.Cond == nil {
		head = "for (" + start + ";" + strings.TrimRight(" "+condition, " ") + ";" + strings.TrimRight(" "+w.step(s.Post), " ") + ")"
	}
	body := w.block(s.Body)
	if w.runsOnce(s, body) {
		w.out = append(w.out, body...)
	} else {
		w.out.Loop(head, body)
	}
}

// runsOnce reports whether a loop counts from a number up to the same, and its body has no use for the counter.
func (w *writer) runsOnce(s *ast.ForStmt, body ctext.Lines) bool {
	start, isAssignment := s.Init.(*ast.AssignStmt)
	limit, isComparison := s.Cond.(*ast.BinaryExpr)
	step, isStep := s.Post.(*ast.IncDecStmt)
	if !isAssignment || !isComparison || !isStep || len(start.Lhs) != 1 || start.Tok != token.DEFINE || slices.ContainsFunc(s.Body.List, declares) {
		return false
	}
	counter := w.local(start.Lhs[0])
	countsOnce := limit.Op == token.LEQ && step.Tok == token.INC && w.local(limit.X) == counter && w.local(step.X) == counter &&
		w.isConstant(start.Rhs[0]) && w.isConstant(limit.Y) && w.largest(start.Rhs[0]) == w.largest(limit.Y)
	words := ctext.Identifier.FindAllString(ctext.OnlyCode(body.String()), -1)
	return countsOnce && !slices.ContainsFunc(words, func(word string) bool {
		return word == w.variables[counter].place.String() || word == "break" || word == "continue"
	})
}

// step translates what a for does after each pass.
func (w *writer) step(post ast.Stmt) string {
	needsName := false
	text, ok := asExpression(w.nested(func() {
		names := len(w.names)
		w.translateStatement(post)
		needsName = len(w.names) > names
	}))
	if !ok || needsName {
		panic(w.refuse(post, "a step of a loop that needs statements of its own"))
	}
	return text
}

func countingLoop(declaration string, counter, limit ctext.Expr) string {
	return fmt.Sprintf("for (%s = 0; %s; %s++)", declaration, ctext.Binary(counter, "<", limit), counter)
}

// rangeStatement translates a range over an integer or a sequence. C reads the limit
// and the counter on every pass, so the body must change neither.
func (w *writer) rangeStatement(s *ast.RangeStmt) {
	typ, changes := w.info.TypeOf(s.X), w.effectsOf(s.Body)
	overInteger := isBasic(typ, types.IsInteger)
	counter := w.temporary("i", types.Typ[types.Int])
	if s.Key != nil && types.ExprString(s.Key) != "_" {
		counter = w.local(s.Key)
	} else if overInteger && !w.isConstant(s.X) {
		counter = w.temporary("i", typ)
	}
	var limit ctext.Expr
	switch {
	case s.Tok == token.ASSIGN || changes.writes.has(counter):
		panic(w.refuse(s, "a range whose variable is assigned"))
	case overInteger && changes.conflictsWith(w.effectsOf(s.X)):
		limit = w.keep(w.value(s.X), typ, "limit")
	case overInteger:
		limit = w.value(s.X)
	case !isArray(pointee(typ)) && !isSlice(typ):
		panic(w.refuse(s.X, "a range over %s", typ))
	case (s.Value != nil || isSlice(typ)) && changes.conflictsWith(w.effectsOf(s.X)):
		panic(w.refuse(s.X, "a range over what its body may change"))
	default:
		limit = w.length(s.X)
	}
	w.out = append(w.out, w.nested(func() {
		declaration := w.declaration(counter)
		i := w.variables[counter].place
		body := w.nested(func() {
			if s.Value != nil && w.used[w.local(s.Value)] {
				w.store(target{variable: w.local(s.Value)}, w.elements(s.X).Index(i))
			}
			w.statements(s.Body.List, s.Body.Rbrace)
		})
		w.out.Loop(countingLoop(declaration, i, limit), body)
	})...)
}

// declares reports whether a statement may bring a name into the scope that it stands in.
func declares(s ast.Stmt) bool {
	switch s := s.(type) {
	case *ast.ExprStmt:
		return false
	case *ast.ForStmt:
		return s.Post == nil
	}
	return true
}
