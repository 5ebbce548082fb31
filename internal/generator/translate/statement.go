package translate

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/mmgen/mmgen/internal/generator/ctext"
)

// statements translates a list of statements, with the comments and the empty lines among them, up to a position.
func (w *writer) statements(list []ast.Stmt, end token.Pos) {
	list = w.joinLastVariable(w.decl, list)
	for i, s := range list {
		if i > 0 && w.line(w.startOf(s)) > w.line(list[i-1].End())+1 || 0 < i && i < len(list)-1 && isGuard(list[i-1]) && !isGuard(s) {
			w.out.Gap()
		}
		w.at = s
		w.setBefore(s)
		w.commentsBefore(s.Pos())
		written := len(w.out)
		w.translateStatement(s)
		if len(w.comments) > 0 && w.line(w.comments[0].Pos()) == w.line(s.End()) {
			if len(w.out) > written {
				w.annotate(w.comments[0])
			}
			w.comments = w.comments[1:]
		}
	}
	w.commentsBefore(end)
}

// joinLastVariable joins "x := e" and "return x", between which folding has left nothing.
func (t *translator) joinLastVariable(d *decl, list []ast.Stmt) []ast.Stmt {
	n := len(list)
	if n < 2 {
		return list
	}
	set, isAssignment := list[n-2].(*ast.AssignStmt)
	last, isReturn := list[n-1].(*ast.ReturnStmt)
	if !isAssignment || !isReturn || len(set.Lhs) != 1 || len(last.Results) != 1 || set.Tok != token.DEFINE && set.Tok != token.ASSIGN {
		return list
	}
	if v := t.local(set.Lhs[0]); v == nil || v != t.local(last.Results[0]) || t.mentions(d.node, v) > 3 || t.mentions(set, v) > 1 {
		return list
	}
	return append(slices.Clone(list[:n-2]), &ast.ReturnStmt{Return: set.Pos(), Results: set.Rhs})
}

// isGuard reports whether a statement only leaves early. An empty line follows a run of those.
func isGuard(s ast.Stmt) bool {
	guard, ok := s.(*ast.IfStmt)
	return ok && guard.Else == nil && leaves(guard.Body.List)
}

// startOf returns where a statement starts, with the comments above it.
func (w *writer) startOf(s ast.Stmt) token.Pos {
	if len(w.comments) > 0 {
		return min(w.comments[0].Pos(), s.Pos())
	}
	return s.Pos()
}

func (w *writer) commentsBefore(at token.Pos) {
	for len(w.comments) > 0 && w.comments[0].Pos() < at {
		w.out.Comment(w.comments[0].Text())
		w.comments = w.comments[1:]
	}
}

// setBefore gives their zeros to the variables that have had no value so far, if a statement needs them.
// One that the statement simply assigns needs none.
func (w *writer) setBefore(s ast.Stmt) {
	w.unset = slices.DeleteFunc(w.unset, func(v *types.Var) bool {
		if w.mentions(s, v) == 0 {
			return false
		}
		assignment, ok := s.(*ast.AssignStmt)
		isSet := ok && (assignment.Tok == token.ASSIGN || assignment.Tok == token.DEFINE) &&
			w.mentions(s, v) == 1 && slices.Contains(w.targets(assignment.Lhs), target{variable: v})
		switch to := (target{variable: v}); {
		case isSet || w.isDiscarded(to):
		case w.isUndeclared(to):
			w.store(to, w.zero(v.Type()))
		default:
			w.store(to, w.zeroValue(v.Type()))
		}
		return true
	})
}

func (w *writer) translateStatement(s ast.Stmt) {
	switch s := s.(type) {
	case nil, *ast.EmptyStmt:
	case *ast.ExprStmt:
		w.discard(s.X)
	case *ast.AssignStmt:
		w.assignStatement(s)
	case *ast.IncDecStmt:
		w.statement("%s%s;", w.operand(s.X).Grouped(), s.Tok)
	case *ast.ReturnStmt:
		w.returnStatement(s)
	case *ast.DeclStmt:
		w.declareLocals(s.Decl.(*ast.GenDecl))
	case *ast.BlockStmt:
		w.out.Add("{")
		w.out.Nest(w.block(s))
		w.out.Add("}")
	case *ast.IfStmt:
		w.translateStatement(s.Init)
		w.choose(w.choicesOfIf(s))
	case *ast.SwitchStmt:
		w.translateStatement(s.Init)
		w.switchStatement(s)
	case *ast.ForStmt:
		w.forStatement(s)
	case *ast.RangeStmt:
		w.rangeStatement(s)
	case *ast.BranchStmt:
		if s.Label != nil || s.Tok == token.FALLTHROUGH {
			panic(w.refuse(s, "a label or a fallthrough"))
		}
		w.out.Add("%s;", s.Tok)
	default:
		panic(w.refuse(s, "this kind of statement"))
	}
}

func (w *writer) block(b *ast.BlockStmt) ctext.Lines {
	return w.nested(func() { w.statements(b.List, b.Rbrace) })
}

func (w *writer) declareLocals(group *ast.GenDecl) {
	for _, spec := range group.Specs {
		for _, name := range namesIn(spec) {
			switch object := w.info.Defs[name].(type) {
			case *types.Var:
				w.declareLocal(object, spec.(*ast.ValueSpec))
			case *types.Const:
				if isString(object.Type()) { // A number is written out wherever it is used.
					w.variables[object] = variable{place: ctext.Name(w.newName(snake(name.Name)))}
					w.defineText(w.variables[object].place.String(), constant.StringVal(object.Val()))
					w.out.Gap()
				}
			default:
				panic(w.refuse(name, "a type within a function"))
			}
		}
	}
}

func (w *writer) declareLocal(v *types.Var, spec *ast.ValueSpec) {
	switch {
	case len(spec.Values) == len(spec.Names):
		w.assignOne(target{variable: v}, initialValue(spec, v))
	case len(spec.Values) > 0:
		panic(w.refuse(spec, "a var with several results; use :="))
	case isArray(v.Type()):
		name := w.nameFor(v)
		w.variables[v] = variable{place: ctext.Name(name)}
		w.out.Add("%s = {0};", w.declare(v.Type(), spec.Type, name))
	default:
		w.unset = append(w.unset, v)
	}
}

// asExpression turns simple statements into what the head of a for takes, and reports whether it could.
func asExpression(lines ctext.Lines) (string, bool) {
	var parts []string
	for _, line := range lines {
		if line.Depth > 0 || !strings.HasSuffix(line.Code, ";") {
			return "", false
		}
		parts = append(parts, strings.TrimSuffix(line.Code, ";"))
	}
	return strings.Join(parts, ", "), true
}
