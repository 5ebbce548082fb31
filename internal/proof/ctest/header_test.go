package ctest

import (
	"fmt"
	"go/ast"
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

	"github.com/mmgen/mmgen/spec"
)

var prototype = regexp.MustCompile(`(?s)(/\*(?:[^*]|\*[^/])*\*/)?\n\w[\w ]*[ *](\w+)\(([^;]*)\);`)

type function struct{ comment string }

// declared returns the functions of the header.
func (p product) declared() map[string]function {
	functions := map[string]function{}
	for _, match := range prototype.FindAllStringSubmatch(string(p.files["mm.h"]), -1) {
		functions[match[2]] = function{match[1]}
	}
	return functions
}

// goPackage type-checks the Go package of a spec.
func goPackage(t *testing.T, text string) *types.Package {
	t.Helper()
	fset := token.NewFileSet()
	var trees []*ast.File
	for name, text := range generateIn(t, spec.LanguageGo, text).files {
		if strings.HasSuffix(name, ".go") {
			tree, err := parser.ParseFile(fset, name, text, 0)
			require.NoError(t, err)
			trees = append(trees, tree)
		}
	}
	// Only the package's own names matter here, so what it imports need not be found.
	config := types.Config{IgnoreFuncBodies: true, Error: func(error) {}}
	pkg, _ := config.Check("mem", fset, trees, nil)
	return pkg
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

func TestTheCIsCleanAndMatchesItsHeaderForAnyFeatures(t *testing.T) {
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
			t.Parallel()
			t.Log(text)
			p := generate(t, text)
			source := string(p.files["c/mm.c"]) + string(p.files["c/mm_selftest.c"])
			for name, f := range p.declared() {
				if !strings.HasPrefix(name, "mm_hook_") {
					assert.Regexp(t, `(Constant time|Linear in|The time of)(?s:.*) (Safe in an interrupt handler|Not for interrupt handlers)\. \*/$`, f.comment, name)
					assert.Regexp(t, `(?m)^\w.*[ *]`+name+`\(`, source, "%s is not defined", name)
				}
			}
			p.requireCleanHeader(t)
			p.requireCleanSource(t, []string{"gcc", "clang"}[i/2%2])
		})
	}
}

var wordStart = regexp.MustCompile(`([a-z])([A-Z])`)

func snake(name string) string { return strings.ToLower(wordStart.ReplaceAllString(name, "${1}_$2")) }

func TestCHasTheWholeGoAPI(t *testing.T) {
	text := "version: 2\nkernel: c\ntask_pools: 1\nheap: {regions: [{size: 4K}, {size: 4K}]}\nqueues: [{name: rx, depth: 1}]\n" +
		"pools: [{name: frame, size: 8, count: 1}, {name: dma, size: 8, count: 1, kind: raw}]\n" +
		"features: {sharing: true, stats: true, guards: true, trace: true, quotas: true}\n"
	p, pkg := generate(t, text), goPackage(t, text)
	header, declared := string(p.files["mm.h"]), p.declared()
	structs := map[string]string{"PoolStats": "pool", "HeapStatistics": "heap", "TaskStats": "task", "QueueStats": "queue", "RegionStatistics": "region"}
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
				assert.Contains(t, header, fmt.Sprintf("#define %s %su", constant, object.Val()))
			}
		case *types.TypeName:
			if name == "Task" || name == "Pool" || name == "Queue" {
				for method := range object.Type().(*types.Named).Methods() {
					if method.Name() == "Stats" {
						assert.Contains(t, declared, "mm_"+snake(name)+"_stats")
					} else if method.Exported() && method.Name() != "With" && method.Name() != "Slices" {
						assert.Contains(t, declared, "mm_"+snake(method.Name()))
					}
				}
			}
		}
	}
	// The translator takes the header's structs for Go's.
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
	p.requireCleanSource(t, "gcc")
	p.requireCleanHeader(t)
	assert.NotContains(t, run(t, "gcc", "-E", "-P", filepath.Join(p.dir, "mm.h")), "int x;")
	assert.Contains(t, string(p.files["mm.h"]), "#define MM_POOL_RX_SIZE 2u\n")
}
