package gen

import (
	"go/ast"
	"go/parser"
	"go/token"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mmgen/mmgen/templates"
)

// A reader takes a condition for a question, and fold may drop one. So no work may hide in it.
func TestNoTemplateHasAStatementInACondition(t *testing.T) {
	for name, text := range templates.Manager() {
		for _, line := range statementsInConditions(t, text) {
			t.Errorf("%s:%d: put the statement before the semicolon on a line of its own", name, line)
		}
	}
}

func TestAStatementInAConditionIsFound(t *testing.T) {
	assert.Equal(t, []int{3, 4, 5, 6, 7}, statementsInConditions(t, []byte(`package p
func f() {
	if s = pause(s); done {
	} else if try(); done {}
	if n := next(); n != 0 {}
	switch s = pause(s); {}
	switch n++; v := x.(type) {}
	switch v := x.(type) {}
	for n := 0; n < 2; n++ {}
	if done {}
}`)))
}

// statementsInConditions returns the line of each if and switch that has an init statement.
func statementsInConditions(t *testing.T, text []byte) (lines []int) {
	t.Helper()
	fset := token.NewFileSet()
	tree, err := parser.ParseFile(fset, "", text, parser.SkipObjectResolution)
	require.NoError(t, err)
	for n := range ast.Preorder(tree) {
		var first ast.Stmt
		switch n := n.(type) {
		case *ast.IfStmt:
			first = n.Init
		case *ast.SwitchStmt:
			first = n.Init
		case *ast.TypeSwitchStmt:
			first = n.Init
		}
		if first != nil {
			lines = append(lines, fset.Position(first.Pos()).Line)
		}
	}
	return lines
}
