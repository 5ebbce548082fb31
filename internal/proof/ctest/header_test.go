package ctest

import (
	"fmt"
	"go/ast"
	"go/build"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"math/bits"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var (
	prototype = regexp.MustCompile(`(?s)(/\*(?:[^*]|\*[^/])*\*/)?\n\w[\w ]*[ *](\w+)\(([^;]*)\);`)
	innerList = regexp.MustCompile(`\([^()]*\)`)
)

type function struct {
	comment    string
	parameters int
}

// declared returns the functions of the header.
func (p product) declared() map[string]function {
	functions := map[string]function{}
	for _, match := range prototype.FindAllStringSubmatch(string(p.files["mm.h"]), -1) {
		f := function{comment: match[1]}
		if match[3] != "void" {
			f.parameters = 1 + strings.Count(innerList.ReplaceAllString(match[3], ""), ",")
		}
		functions[match[2]] = f
	}
	return functions
}

var standardLibrary = importer.Default()

// compile type-checks the package as TinyGo sees it, and returns it with the
// number of parameters of each function that has a C name.
func (p product) compile(t *testing.T) (*types.Package, map[string]int) {
	t.Helper()
	context := build.Default
	context.BuildTags = []string{"tinygo"}
	found, err := context.ImportDir(p.dir, 0)
	require.NoError(t, err)
	fset, linked := token.NewFileSet(), map[string]int{}
	var trees []*ast.File
	for _, name := range found.GoFiles {
		tree, err := parser.ParseFile(fset, name, p.files[name], parser.ParseComments)
		require.NoError(t, err)
		trees = append(trees, tree)
		for _, decl := range tree.Decls {
			if f, ok := decl.(*ast.FuncDecl); ok && f.Doc != nil {
				for _, line := range f.Doc.List {
					if name, ok := strings.CutPrefix(line.Text, "//export "); ok {
						linked[name] = f.Type.Params.NumFields()
					}
				}
			}
		}
	}
	config := types.Config{Importer: standardLibrary, Error: func(err error) { t.Error(err) }}
	pkg, err := config.Check("mem", fset, trees, nil)
	require.NoError(t, err)
	return pkg, linked
}

func (p product) requireCleanHeader(t *testing.T) {
	t.Helper()
	twice := filepath.Join(t.TempDir(), "twice")
	require.NoError(t, os.WriteFile(twice, []byte("#include \"mm.h\"\n#include \"mm.h\"\n"), 0o644))
	for _, compiler := range [][]string{
		{"gcc", "-xc", "-std=c99", "-Wstrict-prototypes"},
		{"g++", "-xc++", "-std=c++11"},
	} {
		args := slices.Concat(compiler[1:], strict, []string{"-Wshadow", "-Wundef", "-fsyntax-only", "-I" + p.dir, twice})
		require.Empty(t, run(t, compiler[0], args...))
	}
}

func TestHeaderMatchesThePackageForAnyFeatures(t *testing.T) {
	const managed, raw = "{size: 24, count: 9}", "{name: dma, size: 64, count: 2, kind: raw}"
	for i := range uint(18) {
		body := []string{"pools: [" + managed + "]", "heap: {size: 4K}\npools: [" + raw + "]",
			"task_pools: 1\nheap: {policy: first-fit}\npools: [" + managed + "," + raw + "]"}[i%3]
		if i >= 10 { // static pools
			body = "version: 2\npools: [" + []string{managed, managed + ",{size: 8, count: 70}," + raw}[i/3%2] + "]"
		} else if i >= 8 { // raw pools alone, with guards and without
			body = "pools: [" + raw + "]"
		}
		text := fmt.Sprintf("kernel: c\ntarget: %s\n%s\nfeatures:\n", []string{"host", "tinygo", "s3c2800"}[i/2%3], body)
		// The rows of a Hadamard matrix: any two features meet in all four ways.
		for column, feature := range []string{"compaction", "garbage_free", "sharing", "stats", "guards", "trace", "quotas"} {
			if feature == "compaction" && i >= 10 {
				continue
			}
			text += fmt.Sprintf("  %s: %t\n", feature, bits.OnesCount(i&uint(column+1))%2 == 0)
		}
		t.Run(fmt.Sprint(i), func(t *testing.T) {
			t.Log(text)
			p := generate(t, text)
			_, linked := p.compile(t)
			declared := map[string]int{}
			for name, f := range p.declared() {
				declared[name] = f.parameters
				if !strings.HasPrefix(name, "mm_hook_") {
					assert.Regexp(t, `(Constant time|Linear in|The time of)(?s:.*) (Safe in an interrupt handler|Not for interrupt handlers)\. \*/$`, f.comment, name)
				}
			}
			assert.Equal(t, linked, declared)
			p.requireCleanHeader(t)
		})
	}
}

var wordStart = regexp.MustCompile(`([a-z])([A-Z])`)

func snake(name string) string { return strings.ToLower(wordStart.ReplaceAllString(name, "${1}_$2")) }

func TestCHasTheWholeGoAPI(t *testing.T) {
	p := generate(t, read(t, "testdata/api/full.yaml"))
	pkg, _ := p.compile(t)
	header, declared := string(p.files["mm.h"]), p.declared()
	structs := map[string]string{"PoolStats": "pool", "HeapStatistics": "heap", "TaskStats": "task"}
	for _, name := range pkg.Scope().Names() {
		switch object := pkg.Scope().Lookup(name).(type) {
		case *types.Func:
			if object.Exported() && name != "Run" { // C has no closures
				assert.Contains(t, declared, "mm_"+snake(name))
			}
		case *types.Const:
			if constant := "MM_" + strings.ToUpper(snake(name)); strings.HasPrefix(name, "Err") {
				assert.Contains(t, header, fmt.Sprintf(" %s = %s,", constant, object.Val()))
			} else if object.Exported() && object.Type().String() == "mem.FaultKind" {
				assert.Contains(t, header, fmt.Sprintf(" MM_FAULT_%s = %s", constant[3:], object.Val()))
			} else if object.Exported() && name != "Forever" {
				assert.Contains(t, header, fmt.Sprintf("#define %s %su\n", constant, object.Val()))
			}
		case *types.TypeName:
			if name == "Task" || name == "Pool" {
				for method := range object.Type().(*types.Named).Methods() {
					if method.Name() == "Stats" {
						assert.Contains(t, declared, "mm_"+snake(name)+"_stats")
					} else if method.Exported() && method.Name() != "With" {
						assert.Contains(t, declared, "mm_"+snake(method.Name()))
					}
				}
			}
		}
	}
	// The library writes Go's structs straight into C's.
	for name, short := range structs {
		pattern := "struct mm_" + short + "_statistics {"
		for field := range pkg.Scope().Lookup(name).Type().Underlying().(*types.Struct).Fields() {
			assert.Equal(t, "int", field.Type().String())
			pattern += `\n +size_t ` + snake(field.Name()) + ";.*"
		}
		if short == "heap" {
			pattern += `\n +size_t largest_malloc;.*`
		}
		assert.Regexp(t, pattern+`\n}`, header)
	}
}

func TestNamesAndDescriptionsStayText(t *testing.T) {
	const text = `'*/ int x; /* /*/ ??/ ???= 버퍼 \'`
	p := generate(t, `
kernel: c
description: `+text+`
pools:
  - {name: rx, size: 8, count: 1, description: `+text+`}
  - {name: rx-size, size: 16, count: 1}
  - {name: 4k, size: 4K, count: 1}
  - {name: memory, size: 8, count: 1, kind: raw, description: `+text+`}
  - {name: int, size: 8, count: 1, kind: raw}
`)
	p.compile(t)
	p.requireCleanHeader(t)
	assert.NotContains(t, run(t, "gcc", "-E", "-P", filepath.Join(p.dir, "mm.h")), "int x;")
	assert.Contains(t, string(p.files["mm.h"]), "#define MM_POOL_RX_SIZE 2u\n")
}
