package bounds

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/dave/jennifer/jen"
)

// safeInHandler matches the words with which the comment of a public call says so, in Go and in C.
var safeInHandler = regexp.MustCompile(`[Ss]afe\s+in\s+an\s+interrupt\s+handler`)

// A goFunction is an exported function, or an exported method of an exported type.
type goFunction struct {
	receiver, name      string
	parameters, results []string // their types; a method's first parameter is its receiver
	inHandler           bool
}

// exportedFunctions returns those of a generated package, in the order of its files.
func exportedFunctions(files map[string][]byte) (all []goFunction, _ error) {
	for _, name := range slices.Sorted(maps.Keys(files)) {
		if !layerFile.MatchString(name) {
			continue
		}
		tree, err := parser.ParseFile(token.NewFileSet(), name, files[name], parser.ParseComments|parser.SkipObjectResolution)
		if err != nil {
			return nil, err
		}
		for _, decl := range tree.Decls {
			if f, exported := exportedFunction(decl); exported {
				all = append(all, f)
			}
		}
	}
	return all, nil
}

func exportedFunction(decl ast.Decl) (_ goFunction, exported bool) {
	d, isFunction := decl.(*ast.FuncDecl)
	if !isFunction || !d.Name.IsExported() {
		return goFunction{}, false
	}
	f := goFunction{name: d.Name.Name, inHandler: safeInHandler.MatchString(d.Doc.Text())}
	f.parameters, f.results = append(typesOf(d.Recv), typesOf(d.Type.Params)...), typesOf(d.Type.Results)
	if d.Recv == nil {
		return f, true
	}
	f.receiver = strings.TrimPrefix(f.parameters[0], "*")
	return f, ast.IsExported(f.receiver)
}

func typesOf(fields *ast.FieldList) (all []string) {
	if fields == nil {
		return nil
	}
	for _, field := range fields.List {
		all = append(all, slices.Repeat([]string{types.ExprString(field.Type)}, max(len(field.Names), 1))...)
	}
	return all
}

// caller is a function of another package that passes its arguments on to f.
func (f goFunction) caller() *jen.Statement {
	var parameters, arguments []jen.Code
	for i, t := range f.parameters {
		name := fmt.Sprint("p", i)
		parameters, arguments = append(parameters, jen.Id(name).Add(fromOutside(t))), append(arguments, jen.Id(name))
	}
	call := jen.Qual(managerPackage, f.name).Call(arguments...)
	if f.receiver != "" {
		call = jen.Add(arguments[0]).Dot(f.name).Call(arguments[1:]...)
	}
	if len(f.results) > 0 {
		call = jen.Return(call)
	}
	return jen.Func().Id(f.callerName()).Params(parameters...).ParamsFunc(func(results *jen.Group) {
		for _, t := range f.results {
			results.Add(fromOutside(t))
		}
	}).Block(call)
}

var exportedName = regexp.MustCompile(`\b(?:(\w+)\.)?([A-Z]\w*)`)

// fromOutside writes a type as another package must. The manager's API names only packages whose path is their name.
func fromOutside(typeText string) *jen.Statement {
	code, between := jen.Null(), exportedName.Split(typeText, -1)
	for i, name := range exportedName.FindAllStringSubmatch(typeText, -1) {
		code.Op(between[i]).Qual(cmp.Or(name[1], managerPackage), name[2])
	}
	return code.Op(between[len(between)-1])
}

func (f goFunction) callerName() string { return "call" + f.receiver + "_" + f.name }

func (f goFunction) fullName() string { return strings.TrimPrefix(f.receiver+"."+f.name, ".") }

// callName leaves out the receiver Task, which most calls have.
func (f goFunction) callName() string { return strings.TrimPrefix(f.fullName(), "Task.") }
