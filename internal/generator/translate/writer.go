package translate

import (
	"cmp"
	"go/ast"
	"go/types"
	"slices"

	"github.com/mmgen/mmgen/internal/generator/ctext"
)

// A writer translates one declaration.
type writer struct {
	*translator
	decl *decl
	at   ast.Node    // what to blame for a refusal
	out  ctext.Lines // of the innermost block

	// The rest is for a function.
	signature      *signature
	parameterNames []string // in C
	variables      map[types.Object]variable
	names          []string     // those of the variables in scope
	unset          []*types.Var // declared in this block without a value, and not mentioned since
	zeroed         map[int]bool // the results that are set to zero at the start
	inlining       []*decl      // the functions whose statement is being written in place of a call
	comments       []*ast.CommentGroup
	// conditional is set within an expression that may be evaluated never or often, so that no statement can go before it.
	conditional bool
}

// A variable is a parameter or a local variable.
type variable struct {
	place ctext.Expr // its name, or *name if the caller has passed its address
	cType string
	width int        // in which C computes it, if it is an argument that stands for its parameter
	count ctext.Expr // of the values in a variadic parameter
}

func newWriter(t *translator, d *decl) *writer {
	return &writer{translator: t, decl: d, at: d.node, variables: map[types.Object]variable{}}
}

// refer returns the name of a declaration, and sees that it is translated too.
func (w *writer) refer(object types.Object) string {
	d := w.declOf[object]
	if d == nil || d.name == "" {
		panic(w.refuse(w.at, "%s is not declared in the package", object.Name()))
	}
	isDefined := w.isInHeader(d) && (d.function() == nil || d.function().Body == nil)
	if !isDefined && !slices.Contains(w.decl.needs, d) {
		w.decl.needs = append(w.decl.needs, d)
	}
	return d.name
}

// newName brings the first of some names into scope that would hide no other.
func (w *writer) newName(names ...string) string {
	name := firstFree(names, func(name string) bool { return w.taken[name] || slices.Contains(w.names, name) })
	w.names = append(w.names, name)
	return name
}

// nameFor is newName for a Go variable. A letter that the templates use for two types is spelled out.
func (w *writer) nameFor(v *types.Var) string {
	name, typ := snake(v.Name()), typeName(pointee(v.Type()))
	switch {
	case name == "" || name == "_":
		return w.newName(nounFor(v.Type()), "result")
	case len(name) == 1 && variableNames[typeName(v.Type())] != "" && !w.hasVariable(variableNames[typ]):
		return w.newName(variableNames[typ], name)
	case slices.Contains(libraryNames, name):
		return w.newName(name + "_" + cmp.Or(units[typ], "count"))
	case typ == "" && !isSlice(v.Type()):
		return w.newName(name, "the_"+name)
	}
	return w.newName(name, nounFor(v.Type()), "the_"+name)
}

// hasVariable reports whether the Go function has a variable of some name.
func (w *writer) hasVariable(name string) bool {
	for n := range ast.Preorder(w.decl.node) {
		if id, ok := n.(*ast.Ident); ok && id.Name == name && w.local(id) != nil {
			return true
		}
	}
	return false
}

// declaration brings v into scope, and returns its declaration.
func (w *writer) declaration(v *types.Var) string {
	name := w.nameFor(v)
	w.variables[v] = variable{place: ctext.Name(name), cType: w.declareVariable(v, "")}
	return w.declareVariable(v, name)
}

func (w *writer) declareVariable(v *types.Var, name string) string {
	if isPointer(v.Type()) {
		return ctext.Declare(w.pointerType(v.Type(), !w.writable[v]), name)
	}
	return w.declare(v.Type(), nil, name)
}

// statement writes a statement that an expression needs before it.
func (w *writer) statement(format string, args ...any) {
	if w.conditional {
		panic(w.refuse(w.at, "this needs a statement of its own; give the value of a call a name first"))
	}
	w.out.Add(format, args...)
}

// keep evaluates x now, and returns the variable that holds it.
func (w *writer) keep(x ctext.Expr, typ types.Type, name string) ctext.Expr {
	name = w.newName(name)
	w.statement("%s = %s;", w.declare(typ, nil, name), x)
	return ctext.Name(name)
}

// conditionally returns what translate makes of an expression before which no statement may go.
func (w *writer) conditionally(translate func() ctext.Expr) ctext.Expr {
	was := w.conditional
	w.conditional = true
	x := translate()
	w.conditional = was
	return x
}

// nested returns what write writes, in a scope of its own.
func (w *writer) nested(write func()) ctext.Lines {
	out, names, unset := w.out, w.names, w.unset
	w.out, w.unset = nil, nil
	write()
	inner := w.out
	w.out, w.names, w.unset = out, names, unset
	return inner
}
