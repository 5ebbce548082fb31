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
	flag       string // that brings it
	Doc        string // what follows its name in its comment
}

// AllVariables are those that the templates name.
var AllVariables = []Variable{
	{"m", "manager", "", "hasTasks", "is the bookkeeping that has no table of its own"},
	{"records", "recordTable", "buffers", "hasTasks", "has a record for each handle, which says who holds its buffer"},
	{"holds", "holdTable", "shares", "hasSharing", "says which tasks hold each shared buffer"},
	{"blocks", "blockTable", "blocks", "hasHeap", "says where each block lies in the arena"},
	{"pools", "poolTable", "pools", "hasChunks", "has what each pool needs in order to grow and shrink"},
	{"slabs", "slabTable", "slabs", "hasSlabs", "leads from a C pointer back to its block"},
	{"quotas", "quotaTable", "quotas", "hasQuotas", "has the bytes that each task holds, and may hold"},
	{"guards", "guardState", "guard history", "hasGuards", "remembers which buffers have lately left their memory"},
	{"reuse", "reuseTable", "guard history", "hasReuse", "says how long each buffer of a pool has been free"},
	{"trace", "traceState", "trace ring", "hasTrace", "is the ring of the latest events"},
}

// fieldTitles are what a plan calls the manager's larger fields.
var fieldTitles = map[string]string{
	"tasks": "tasks", "stocks": "pools", "static": "bitmaps", "waitList": "requests",
	"stats": "statistics", "taskPools": "task pools", "queues": "queues",
}

// measureState sizes the bookkeeping from the templates' own declarations, so
// that the plan cannot drift from the code. They use only fixed-width types, and
// so have the same size wherever 64-bit values are aligned to 8.
func (l *Layout) measureState() error {
	flags := l.Flags()
	declarations, err := templateTypes(flags)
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
	sizes := types.SizesFor("gc", "arm64")
	for _, v := range AllVariables {
		if !flags[v.flag] {
			continue
		}
		l.Variables = append(l.Variables, v)
		typ := pkg.Scope().Lookup(v.Type).Type()
		rest := roundUp(int(sizes.Sizeof(typ)), Granule) // each is aligned, in whatever order they are linked
		if v.Title != "" {
			l.addTable(v.Title, typ, rest)
			continue
		}
		for field := range typ.Underlying().(*types.Struct).Fields() {
			if title, listed := fieldTitles[field.Name()]; listed {
				bytes := int(sizes.Sizeof(field.Type()))
				l.addTable(title, field.Type(), bytes)
				rest -= bytes
			}
		}
		l.addTable("counters and cursors", typ, rest)
	}
	return nil
}

// addTable counts so many bytes under a title.
func (l *Layout) addTable(title string, typ types.Type, bytes int) {
	if i := slices.IndexFunc(l.Tables, func(t Table) bool { return t.Name == title }); i >= 0 {
		l.Tables[i].Bytes += bytes
	} else if bytes > 0 {
		table := Table{Name: title, Bytes: bytes}
		if array, ok := typ.Underlying().(*types.Array); ok {
			table.Entries = int(array.Len())
		}
		l.Tables = append(l.Tables, table)
	}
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
		l.Variables = append(l.Variables, Variable{
			Name: p.RawList(), Type: fmt.Sprintf("[%d]rawLink", entries), Doc: "is the free list of the raw pool " + p.Name,
		})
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
