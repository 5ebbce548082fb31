package gen

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mmgen/mmgen/internal/generator/layout"
	"github.com/mmgen/mmgen/templates"
)

func TestEveryTemplateIsInOneLayer(t *testing.T) {
	var listed []string
	for _, l := range layers {
		listed = append(listed, l.sources()...)
	}
	written := slices.AppendSeq(slices.Collect(maps.Keys(templates.Manager())), maps.Keys(specFiles))
	assert.ElementsMatch(t, written, listed)
}

// flagsOfLayer says which layer each flag turns on or tunes. Those of the base describe
// the machine, the kernel, or work that every layer does for itself.
var flagsOfLayer = map[string]string{
	"base": "callersDie hasCLZ hasGoroutines hasHooks hasLock hasSections hasTotals hasWipe inC inlinesClosures " +
		"linkerAligns masksInterrupts onBoard twoCompilers usesMemset wideWord",
	"raw":        "hasRaw hasRawTypes",
	"tasks":      "freeIsAlwaysQuick hasGarbageFree hasLowMemory hasPools hasQuickPins hasRequests hasStatic hasTasks manyWords onePool sweepsInStrides",
	"types":      "hasTypes",
	"waiting":    "hasSleep",
	"sharing":    "hasSharing shareCollects",
	"queues":     "hasQueues",
	"heap":       "hasRegions firstFit hasAlign hasChunks hasFixed hasHeap hasTaskPools strictOrder",
	"compaction": "hasCompaction mayOverlap moveShared overlapToServe",
	"monitoring": "hasCallers hasReuse hasGuards hasHeapStats hasQuotas hasStats hasTrace",
	"pointers":   "hasPointers hasSlabs",
}

func layerOfFlag(flag string) (layer, bool) {
	for _, l := range layers {
		if slices.Contains(strings.Fields(flagsOfLayer[l.name]), flag) {
			return l, true
		}
	}
	return layer{}, false
}

func TestEveryFlagIsInOneLayer(t *testing.T) {
	l, _ := manager(t, "version: 2\nheap: {size: 1K}")
	listed := strings.Fields(strings.Join(slices.Collect(maps.Values(flagsOfLayer)), " "))
	assert.ElementsMatch(t, slices.Collect(maps.Keys(l.Flags())), listed)
}

// layerOfFile also knows the names that the emitted files have beside the templates.
func layerOfFile(name string) layer {
	for _, l := range layers {
		if slices.Contains(l.sources(), strings.TrimPrefix(name, filePrefix)) {
			return l
		}
	}
	return layers[0]
}

func isSeamFile(name string) bool {
	return strings.HasSuffix(name, "_seams.go") || name == "tasks_store.go"
}

func templatesInPlace(t *testing.T) map[string][]byte {
	t.Helper()
	paths, err := filepath.Glob(filepath.Join(templateDir, "*.go"))
	require.NoError(t, err)
	files := map[string][]byte{}
	for _, path := range paths {
		files[filepath.Base(path)], err = os.ReadFile(path)
		require.NoError(t, err)
	}
	return files
}

func TestALayerReachesLaterOnesOnlyThroughItsSeams(t *testing.T) {
	for _, breach := range breaches(t, templatesInPlace(t)) {
		t.Errorf("%s; move that into a seam, and add the seam to the list in seams_test.go", breach)
	}
}

func TestEachKindOfBreachIsFound(t *testing.T) {
	files := templatesInPlace(t)
	before := breaches(t, files)
	files["tasks_limit.go"] = append(files["tasks_limit.go"], `
func _(h handle) {
	noteChange()
	var _ sleeper
	_ = h.at().place
	_ = &quotas
	_ = hasSharing
	//mmgen:if hasCompaction
	_ = h
}`...)
	var found []string
	for _, breach := range breaches(t, files) {
		if !slices.Contains(before, breach) {
			_, what, _ := strings.Cut(breach, " names ")
			found = append(found, what)
		}
	}
	assert.ElementsMatch(t, []string{
		"noteChange, of the layer heap", "sleeper, of the layer waiting", "place, of the layer heap",
		"quotas, of the layer monitoring", "hasSharing, of the layer sharing", "hasCompaction, of the layer compaction",
	}, found)
}

