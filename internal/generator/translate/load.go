package translate

import (
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"path"
	"strings"
)

// standIns declare what the templates use of the standard library, so that no Go need be installed.
// The C for them is in helpers.c.
var standIns = map[string]string{
	"io":      `type Writer interface{ Write([]byte) (int, error) }`,
	"math":    `const MaxInt = 1<<31 - 1`,
	"runtime": `func KeepAlive(any)`,
	"math/bits": `
		func Len(uint) int
		func Len32(uint32) int
		func Len64(uint64) int
		func OnesCount32(uint32) int
		func OnesCount64(uint64) int
		func RotateLeft32(uint32, int) uint32
		func TrailingZeros32(uint32) int
		func TrailingZeros64(uint64) int`,
}

// Import makes a translator a types.Importer.
func (t *translator) Import(name string) (*types.Package, error) {
	if name == "unsafe" {
		return types.Unsafe, nil
	}
	file, err := parser.ParseFile(t.fset, name, "package "+path.Base(name)+"\n"+standIns[name], 0)
	if err != nil {
		return nil, err
	}
	return (&types.Config{IgnoreFuncBodies: true}).Check(name, t.fset, []*ast.File{file}, nil)
}

// load parses the source, works out its types, and lists its declarations.
func (t *translator) load() error {
	t.fset = token.NewFileSet()
	t.openings = make([]string, len(t.Layers))
	var files []*ast.File
	var layers []int
	for i, layer := range t.Layers {
		for _, f := range layer.Files {
			file, err := parser.ParseFile(t.fset, f.Name, f.Text, parser.ParseComments|parser.SkipObjectResolution)
			if err != nil {
				return fmt.Errorf("translating to C: %w", err)
			}
			files, layers = append(files, file), append(layers, i)
		}
	}
	t.info = &types.Info{
		Types: map[ast.Expr]types.TypeAndValue{}, Selections: map[*ast.SelectorExpr]*types.Selection{},
		Defs: map[*ast.Ident]types.Object{}, Uses: map[*ast.Ident]types.Object{},
	}
	config := types.Config{Importer: t, Sizes: types.SizesFor("gc", "arm"), Error: t.noteFault}
	_, _ = config.Check("manager", t.fset, files, t.info) // noteFault has been given every error.

	t.declOf, t.literals = map[types.Object]*decl{}, map[*ast.FuncLit]*decl{}
	for i, file := range files {
		t.listDecls(file, layers[i])
	}
	return nil
}

func (t *translator) noteFault(err error) {
	var fault types.Error
	if errors.As(err, &fault) && !fault.Soft {
		t.faults = append(t.faults, fault)
	}
}

func (t *translator) listDecls(file *ast.File, layer int) {
	t.openings[layer] += commentsBetween(file, file.FileStart, file.Package, file.Doc)
	after := file.Package
	for _, node := range file.Decls {
		first := len(t.decls)
		add := func(name *ast.Ident, spec ast.Node, group *ast.GenDecl) {
			if name.Name != "_" && t.info.Defs[name] != nil {
				t.addDecl(&decl{object: t.info.Defs[name], node: spec, group: group, file: file, layer: layer})
			}
		}
		var doc *ast.CommentGroup
		switch node := node.(type) {
		case *ast.FuncDecl:
			doc = node.Doc
			add(node.Name, node, nil)
			t.listLiterals(node, file, layer)
		case *ast.GenDecl:
			doc = node.Doc
			for _, spec := range node.Specs {
				for _, name := range namesIn(spec) {
					add(name, spec, node)
				}
			}
		}
		if first < len(t.decls) {
			t.decls[first].remark = commentsBetween(file, after, node.Pos(), doc)
		}
		after = t.endOfLine(node.End())
	}
}

func (t *translator) addDecl(d *decl) {
	d.namesake = d.object
	t.decls = append(t.decls, d)
	t.declOf[d.object] = d
}

func namesIn(spec ast.Spec) []*ast.Ident {
	switch spec := spec.(type) {
	case *ast.TypeSpec:
		return []*ast.Ident{spec.Name}
	case *ast.ValueSpec:
		return spec.Names
	}
	return nil
}

