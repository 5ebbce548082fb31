package release

import (
	"fmt"
	"go/ast"
	"go/build"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/tools/go/packages"

	"github.com/mmgen/mmgen/internal/proof/testenv"
)

// packages lists the API of the module's own packages.
func (s subject) packages(t *testing.T) (facts list) {
	private := regexp.MustCompile(`/(internal|examples|cmd)(/|$)`)
	var public []string
	for _, path := range lines(succeed(t, testenv.Go(s.source, "list", "./..."))) {
		if !private.MatchString(path) {
			public = append(public, path)
		}
	}
	loaded, err := packages.Load(&packages.Config{Dir: s.source, Mode: packages.NeedName | packages.NeedTypes}, public...)
	require.NoError(t, err)
	for _, p := range loaded {
		require.Empty(t, p.Errors)
		for _, fact := range describe(p.Types) {
			facts.add("%s: %s", p.PkgPath, fact)
		}
	}
	return facts
}

var (
	standardLibrary = importer.Default()
	sectionLine     = regexp.MustCompile(`(?m)^//go:section (\S+)$`)
)

// goAPI lists what a compiler with these build tags sees in dir.
func goAPI(t *testing.T, dir string, tags ...string) list {
	compiler := build.Default
	compiler.BuildTags = tags
	found, err := compiler.ImportDir(dir, 0)
	require.NoError(t, err)
	var facts list
	var trees []*ast.File
	fset := token.NewFileSet()
	for _, name := range found.GoFiles {
		text := read(t, dir, name)
		tree, err := parser.ParseFile(fset, name, text, parser.SkipObjectResolution)
		require.NoError(t, err)
		trees = append(trees, tree)
		for _, match := range sectionLine.FindAllStringSubmatch(text, -1) {
			facts.add("section %s", match[1])
		}
	}
	config := types.Config{Importer: standardLibrary, IgnoreFuncBodies: true, Error: func(err error) {
		// TinyGo's own packages are not to be had here. An API that used one would list an invalid type.
		if len(tags) == 0 || !strings.Contains(err.Error(), "could not import") {
			t.Error(err)
		}
	}}
	pkg, _ := config.Check(found.Name, fset, trees, nil)
	facts.add("package %s", found.Name)
	return append(facts, describe(pkg)...)
}

// describe lists what another package can observe of pkg.
func describe(pkg *types.Package) (facts list) {
	for _, name := range pkg.Scope().Names() {
		object := pkg.Scope().Lookup(name)
		if !object.Exported() {
			continue
		}
		typ := object.Type()
		switch object := object.(type) {
		case *types.Const:
			facts.add("const %s %s = %s", name, spell(typ), object.Val().ExactString())
		case *types.Var:
			facts.add("var %s %s", name, spell(typ))
		case *types.Func:
			facts.add("func %s %s", name, spell(typ))
		case *types.TypeName:
			facts.add("type %s %s", name, spell(typ.Underlying()))
			facts = append(facts, members(name, typ)...)
		}
		if hidden(typ) {
			facts = append(facts, members(name, typ)...)
		}
	}
	return facts
}

// members lists the fields and methods that are reached through a name.
func members(name string, typ types.Type) (facts list) {
	if fields, ok := typ.Underlying().(*types.Struct); ok {
		if types.Comparable(typ) {
			facts.add("type %s is comparable", name)
		}
		for field := range fields.Fields() {
			if field.Exported() {
				facts.add("field %s.%s %s", name, field.Name(), spell(field.Type()))
			}
		}
	}
	onValue := types.NewMethodSet(typ)
	for method := range types.NewMethodSet(types.NewPointer(typ)).Methods() {
		if f := method.Obj(); f.Exported() && onValue.Lookup(nil, f.Name()) != nil {
			facts.add("method %s.%s %s", name, f.Name(), spell(f.Type()))
		} else if f.Exported() {
			facts.add("method (*%s).%s %s", name, f.Name(), spell(f.Type()))
		}
	}
	return facts
}

// hidden reports whether a program can have values of a type, but cannot name it.
func hidden(typ types.Type) bool {
	named, ok := types.Unalias(typ).(*types.Named)
	return ok && named.Obj().Pkg() != nil && !named.Obj().Exported()
}

// spell writes a type without what no caller depends on: the names of parameters and of hidden types.
func spell(typ types.Type) string {
	if hidden(typ) {
		if basic, ok := typ.Underlying().(*types.Basic); ok && basic.Info()&types.IsInteger != 0 {
			return "(unexported integer)"
		}
		return "(unexported " + spell(typ.Underlying()) + ")"
	}
	switch typ := types.Unalias(typ).(type) {
	case *types.Basic:
		return types.Typ[typ.Kind()].Name() // byte is uint8
	case *types.Pointer:
		return "*" + spell(typ.Elem())
	case *types.Slice:
		return "[]" + spell(typ.Elem())
	case *types.Array:
		return fmt.Sprintf("[%d]%s", typ.Len(), spell(typ.Elem()))
	case *types.Struct:
		return "struct" // its fields are facts of their own, so that it may gain some
	case *types.Signature:
		dots := ""
		if typ.Variadic() {
			dots = "..."
		}
		return strings.TrimSuffix(fmt.Sprintf("func(%s%s) (%s)", spellAll(typ.Params()), dots, spellAll(typ.Results())), " ()")
	default:
		return types.TypeString(typ, (*types.Package).Name)
	}
}

func spellAll(tuple *types.Tuple) string {
	var all []string
	for v := range tuple.Variables() {
		all = append(all, spell(v.Type()))
	}
	return strings.Join(all, ", ")
}

func TestOnlyWhatACallerSeesIsAChange(t *testing.T) {
	const released = `package mem
type code uint8
const ErrFull code = 1
func (code) Error() string { return "" }
type Stats struct{ Free int; }
type Task uint32
func (Task) Pin(size int) []byte { return nil }
`
	api := func(text string) list {
		dir := t.TempDir()
		require.NoError(t, testenv.WriteModule(dir, map[string][]byte{"any.go": []byte(text)}))
		return goAPI(t, dir)
	}
	for _, edit := range []struct {
		from, to string
		breaks   bool
	}{
		{"code", "status", false},
		{"size int", "n int", false},
		{"Free int;", "Used, Free, spare int", false},
		{"type Task", "func New() {}\ntype Task", false},
		{"= 1", "= 2", true},
		{"const Err", "var Err", true},
		{"Error()", "String()", true},
		{"Free int;", "Free uint", true},
		{"Free int;", "Free int; more []int", true},
		{"uint32", "uint16", true},
		{"(Task)", "(*Task)", true},
		{"size int", "size, align int", true},
		{"Pin", "pin", true},
	} {
		gone := api(strings.ReplaceAll(released, edit.from, edit.to)).lacks(api(released))
		assert.Equal(t, edit.breaks, len(gone) > 0, "%s to %s loses %q", edit.from, edit.to, gone)
	}
}
