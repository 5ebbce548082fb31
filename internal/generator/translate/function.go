package translate

import (
	"cmp"
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"github.com/mmgen/mmgen/internal/generator/ctext"
)

func (w *writer) defineFunction() {
	d, source := w.decl, w.decl.function()
	if source.Body == nil || source.Type.TypeParams != nil {
		panic(w.refuse(source, "%s is generic or has no body, and has no C form of its own", source.Name))
	}
	w.signature = w.signatureOf(d)
	for _, group := range d.file.Comments {
		if source.Body.Pos() < group.Pos() && group.End() < source.Body.End() {
			w.comments = append(w.comments, group)
		}
	}
	var head string
	body := w.nested(func() {
		if w.isPublic(d) {
			head = w.publicHead()
		} else {
			head = w.staticHead()
		}
		w.parameterNames = slices.Clone(w.names)
		w.beginResults()
		w.statements(withoutLastReturn(source.Body.List), source.Body.Rbrace)
	})
	d.shortcut = w.findShortcut(body)
	w.out.Comment(w.docText())
	w.out.Add("%s", head)
	w.out.Add("{")
	w.out.Nest(body)
	w.out.Add("}")
	w.renameInComments()
}

func (w *writer) head(result string, params []string) string {
	return ctext.Declare(result, w.decl.name+"("+cmp.Or(strings.Join(params, ", "), "void")+")")
}

// staticHead brings the parameters of a private function into scope, and returns its first line.
func (w *writer) staticHead() string {
	s := w.signature
	var params []string
	for i, v := range s.params {
		switch {
		case !w.hasParameter(s, i):
		case i == s.lock:
			name := w.nameFor(v)
			params = append(params, w.pointerParameter(v, name))
			if w.onlyReturns(v) {
				w.out.Add("(void)%s;", name)
			}
		case s.variadic && i == len(s.params)-1:
			name, count := w.nameFor(v), w.newName("count")
			w.variables[v] = variable{place: ctext.Name(name), count: ctext.Name(count)}
			params = append(params, ctext.Declare(ctext.Const(w.cType(element(v.Type()))), "*"+name), "int "+count)
		case w.decl.asValue && v.Type() == types.Typ[types.Int]:
			panic(w.refuse(w.at, "a function value with an int parameter, which would be called with a size_t"))
		default:
			params = append(params, w.declaration(v))
			w.markIfUnused(v)
		}
	}
	for _, i := range s.stored {
		v := w.holderOf(i)
		params = append(params, w.pointerParameter(v, w.nameFor(v)))
		w.variables[s.results[i]] = w.variables[v]
	}
	result := "void"
	if s.returned != none {
		result = w.cType(s.results[s.returned].Type())
	}
	attribute := ""
	if _, found := w.decl.directive("go:noinline"); found {
		attribute = w.helper("NOINLINE") + " "
	} else if _, found := w.decl.directive("go:inline"); found {
		attribute = "inline "
	}
	w.decl.prototype = "static " + w.head(result, params) + ";"
	return "static " + attribute + w.head(result, params)
}

// pointerParameter makes v stand for what a parameter points to, and returns the parameter's declaration.
func (w *writer) pointerParameter(v *types.Var, name string) string {
	w.variables[v] = variable{place: ctext.Prefix("*", ctext.Name(name)), cType: w.cType(v.Type())}
	return ctext.Declare(w.cType(v.Type()), "*"+name)
}

func (w *writer) markIfUnused(v *types.Var) {
	if !w.used[v] {
		w.out.Add("(void)%s;", w.variables[v].place)
	}
}

// onlyReturns reports whether the function does nothing with its lockState but give it back.
func (w *writer) onlyReturns(lock *types.Var) bool {
	body := w.decl.function().Body
	count := w.mentions(body, lock)
	for _, statement := range returnsIn(body) {
		if w.local(statement.Results[0]) == lock {
			count--
		}
	}
	return count == 0
}

