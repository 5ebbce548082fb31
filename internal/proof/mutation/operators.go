package mutation

import (
	"fmt"
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
)

// opposites gives the operator that a fault puts in another's place.
var opposites = map[token.Token]token.Token{
	token.ADD: token.SUB, token.SUB: token.ADD, token.MUL: token.ADD, token.QUO: token.MUL, token.REM: token.QUO,
	token.AND: token.OR, token.OR: token.AND, token.XOR: token.AND, token.AND_NOT: token.AND,
	token.SHL: token.SHR, token.SHR: token.SHL,
	token.LAND: token.LOR, token.LOR: token.LAND,
	token.LSS: token.LEQ, token.LEQ: token.LSS, token.GTR: token.GEQ, token.GEQ: token.GTR,
	token.ADD_ASSIGN: token.SUB_ASSIGN, token.SUB_ASSIGN: token.ADD_ASSIGN,
	token.OR_ASSIGN: token.AND_ASSIGN, token.AND_ASSIGN: token.OR_ASSIGN, token.AND_NOT_ASSIGN: token.AND_ASSIGN,
	token.INC: token.DEC, token.DEC: token.INC,
}

// rewrite returns a node's text with the switches of its own faults and of its children's.
func (r *rewriter) rewrite(node, parent ast.Node) string {
	if isLoopBody(node, parent) {
		return "{ MutantTurn();" + r.children(node)[1:]
	}
	if r.sound {
		return r.children(node)
	}
	switch node := node.(type) {
	case *ast.GenDecl:
		if node.Tok != token.VAR {
			return r.text(node.Pos(), node.End())
		}
	case ast.Expr:
		return r.expression(node, parent)
	case ast.Stmt:
		if inList(node, parent) {
			return r.statement(node)
		}
	}
	return r.children(node)
}

func isLoopBody(node, parent ast.Node) bool {
	switch loop := parent.(type) {
	case *ast.ForStmt:
		return loop.Body == node
	case *ast.RangeStmt:
		return loop.Body == node
	}
	return false
}

// inList reports whether an if statement may stand in a statement's place.
func inList(statement ast.Stmt, parent ast.Node) bool {
	switch parent := parent.(type) {
	case *ast.BlockStmt, *ast.CaseClause:
		return true
	case *ast.CommClause:
		return parent.Comm != statement
	}
	return false
}

// statement leaves a statement out, or turns its operator round.
func (r *rewriter) statement(node ast.Stmt) string {
	text := r.children(node)
	switch node := node.(type) {
	case *ast.AssignStmt:
		if node.Tok == token.DEFINE {
			return text
		}
		text = r.turned(node, node.Tok, node.TokPos, text)
	case *ast.IncDecStmt:
		text = r.turned(node, node.Tok, node.TokPos, text)
	case *ast.ExprStmt:
		if call, ok := node.X.(*ast.CallExpr); ok && types.ExprString(call.Fun) == "panic" {
			return text
		}
	case *ast.BranchStmt:
		if node.Tok != token.BREAK && node.Tok != token.CONTINUE {
			return text
		}
	case *ast.ReturnStmt:
		if len(node.Results) > 0 {
			return text
		}
	case *ast.DeferStmt, *ast.SendStmt:
	default:
		return text
	}
	return fmt.Sprintf("if !MutantOn(%d) { %s }", r.add(node, "left out"), text)
}

func (r *rewriter) turned(node ast.Stmt, operator token.Token, at token.Pos, sound string) string {
	opposite, ok := opposites[operator]
	if !ok {
		return sound
	}
	faulty := r.text(node.Pos(), at) + opposite.String() + r.text(at+token.Pos(len(operator.String())), node.End())
	return fmt.Sprintf("if MutantOn(%d) { %s } else { %s }", r.add(node, opposite.String()), faulty, sound)
}

func (r *rewriter) expression(node ast.Expr, parent ast.Node) string {
	typed := r.info.Types[node]
	if typed.IsType() {
		return r.text(node.Pos(), node.End())
	}
	if typed.Value != nil {
		return r.constant(node, parent)
	}
	var text string
	if binary, ok := node.(*ast.BinaryExpr); ok {
		text = r.binary(binary)
	} else {
		text = r.children(node)
	}
	if isTest(node, parent) {
		text = fmt.Sprintf("MutantFlip(%d, %s)", r.add(node, "negated"), text)
	}
	return text
}

