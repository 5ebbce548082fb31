package layout

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/mmgen/mmgen/internal/generator/fold"
	"github.com/mmgen/mmgen/templates"
)

// A Table is one part of the bookkeeping.
type Table struct {
	Name    string
	Entries int // zero for what is no table
	Bytes   int
}

// A Variable is a table of the bookkeeping; all lie in one section.
type Variable struct {
	Name, Type string
	Title      string // what a plan calls it
}

var variables = []Variable{
	{"handles", "handleTable", "handles"},
	{"holds", "holdTable", "shares"},
	{"blocks", "blockTable", "blocks"},
	{"chunks", "chunkTable", "chunks"},
	{"pools", "poolTable", "pools"},
	{"requests", "requestTable", "requests"},
	{"links", "linkTable", "request queues"},
}

// tableNames are what a plan calls the manager's larger fields.
var tableNames = map[string]string{
	"taskPools": "task pools", "taskIDs": "task numbers", "manyTaskIDs": "task numbers",
	"tasks":  "tasks",
	"guards": "guard history", "trace": "trace ring",
}

// measureState sizes the bookkeeping from the templates' own declarations, so
// that the plan cannot drift from the code. They use only fixed-width types, and
// so have the same size wherever 64-bit values are aligned to 8.
func (l *Layout) measureState() error {
	declarations, err := templateTypes(l.Flags())
	if err != nil {
		return err
	}
	fset := token.NewFileSet()
	file, err := parser.ParseFile(fset, "state.go", "package mem\n"+l.configText()+declarations, parser.SkipObjectResolution)
	if err != nil {
		return fmt.Errorf("measuring the bookkeeping: %w", err)
	}
	// Types that name an import do not check, but the manager holds none of them.
	config := types.Config{Error: func(error) {}}
	pkg, _ := config.Check("mem", fset, []*ast.File{file}, nil)
	state := pkg.Scope().Lookup("manager").Type().Underlying().(*types.Struct)
	sizes := types.SizesFor("gc", "arm64")
	measure := func(name string, typ types.Type) Table {
		table := Table{Name: name, Bytes: int(sizes.Sizeof(typ))}
		if array, ok := typ.Underlying().(*types.Array); ok {
			table.Entries = int(array.Len())
		}
		return table
	}
	for _, v := range variables {
		if declared := pkg.Scope().Lookup(v.Type); declared != nil {
			table := measure(v.Title, declared.Type())
			table.Bytes = roundUp(table.Bytes, Granule) // each is aligned, in whatever order they are linked
			l.Variables, l.Tables = append(l.Variables, v), append(l.Tables, table)
		}
	}
	l.Variables = append(l.Variables, Variable{Name: "m", Type: "manager"})
	rest := roundUp(int(sizes.Sizeof(state)), Granule)
	for field := range state.Fields() {
		if name, listed := tableNames[field.Name()]; listed {
			table := measure(name, field.Type())
			l.Tables = append(l.Tables, table)
			rest -= table.Bytes
		}
	}
	if rest > 0 {
		l.Tables = append(l.Tables, Table{Name: "counters and cursors", Bytes: rest})
	}
	return nil
}

// configText declares what gen will, as far as it bears on sizes.
func (l *Layout) configText() string {
	var text strings.Builder
	for _, c := range l.Constants() {
		fmt.Fprintf(&text, "const %s = %d\n", c.Name, c.Value)
	}
	for _, t := range l.Types() {
		fmt.Fprintf(&text, "type %s %s\n", t.Name, t.Basic)
	}
	return text.String()
}

// RawList names the variable that has a raw pool's free list.
func (p Pool) RawList() string { return "listOf" + p.Ident }

func (l *Layout) measureRawLists() {
	table := Table{Name: "raw free lists"}
	for _, p := range l.Raw {
		entries := p.Count + 2 // with the head, and one for no buffer
		l.Variables = append(l.Variables, Variable{Name: p.RawList(), Type: fmt.Sprintf("[%d]rawLink", entries)})
		table.Entries += entries
		table.Bytes += roundUp(entries*l.rawLinkBits()/8, Granule)
	}
	l.Tables = append(l.Tables, table)
}

// typeCache holds templateTypes' results, since tuning lays out many specs with the same flags.
var typeCache sync.Map

// templateTypes returns the templates' type and constant declarations.
func templateTypes(flags map[string]bool) (string, error) {
	key := fmt.Sprint(flags)
	if cached, ok := typeCache.Load(key); ok {
		return cached.(string), nil
	}
	var out strings.Builder
	files := templates.Manager()
	for _, name := range slices.Sorted(maps.Keys(files)) {
		text, err := fold.Directives(name, files[name], flags)
		if err != nil {
			return "", err
		}
		if text == nil {
			continue
		}
		file, err := parser.ParseFile(token.NewFileSet(), name, text, parser.SkipObjectResolution)
		if err != nil {
			return "", err
		}
		for _, decl := range file.Decls {
			if group, ok := decl.(*ast.GenDecl); ok && (group.Tok == token.TYPE || group.Tok == token.CONST) {
				fmt.Fprintf(&out, "%s\n", text[group.Pos()-file.FileStart:group.End()-file.FileStart])
			}
		}
	}
	typeCache.Store(key, out.String())
	return out.String(), nil
}