// holderOf returns the variable that can live where a stored result goes: the result itself if it has
// a name, or else a local variable that at least half of the return statements give as that result.
func (w *writer) holderOf(result int) *types.Var {
	s := w.signature
	var returned []*types.Var
	for _, statement := range returnsIn(w.decl.function().Body) {
		if len(statement.Results) == len(s.results) && !isNamed(s.results[result]) {
			returned = append(returned, w.local(statement.Results[result]))
		}
	}
	times := map[*types.Var]int{}
	for _, v := range returned {
		times[v]++
		_, isTaken := w.variables[v]
		isFree := v != nil && !isTaken && !slices.Contains(s.results, v)
		if isFree && 2*times[v] >= len(returned) && types.Identical(v.Type(), s.results[result].Type()) {
			return v
		}
	}
	return s.results[result]
}

func isNamed(v *types.Var) bool { return v.Name() != "" && v.Name() != "_" }

// publicHead is staticHead for a function whose names and types are the header's.
// It also writes the tests that such a function makes of what a caller passes.
func (w *writer) publicHead() string {
	s, prototype := w.signature, w.header.Functions[w.decl.name]
	if len(prototype.Params) != len(s.params)+len(s.stored) || s.lock != none {
		panic(w.refuse(w.at, "the header gives %s other parameters", w.decl.name))
	}
	var params, nulls []string
	for i, p := range prototype.Params {
		params, w.names = append(params, p.Declaration), append(w.names, p.Name)
		if i < len(s.params) {
			w.variables[s.params[i]] = variable{place: ctext.Name(p.Name), cType: p.Type()}
			continue
		}
		result := s.results[s.stored[i-len(s.params)]]
		w.variables[result] = variable{place: ctext.Prefix("*", ctext.Name(p.Name)), cType: targetOf(p.Type())}
		nulls = append(nulls, p.Name+" == NULL")
	}
	if len(nulls) > 0 {
		refuse := ctext.Lines{{Code: "return " + w.macro("ERR_NULL") + ";"}}
		w.out.If(ctext.Branch{Head: "if (" + strings.Join(nulls, " || ") + ")", Body: refuse})
		w.out.Gap()
	}
	for _, v := range s.params {
		w.markIfUnused(v)
		if w.used[v] && v.Type() == types.Typ[types.Int] && w.variables[v].cType == "size_t" {
			w.narrowSize(v)
		}
	}
	return w.head(prototype.Result, params)
}

func targetOf(pointerType string) string {
	return strings.TrimSpace(strings.TrimSuffix(pointerType, "*"))
}

// narrowSize turns a size_t from the caller into the int that the Go has.
func (w *writer) narrowSize(v *types.Var) {
	size := w.variables[v].place
	x := ctext.Call(w.helper("to_int"), size)
	if w.mentions(w.decl.function().Body, v) > 1 {
		x = w.keep(x, v.Type(), "signed_"+size.String())
	}
	w.variables[v] = variable{place: x, cType: "int"}
}

// mentions counts how often a node names a variable.
func (t *translator) mentions(n ast.Node, v *types.Var) (count int) {
	for n := range ast.Preorder(n) {
		if name, ok := n.(*ast.Ident); ok && t.info.ObjectOf(name) == v {
			count++
		}
	}
	return count
}

// beginResults sees that the named results start as zero. It also stores at once
// the zero that several return statements would each have to store.
func (w *writer) beginResults() {
	s := w.signature
	w.zeroed = map[int]bool{}
	for i, v := range s.results {
		if isNamed(v) {
			w.unset = append(w.unset, v)
		} else if slices.Contains(s.stored, i) && w.holderIsOnly(v) && w.zeroReturns(i) > 1 {
			w.zeroed[i] = true
			w.store(target{variable: v}, w.zeroValue(v.Type()))
		}
	}
}

// holderIsOnly reports whether no other variable lives where a stored result goes.
func (w *writer) holderIsOnly(result *types.Var) bool {
	for object, v := range w.variables {
		if object != result && v.place.String() == w.variables[result].place.String() {
			return false
		}
	}
	return true
}

func (w *writer) zeroReturns(result int) (count int) {
	for _, statement := range returnsIn(w.decl.function().Body) {
		if len(statement.Results) > 1 && w.isZero(statement.Results[result]) {
			count++
		}
	}
	return count
}

func (w *writer) isZero(e ast.Expr) bool {
	return w.info.Types[e].IsNil() || w.isConstant(e) && w.info.Types[e].Value.ExactString() == "0"
}
