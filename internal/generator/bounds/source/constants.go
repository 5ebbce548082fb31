package source

import (
	"fmt"
	"go/ast"
	"go/constant"
	"go/parser"
	"go/token"
	"go/types"
	"maps"
	"path"
	"regexp"
	"slices"
	"strings"
)

// constants are those that a manager's Go package declares.
type constants struct {
	files *token.FileSet
	pkg   *types.Package
}

// constantsOf reads no import and no build constraint, so the package has errors.
// A constant that one of them touches has no value, and cannot be used.
func constantsOf(generated map[string][]byte) constants {
	c := constants{files: token.NewFileSet()}
	var trees []*ast.File
	for _, name := range slices.Sorted(maps.Keys(generated)) {
		if path.Dir(name) != "." || path.Ext(name) != ".go" {
			continue
		}
		if tree, err := parser.ParseFile(c.files, name, generated[name], parser.SkipObjectResolution); err == nil {
			trees = append(trees, tree)
		}
	}
	config := types.Config{IgnoreFuncBodies: true, Error: func(error) {}}
	c.pkg, _ = config.Check("mem", c.files, trees, nil)
	return c
}

var nameInC = regexp.MustCompile(`\b[A-Z][A-Z0-9_]+\b`)

// inGo turns a name such as SWEEP_STRIDE back into sweepStride.
func (c constants) inGo(name string) string {
	for _, declared := range c.pkg.Scope().Names() {
		if !token.IsExported(declared) && strings.EqualFold(declared, strings.ReplaceAll(name, "_", "")) {
			return declared
		}
	}
	return name
}

func (c constants) value(expression string) (int, error) {
	result, err := types.Eval(c.files, c.pkg, token.NoPos, nameInC.ReplaceAllStringFunc(expression, c.inGo))
	if err == nil && result.Value != nil && result.Value.Kind() == constant.Int {
		if n, exact := constant.Int64Val(result.Value); exact && n >= 0 {
			return int(n), nil
		}
	}
	return 0, fmt.Errorf("the limit %q is not a count that the manager's constants give", expression)
}
