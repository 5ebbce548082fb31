// Package translate turns the manager's Go, once it has been folded for a spec, into one file of C99.
//
// It starts from the functions that the header declares, and translates only what they lead to. It knows
// the subset of Go that the templates use, and fails with a position on anything else.
//
//	Go                                C
//	func (h handle) inUse() bool      static bool handle_in_use(handle_t h)
//	func (t Task) Free(b Buf) error   mm_err mm_free(mm_task task, mm_buf buf), since the header has it
//	//export mm_x                     the header's mm_x; without a body it is a hook
//	func f() (Buf, error)             mm_err f(mm_buf *buf)
//	func f(lockState) (lockState, T)  T f(lock_state_t *s)
//	error                             mm_err, so it may hold only an errorCode
//	string                            const char *, so its end may not be cut off
//	[]byte                            struct span
//	*byte                             void *
//	int                               int, which may have only 16 bits
//
// These files each deal with one way in which the languages differ:
//
//	signature.go   several results
//	integer.go     C computes narrow types as int, and leaves long shifts undefined
//	effects.go     C evaluates operands in any order
//	sequence.go    C has no slices, and cannot assign or compare arrays
//	unused.go      C compilers warn of unused parameters
//	inline.go      C has no use for a function that folding has left idle
//	shortcut.go    nor for one that only passes its call on
//	readonly.go    C has const
//	arrange.go     C needs each name declared before its use
package translate

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"

	"github.com/mmgen/mmgen/internal/generator/ctext"
)

// A Source is a Go package, and the header that its translation must implement.
type Source struct {
	Opening  string // a comment for the top of the file, which may use Go's names
	Preamble string // the C that follows it, which must include the header and <limits.h>
	Layers   []Layer
	Header   string
	Prefix   string            // starts the header's names, without the underscore
	Names    map[string]string // the C names of declarations that the usual rules would name wrongly
}

// A Layer is some files that are translated under one heading.
type Layer struct {
	Title string
	Files []File
}

// A File is Go source.
type File struct {
	Name string
	Text []byte
}

// A translator holds what is known of the whole package.
type translator struct {
	Source
	header ctext.Header
	fset   *token.FileSet
	info   *types.Info
	faults []types.Error // they matter only within what is translated

	decls    []*decl // in the order of the source
	declOf   map[types.Object]*decl
	literals map[*ast.FuncLit]*decl
	openings []string // each layer's opening comment

	taken      map[string]bool // the names at file scope
	signatures map[*decl]*signature
	summaries  map[*decl]*effects
	used       map[*types.Var]bool // the parameters and local variables that are read
	measured   map[types.Type]bool // the slices whose length is asked for
	writable   map[*types.Var]bool // the pointers that cannot be const
}

// A decl is a constant, a type, a variable or a function at the package's level.
type decl struct {
	object   types.Object
	node     ast.Node     // a FuncDecl, a TypeSpec or a ValueSpec
	group    *ast.GenDecl // of a spec
	file     *ast.File
	layer    int
	remark   string       // a comment that stands alone before it
	namesake types.Object // what it is named after: its object, or an exported function whose place it has taken

	name    string // in C
	callers int    // how many places call it
	asValue bool   // it is a function that is not only called

	translated bool
	needed     bool  // a public function leads to it
	shortcut   *decl // the function that it only passes its call on to
	needs      []*decl
	lines      ctext.Lines
	prototype  string
}

// ToC returns the definitions of the header's functions, and all that they need.
func ToC(source Source) (text string, err error) {
	t := &translator{
		Source: source, header: ctext.ReadHeader(source.Header),
		signatures: map[*decl]*signature{}, summaries: map[*decl]*effects{},
	}
	if err := t.load(); err != nil {
		return "", err
	}
	defer func() {
		switch problem := recover().(type) {
		case nil:
		case refusal:
			err = problem
		default:
			panic(problem)
		}
	}()
	t.mergeForwarders()
	t.chooseNames()
	t.findUsedVariables()
	t.countCalls()
	t.findMeasuredSlices()
	t.findWritablePointers()
	for _, d := range t.decls {
		if t.isPublic(d) && d.function().Body != nil {
			t.need(d)
		}
	}
	return t.arrange(), nil
}

// need translates d, and all that it leads to.
func (t *translator) need(d *decl) {
	if !d.needed {
		d.needed = true
		t.translate(d)
		for _, other := range d.needs {
			t.need(other)
		}
	}
}

func (t *translator) translate(d *decl) {
	if d.translated {
		return
	}
	d.translated = true
	t.refuseFaultsIn(d)
	w := newWriter(t, d)
	switch object := d.object.(type) {
	case *types.Const:
		w.defineConstant(object)
	case *types.TypeName:
		w.defineType(object)
	case *types.Var:
		w.defineVariable(object)
	case *types.Func:
		w.defineFunction()
	}
	d.lines = w.out
}

func (t *translator) refuseFaultsIn(d *decl) {
	for _, fault := range t.faults {
		if d.node.Pos() <= fault.Pos && fault.Pos < d.node.End() {
			panic(refusal{t.fset.Position(fault.Pos), fault.Msg})
		}
	}
}

// A refusal says what has no translation. It is raised as a panic, and ToC returns it.
type refusal struct {
	at  token.Position // in the folded file
	why string
}

func (r refusal) Error() string { return fmt.Sprintf("%s: cannot translate to C: %s", r.at, r.why) }

func (t *translator) refuse(at ast.Node, format string, args ...any) refusal {
	return refusal{t.fset.Position(at.Pos()), fmt.Sprintf(format, args...)}
}

// function returns d's node, or nil if d is no function.
func (d *decl) function() *ast.FuncDecl {
	node, _ := d.node.(*ast.FuncDecl)
	return node
}

func (d *decl) signature() *types.Signature { return d.object.Type().(*types.Signature) }

// isPublic reports whether d is one of the header's functions.
func (t *translator) isPublic(d *decl) bool {
	_, declared := t.header.Functions[d.name]
	return declared && d.function() != nil
}
