package fold

import (
	"go/ast"
	"go/token"
	"strconv"
	"strings"
)

// branchEdits returns the edits that take the flags out of f's code.
func (f *file) branchEdits() []edit {
	var edits []edit
	var visit func(ast.Node) bool
	visit = func(n ast.Node) bool {
		before := len(edits)
		switch n := n.(type) {
		case *ast.ValueSpec:
			if _, isFlag := f.flags[n.Names[0].Name]; isFlag {
				return false // its own declaration, which prune drops
			}
		case *ast.SelectorExpr:
			ast.Inspect(n.X, visit) // a field may have a flag's name
			return false
		case *ast.BlockStmt:
			edits = append(edits, f.unreachable(n.List)...)
		case *ast.CaseClause:
			edits = append(edits, f.unreachable(n.Body)...)
		case *ast.IfStmt:
			edits = append(edits, f.foldIf(n)...)
		case *ast.ForStmt:
			if value, known := f.decided(n.Cond); known && !value {
				edits = append(edits, f.remove(n))
			}
		case *ast.SwitchStmt:
			edits = append(edits, f.foldSwitch(n)...)
		case ast.Expr:
			if value, known := f.decided(n); known {
				edits = append(edits, f.replace(n, strconv.FormatBool(value)))
			} else if f.mentionsFlag(n) {
				text, _ := f.simplify(n)
				edits = append(edits, f.replace(n, text))
			}
		}
		return len(edits) == before
	}
	ast.Inspect(f.tree, visit)
	return edits
}

// unreachable removes what follows a return that folding has brought into a list.
func (f *file) unreachable(list []ast.Stmt) []edit {
	for i, stmt := range list[:max(len(list)-1, 0)] {
		if _, ok := stmt.(*ast.ReturnStmt); ok {
			return []edit{{f.lineEnd(f.offset(list[i].End())), f.lineEnd(f.offset(list[len(list)-1].End())), ""}}
		}
	}
	return nil
}

func (f *file) inside(b *ast.BlockStmt) string {
	return strings.TrimSpace(f.between(b.Lbrace+1, b.Rbrace))
}

// splice puts statements in place of n, after n's own opening statement.
func (f *file) splice(n, init ast.Stmt, statements string) edit {
	if statements == "" {
		return f.remove(n)
	}
	if init != nil {
		statements = f.source(init) + "\n" + statements
	}
	return f.replace(n, statements)
}

func (f *file) foldIf(n *ast.IfStmt) []edit {
	if value, known := f.decided(n.Cond); known {
		if value {
			return []edit{f.splice(n, n.Init, f.inside(n.Body))}
		}
		switch other := n.Else.(type) {
		case *ast.BlockStmt:
			return []edit{f.splice(n, n.Init, f.inside(other))}
		case *ast.IfStmt:
			return []edit{f.splice(n, n.Init, f.source(other))}
		}
		if declares, ok := n.Init.(*ast.AssignStmt); n.Init != nil && (!ok || declares.Tok != token.DEFINE) {
			return []edit{f.replace(n, f.source(n.Init))}
		}
		return []edit{f.remove(n)}
	}
	// The calls of idle seams may have been all that a branch had.
	if other, ok := n.Else.(*ast.BlockStmt); ok && len(other.List) == 0 {
		return []edit{{f.offset(n.Body.End()), f.offset(n.End()), ""}}
	}
	if len(n.Body.List) == 0 && n.Init == nil && n.Else == nil {
		return []edit{f.remove(n)}
	}
	// An else-if cannot be spliced, so it is folded from the if before it.
	next, chained := n.Else.(*ast.IfStmt)
	if !chained {
		return nil
	}
	switch value, known := f.decided(next.Cond); {
	case !known:
		return nil
	case value:
		return []edit{f.replace(next, f.source(next.Body))}
	case next.Else != nil:
		return []edit{f.replace(next, f.source(next.Else))}
	}
	return []edit{{f.offset(n.Body.End()), f.offset(n.End()), ""}}
}

func (f *file) foldSwitch(n *ast.SwitchStmt) []edit {
	clauses := n.Body.List
	if len(clauses) == 0 {
		return []edit{f.remove(n)}
	}
	if only := clauses[0].(*ast.CaseClause); len(clauses) == 1 && only.List == nil {
		return []edit{f.splice(n, n.Init, strings.TrimSpace(f.between(only.Colon+1, n.Body.Rbrace)))}
	}
	if n.Tag != nil {
		return nil
	}
	for i, stmt := range clauses {
		clause := stmt.(*ast.CaseClause)
		if len(clause.List) != 1 {
			continue
		}
		if value, known := f.decided(clause.List[0]); known && !value {
			return []edit{f.remove(clause)}
		} else if known {
			edits := []edit{{f.offset(clause.Case), f.offset(clause.Colon), token.DEFAULT.String()}}
			for _, later := range clauses[i+1:] {
				edits = append(edits, f.remove(later))
			}
			return edits
		}
	}
	return nil
}
