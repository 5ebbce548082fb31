// Package mutation measures how many single faults in a generated manager its
// generated suite notices. All faults are compiled into one test binary, each
// behind a switch, so a fault costs a run and no build.
package mutation

import (
	"bytes"
	_ "embed"
	"fmt"
	"go/ast"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"hash/crc32"
	"maps"
	"slices"
	"strings"
)

//go:embed switches/switches.go
var switches []byte

// Mutant is one fault.
type Mutant struct {
	ID       int // the value of MUTANT that switches it on
	File     string
	Line     int
	Function string
	Code     string // the expression or statement, on one line
	Change   string
}

// Key names the fault in a way that survives edits elsewhere in its file.
func (m Mutant) Key() string { return m.Function + ": " + m.Code + " => " + m.Change }

// Part returns which of n samples, from 1, has the fault. It goes by the key, so an edit changes little of a sample.
func (m Mutant) Part(n uint32) uint32 { return crc32.ChecksumIEEE([]byte(m.Key()))%n + 1 }

// instrument returns a package's files with every fault behind its switch.
// Tests, files for TinyGo and files that are not Go are passed through.
func instrument(files map[string][]byte) (map[string][]byte, []Mutant, error) {
	fset := token.NewFileSet()
	var parsed []*ast.File
	for _, name := range slices.Sorted(maps.Keys(files)) {
		if !strings.HasSuffix(name, ".go") || strings.HasSuffix(name, "_test.go") || bytes.Contains(files[name], []byte("\n//go:build tinygo")) {
			continue
		}
		file, err := parser.ParseFile(fset, name, files[name], parser.SkipObjectResolution)
		if err != nil {
			return nil, nil, err
		}
		parsed = append(parsed, file)
	}
	info := &types.Info{Types: map[ast.Expr]types.TypeAndValue{}}
	config := types.Config{Importer: importer.Default()}
	pkg, err := config.Check("manager", fset, parsed, info)
	if err != nil {
		return nil, nil, fmt.Errorf("checking the manager: %w", err)
	}

	out := maps.Clone(files)
	r := rewriter{fset: fset, info: info, pkg: pkg}
	for _, file := range parsed {
		name := fset.File(file.Pos()).Name()
		out[name] = r.file(file, files[name])
	}
	out["mutant_switches.go"] = bytes.Replace(switches, []byte("package switches"), []byte("package "+pkg.Name()), 1)
	return out, r.mutants, nil
}

// rewriter copies source text, putting switches in as it goes.
type rewriter struct {
	fset    *token.FileSet
	info    *types.Info
	pkg     *types.Package
	source  []byte
	mutants []Mutant

	function     string // the one being rewritten
	returnsError bool   // its last result is an error
	sound        bool   // put no faults in
}

func (r *rewriter) file(file *ast.File, source []byte) []byte {
	r.source = source
	var out bytes.Buffer
	at := file.FileStart
	for _, decl := range file.Decls {
		function, ok := decl.(*ast.FuncDecl)
		if !ok || function.Body == nil {
			continue
		}
		r.function = function.Name.Name
		if function.Recv != nil {
			r.function = strings.TrimPrefix(types.ExprString(function.Recv.List[0].Type), "*") + "." + r.function
		}
		results := function.Type.Results
		r.returnsError = results != nil && types.ExprString(results.List[len(results.List)-1].Type) == "error"
		out.WriteString(r.text(at, function.Body.Pos()) + r.body(function))
		at = function.End()
	}
	out.WriteString(r.text(at, file.FileEnd))
	return out.Bytes()
}

// body returns a function's body twice: with switches, and without, which is
// several times faster and runs while the fault is in another function.
func (r *rewriter) body(function *ast.FuncDecl) string {
	first := len(r.mutants) + 1
	r.sound = false
	faulty := r.rewrite(function.Body, nil)
	r.sound = true
	sound := r.rewrite(function.Body, nil)
	enter := ""
	if function.Name.IsExported() {
		enter = "MutantEnter();"
	}
	return fmt.Sprintf("{ %s if MutantAmong(%d, %d) %s else %s }", enter, first, len(r.mutants), faulty, sound)
}

func (r *rewriter) text(from, to token.Pos) string {
	return string(r.source[r.fset.Position(from).Offset:r.fset.Position(to).Offset])
}

// children returns a node's text with each of its children rewritten.
func (r *rewriter) children(node ast.Node) string {
	var out strings.Builder
	at := node.Pos()
	ast.Inspect(node, func(child ast.Node) bool {
		if child != nil && child != node {
			out.WriteString(r.text(at, child.Pos()) + r.rewrite(child, node))
			at = child.End()
		}
		return child == node
	})
	return out.String() + r.text(at, node.End())
}

// add records a fault and returns its ID.
func (r *rewriter) add(node ast.Node, change string) int {
	position := r.fset.Position(node.Pos())
	r.mutants = append(r.mutants, Mutant{
		ID:       len(r.mutants) + 1,
		File:     position.Filename,
		Line:     position.Line,
		Function: r.function,
		Code:     r.oneLine(node),
		Change:   change,
	})
	return len(r.mutants)
}

func (r *rewriter) oneLine(node ast.Node) string {
	return strings.Join(strings.Fields(r.text(node.Pos(), node.End())), " ")
}