// isTest reports whether node is a comparison, or another whole condition.
func isTest(node ast.Expr, parent ast.Node) bool {
	if binary, ok := node.(*ast.BinaryExpr); ok {
		return binary.Op.Precedence() == token.EQL.Precedence()
	}
	switch parent := parent.(type) {
	case *ast.IfStmt:
		return parent.Cond == node
	case *ast.ForStmt:
		return parent.Cond == node
	case *ast.BinaryExpr:
		_, nested := node.(*ast.ParenExpr)
		return !nested && (parent.Op == token.LAND || parent.Op == token.LOR)
	}
	return false
}

// constant makes a number one too large, a truth false, or an error nil.
func (r *rewriter) constant(node ast.Expr, parent ast.Node) string {
	text := r.text(node.Pos(), node.End())
	if pair, ok := parent.(*ast.KeyValueExpr); ok && pair.Key == node {
		return text
	}
	typ := r.info.TypeOf(node)
	_, literal := node.(*ast.BasicLit)
	_, returned := parent.(*ast.ReturnStmt)
	switch {
	case text == "true" || text == "false":
		return fmt.Sprintf("MutantFlip(%d, %s)", r.add(parent, text+" negated"), text)
	case literal && isInteger(typ):
		id := r.add(parent, text+" plus one")
		return fmt.Sprintf("(%s + MutantPick[%s](%d, 0, 1))", text, r.typeName(typ), id)
	case returned && r.returnsError && types.Implements(typ, errorType.Underlying().(*types.Interface)):
		return fmt.Sprintf("MutantPick[error](%d, %s, nil)", r.add(parent, "no error"), text)
	}
	return text
}

var errorType = types.Universe.Lookup("error").Type()

func (r *rewriter) binary(node *ast.BinaryExpr) string {
	x, y := r.rewrite(node.X, node), r.rewrite(node.Y, node)
	opposite, ok := opposites[node.Op]
	logical := node.Op == token.LAND || node.Op == token.LOR
	if !ok || !logical && !isInteger(r.info.TypeOf(node.X)) || r.addsZero(node) {
		return fmt.Sprintf("%s %s %s", x, node.Op, y)
	}
	id := r.add(node, opposite.String())
	typ := r.typeName(r.info.TypeOf(node.X))
	switch node.Op {
	case token.LAND, token.LOR: // De Morgan's law keeps the short circuit.
		return fmt.Sprintf("MutantFlip(%d, MutantFlip(%[1]d, %s) %s MutantFlip(%[1]d, %[4]s))", id, x, node.Op, y)
	case token.LSS, token.LEQ:
		return fmt.Sprintf("MutantLess[%s](%s, %s, MutantFlip(%d, %t))", typ, x, y, id, node.Op == token.LEQ)
	case token.GTR, token.GEQ:
		return fmt.Sprintf("MutantMore[%s](%s, %s, MutantFlip(%d, %t))", typ, x, y, id, node.Op == token.GEQ)
	case token.SHL, token.SHR:
		return fmt.Sprintf("MutantShift[%s](%s, %s, MutantFlip(%d, %t))", typ, x, y, id, node.Op == token.SHL)
	default:
		return fmt.Sprintf("MutantApply[%s](%s, %s, MutantPick(%d, %q, %q))", typ, x, y, id, node.Op, opposite)
	}
}

// addsZero reports whether node adds or subtracts a constant that is zero for
// this spec, so that swapping the operator would be no fault at all.
func (r *rewriter) addsZero(node *ast.BinaryExpr) bool {
	value := r.info.Types[node.Y].Value
	return (node.Op == token.ADD || node.Op == token.SUB) && value != nil && constant.Sign(value) == 0
}

func isInteger(typ types.Type) bool {
	basic, ok := typ.Underlying().(*types.Basic)
	return ok && basic.Info()&types.IsInteger != 0
}

func (r *rewriter) typeName(typ types.Type) string {
	return types.TypeString(types.Default(typ), func(pkg *types.Package) string {
		if pkg == r.pkg {
			return ""
		}
		return pkg.Name()
	})
}
