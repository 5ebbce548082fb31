package translate

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"github.com/mmgen/mmgen/internal/generator/ctext"
)

// A choice is one branch of an if, or one case of a switch.
type choice struct {
	conditions []ast.Expr // any of which chooses it; there are none for else and default
	body       []ast.Stmt
	end        token.Pos
}

func (w *writer) choicesOfIf(s *ast.IfStmt) []choice {
	first := []choice{{[]ast.Expr{s.Cond}, s.Body.List, s.Body.Rbrace}}
	switch rest := s.Else.(type) {
	case *ast.BlockStmt:
		return append(first, choice{nil, rest.List, rest.Rbrace})
	case *ast.IfStmt:
		if rest.Init != nil {
			return append(first, choice{nil, []ast.Stmt{rest}, rest.End()})
		}
		return append(first, w.choicesOfIf(rest)...)
	}
	return first
}

func (w *writer) switchStatement(s *ast.SwitchStmt) {
	var choices []choice
	allConstant := s.Tag != nil
	for i, clause := range s.Body.List {
		c := clause.(*ast.CaseClause)
		if c.List == nil && i < len(s.Body.List)-1 || breaksOut(c) {
			panic(w.refuse(c, "a default that is not last, or a break out of a switch"))
		}
		choices = append(choices, choice{slices.Clone(c.List), c.Body, w.endOfLine(c.End())})
		allConstant = allConstant && !slices.ContainsFunc(c.List, func(e ast.Expr) bool { return !w.isConstant(e) })
	}
	if allConstant {
		w.switchOnConstants(s.Tag, choices)
		return
	}
	if s.Tag != nil && !w.isPure(s.Tag) {
		panic(w.refuse(s.Tag, "a switch on a call with an effect, whose cases are not constant"))
	}
	for _, c := range choices {
		for i, e := range c.conditions {
			if s.Tag != nil {
				c.conditions[i] = w.boolean(&ast.BinaryExpr{X: s.Tag, Op: token.EQL, Y: e})
			}
		}
	}
	w.choose(choices)
}

// boolean gives its type to a condition that the Go has only by implication.
func (w *writer) boolean(e ast.Expr) ast.Expr {
	w.info.Types[e] = types.TypeAndValue{Type: types.Typ[types.Bool]}
	return e
}

// breaksOut reports whether a case has a break that leaves its switch.
func breaksOut(c *ast.CaseClause) (found bool) {
	ast.Inspect(c, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.ForStmt, *ast.RangeStmt, *ast.SwitchStmt:
			return false
		case *ast.BranchStmt:
			found = found || n.Tok == token.BREAK
		}
		return true
	})
	return found
}

func (w *writer) switchOnConstants(tag ast.Expr, choices []choice) {
	w.out.Add("switch (%s) {", w.value(tag))
	for _, c := range choices {
		for _, e := range c.conditions {
			w.out.Add("case %s:", w.value(e))
		}
		if c.conditions == nil {
			w.out.Add("default:")
		}
		declares := false
		body := w.nested(func() {
			names := len(w.names)
			w.statements(c.body, c.end)
			declares = len(w.names) > names
			if !leaves(c.body) {
				w.out.Add("break;")
			}
		})
		if declares { // A label cannot stand before a declaration.
			w.out[len(w.out)-1].Code += " {"
		}
		w.out.Nest(body)
		if declares {
			w.out.Add("}")
		}
	}
	w.out.Add("}")
}

// leaves reports whether some statements never go on to the next.
func leaves(list []ast.Stmt) bool {
	if len(list) == 0 {
		return false
	}
	switch list[len(list)-1].(type) {
	case *ast.ReturnStmt, *ast.BranchStmt:
		return true
	}
	return false
}

// choose writes a chain of if and else. What follows a branch that leaves needs no else.
func (w *writer) choose(choices []choice) {
	var branches []ctext.Branch
	for len(choices) > 0 {
		c := choices[0]
		choices = choices[1:]
		if c.conditions == nil && len(branches) == 0 {
			w.statements(c.body, c.end)
			return
		}
		write := func() { w.statements(c.body, c.end) }
		// An empty case only keeps the later ones from running.
		if len(c.body) == 0 && len(c.conditions) == 1 && len(choices) > 0 {
			c, write = w.unless(c.conditions[0], choices)
			choices = nil
		}
		branch := ctext.Branch{Head: w.branchHead(c, len(branches) == 0), Body: w.nested(write)}
		if len(branches) == 0 && leaves(c.body) {
			w.out.If(branch)
		} else {
			branches = append(branches, branch)
		}
	}
	if len(branches) > 0 {
		w.out.If(branches...)
	}
}

// unless returns the one branch that makes some choices only if a condition is false, and what writes its body.
func (w *writer) unless(condition ast.Expr, choices []choice) (choice, func()) {
	not := w.boolean(&ast.UnaryExpr{OpPos: condition.Pos(), Op: token.NOT, X: condition})
	if only := choices[0]; len(choices) == 1 && len(only.conditions) == 1 {
		not = w.boolean(&ast.BinaryExpr{X: not, Op: token.LAND, Y: only.conditions[0]})
		choices = []choice{{nil, only.body, only.end}}
	}
	return choice{conditions: []ast.Expr{not}}, func() { w.choose(choices) }
}

func (w *writer) branchHead(c choice, first bool) string {
	if c.conditions == nil {
		return "else"
	}
	condition := c.conditions[0]
	for _, e := range c.conditions[1:] {
		condition = w.boolean(&ast.BinaryExpr{X: condition, Op: token.LOR, Y: e})
	}
	w.at = condition
	if first {
		w.commentsBefore(condition.Pos())
		return "if (" + w.value(condition).String() + ")"
	}
	return "else if (" + w.conditionally(func() ctext.Expr { return w.value(condition) }).String() + ")"
}