// breaches lists where code outside the seams names something of a later layer. Three things are allowed.
// Any layer may use the ports. A struct or a variable may set room aside for a later layer, which then
// owns that room. And a flag may decide whether a declaration, a table's entry or a comment is kept.
func breaches(t *testing.T, files map[string][]byte) (found []string) {
	t.Helper()
	p := typeCheck(t, files)
	tenants := tenantsOf(p)
	ports := layers[len(layers)-1].rank
	for _, tree := range p.trees {
		name := p.fileOf(tree.Pos())
		if isSeamFile(name) || onlyLaysOutTables(name) {
			continue
		}
		note := func(at token.Pos, what string, owner layer) {
			if layerOfFile(name).rank < owner.rank && owner.rank != ports {
				found = append(found, fmt.Sprintf("%s:%d names %s, of the layer %s", name, p.fset.Position(at).Line, what, owner.name))
			}
		}
		ast.Inspect(tree, func(n ast.Node) bool {
			id, isName := n.(*ast.Ident)
			if object := p.info.Uses[id]; isName && object != nil && object.Pkg() == p.Package {
				note(id.Pos(), id.Name, ownerOf(p, object, tenants))
			}
			_, isStruct := n.(*ast.StructType)
			return !isStruct
		})
		for _, comment := range commentsOnStatements(p.fset, tree) {
			for _, flag := range directiveFlags(comment) {
				owner, _ := layerOfFlag(flag)
				note(comment.Pos(), flag, owner)
			}
		}
	}
	return found
}

// onlyLaysOutTables is true of the emitted files that declare every layer's tables, and fill in the pools'.
func onlyLaysOutTables(name string) bool {
	return name == filePrefix+"base_regions.go" || name == filePrefix+"heap_tables.go"
}

func ownerOf(p product, object types.Object, tenants map[token.Pos]layer) layer {
	owner := layerOfFile(p.fileOf(object.Pos()))
	if l, isFlag := layerOfFlag(object.Name()); isFlag {
		return l
	}
	if tenant := tenants[object.Pos()]; tenant.rank > owner.rank {
		return tenant
	}
	return owner
}

// tenantsOf returns the layer that each table and each optional field is kept for, by where it is declared.
func tenantsOf(p product) map[token.Pos]layer {
	tenants := map[token.Pos]layer{}
	for _, table := range layout.AllVariables {
		tenants[p.Scope().Lookup(table.Name).Pos()] = layerOfFile(p.fileOf(p.Scope().Lookup(table.Type).Pos()))
	}
	for _, tree := range p.trees {
		for n := range ast.Preorder(tree) {
			if field, ok := n.(*ast.Field); ok && field.Doc != nil {
				for _, name := range field.Names {
					tenants[name.Pos()] = layerNeededBy(directiveOf(field.Doc.List[len(field.Doc.List)-1]))
				}
			}
		}
	}
	return tenants
}

// layerNeededBy returns the earliest layer that can make a condition true.
func layerNeededBy(condition ast.Expr) layer {
	switch e := condition.(type) {
	case *ast.Ident:
		l, _ := layerOfFlag(e.Name)
		return l
	case *ast.ParenExpr:
		return layerNeededBy(e.X)
	case *ast.BinaryExpr:
		earlier, later := layerNeededBy(e.X), layerNeededBy(e.Y)
		if earlier.rank > later.rank {
			earlier, later = later, earlier
		}
		if e.Op == token.LAND {
			return later
		}
		return earlier
	}
	return layers[0]
}

// directiveOf returns the condition of a //mmgen:if, or nil for any other comment.
func directiveOf(comment *ast.Comment) ast.Expr {
	text, isDirective := strings.CutPrefix(comment.Text, "//mmgen:if ")
	if !isDirective {
		return nil
	}
	condition, _ := parser.ParseExpr(text) // fold reports one that does not parse
	return condition
}

func directiveFlags(comment *ast.Comment) (flags []string) {
	if condition := directiveOf(comment); condition != nil {
		for n := range ast.Preorder(condition) {
			if id, ok := n.(*ast.Ident); ok {
				flags = append(flags, id.Name)
			}
		}
	}
	return flags
}

func commentsOnStatements(fset *token.FileSet, tree *ast.File) (comments []*ast.Comment) {
	startsStatement := map[int]bool{}
	for n := range ast.Preorder(tree) {
		if _, ok := n.(ast.Stmt); ok {
			startsStatement[fset.Position(n.Pos()).Line] = true
		}
	}
	for _, group := range tree.Comments {
		insideFunction := fset.Position(group.Pos()).Column > 1
		if insideFunction && startsStatement[fset.Position(group.End()).Line+1] {
			comments = append(comments, group.List...)
		}
	}
	return comments
}