// listLiterals makes a declaration of each function literal in a function.
func (t *translator) listLiterals(outer *ast.FuncDecl, file *ast.File, layer int) {
	for n := range ast.Preorder(outer) {
		literal, isLiteral := n.(*ast.FuncLit)
		if !isLiteral {
			continue
		}
		if signature, ok := t.info.TypeOf(literal).(*types.Signature); ok {
			name := ast.NewIdent(outer.Name.Name + "Callback")
			t.literals[literal] = &decl{
				object: types.NewFunc(literal.Pos(), nil, name.Name, signature),
				node:   &ast.FuncDecl{Name: name, Type: literal.Type, Body: literal.Body},
				file:   file, layer: layer, asValue: true,
			}
			t.addDecl(t.literals[literal])
		}
	}
}

// commentsBetween returns the comments in a range of a file, but for one.
func commentsBetween(file *ast.File, from, to token.Pos, except *ast.CommentGroup) string {
	var texts []string
	for _, group := range file.Comments {
		if from <= group.Pos() && group.End() <= to && group != except && group.Text() != "" {
			texts = append(texts, group.Text())
		}
	}
	return strings.Join(texts, "\n")
}

func (t *translator) line(at token.Pos) int { return t.fset.Position(at).Line }

func (t *translator) endOfLine(at token.Pos) token.Pos {
	file := t.fset.File(at)
	if t.line(at) == file.LineCount() {
		return token.Pos(file.Base() + file.Size())
	}
	return file.LineStart(t.line(at) + 1)
}

// directive returns what follows a directive such as "go:align" in the comment above d.
func (d *decl) directive(name string) (argument string, found bool) {
	doc := d.doc()
	if doc == nil {
		return "", false
	}
	for _, comment := range doc.List {
		word, rest, _ := strings.Cut(comment.Text, " ")
		if word == "//"+name {
			return rest, true
		}
	}
	return "", false
}

// doc returns the comment above d. For a member of a group, that is not the group's.
func (d *decl) doc() *ast.CommentGroup {
	if d.group != nil && !d.group.Lparen.IsValid() {
		return d.group.Doc
	}
	switch node := d.node.(type) {
	case *ast.TypeSpec:
		return node.Doc
	case *ast.ValueSpec:
		return node.Doc
	}
	return d.function().Doc
}

// callee returns what a call names: a function, a built-in, a type or a variable. It returns nil for anything else.
func (t *translator) callee(call *ast.CallExpr) types.Object {
	function := ast.Unparen(call.Fun)
	if instance, ok := function.(*ast.IndexExpr); ok {
		function = instance.X
	}
	switch function := function.(type) {
	case *ast.Ident:
		return t.info.Uses[function]
	case *ast.SelectorExpr:
		return t.info.Uses[function.Sel]
	}
	return nil
}

// receiver returns what stands before the name in a call of a method, or else nil.
func (t *translator) receiver(call *ast.CallExpr) *ast.SelectorExpr {
	selector, ok := ast.Unparen(call.Fun).(*ast.SelectorExpr)
	if ok && t.info.Selections[selector] != nil && t.info.Selections[selector].Kind() == types.MethodVal {
		return selector
	}
	return nil
}

// operands returns a call's receiver, if it has one, and its arguments.
func (t *translator) operands(call *ast.CallExpr) []ast.Expr {
	if method := t.receiver(call); method != nil {
		return append([]ast.Expr{method.X}, call.Args...)
	}
	return call.Args
}

// parameters returns a function's receiver, if it has one, and its parameters.
func parameters(s *types.Signature) (list []*types.Var) {
	if s.Recv() != nil {
		list = append(list, s.Recv())
	}
	for v := range s.Params().Variables() {
		list = append(list, v)
	}
	return list
}

// local returns the parameter or local variable that e names, or nil.
func (t *translator) local(e ast.Expr) *types.Var {
	name, ok := ast.Unparen(e).(*ast.Ident)
	if !ok {
		return nil
	}
	v, ok := t.info.ObjectOf(name).(*types.Var)
	if !ok || v.IsField() || t.declOf[v] != nil {
		return nil
	}
	return v
}
