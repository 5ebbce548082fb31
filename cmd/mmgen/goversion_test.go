package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/analysis/checker"
	"golang.org/x/tools/go/analysis/passes/stdversion"
	"golang.org/x/tools/go/packages"

	"github.com/mmgen/mmgen/internal/generator/layout"
)

func TestOldGoIsNamed(t *testing.T) {
	for goMod, warning := range map[string]string{
		"module m\n\ngo 1.21.13\n":                          "go.mod:3: warning: the module has go 1.21.13, and the generated package needs Go " + layout.LeastGo,
		"module m\ngo 1.9\n":                                "go.mod:2: warning: the module has go 1.9,",
		"module m\n":                                        "go.mod:1: warning: the module has no go line,",
		"module m\ngo " + layout.LeastGo:                    "",
		"module m\ngo 1.100.0\n":                            "",
		"module m\r\n// go 1.20\r\n\tgo 1.23rc1 // why\r\n": "",
	} {
		m := userModule{t, t.TempDir()}
		m.write("go.mod", goMod)
		m.write("mem/mmgen.yaml", oneRawPool)
		if out := m.mmgen("generate"); warning == "" {
			assert.Empty(t, out, goMod)
		} else {
			assert.Contains(t, out, warning)
		}
	}
}

func TestLeastGoIsEnough(t *testing.T) {
	const all = `task_pools: 1
heap: {size: 8K}
pools: [{name: a, size: 24, count: 9}, {name: dma, size: 64, count: 2, kind: raw}]
features: {guards: on, trace: on, quotas: on, sharing: on, stats: on}
`
	for name, c := range map[string]struct {
		spec   string
		tinygo bool
	}{
		"host":    {all, false},
		"s3c2800": {all + "target: s3c2800\n", true},
		"c":       {all + "target: tinygo\nkernel: c\n", true},
		"static":  {"version: 2\ntarget: tinygo\npools: [{size: 64, count: 4}]\n", true},
	} {
		t.Run(name, func(t *testing.T) {
			m := userModule{t, t.TempDir()}
			m.write("go.mod", "module example.com/product\n\ngo "+layout.LeastGo+"\n")
			m.write("mem/mmgen.yaml", c.spec)
			require.Empty(t, m.mmgen("generate"))
			m.unmark()
			m.goCommand("vet", "./...")
			if c.tinygo {
				m.vetAsTinyGo()
			} else { // the go line also picks how timers and loop variables behave
				m.goCommand("test", "-short", "-vet=off", "./...")
			}
		})
	}
}

// unmark hides that the files are generated, or vet would let them use a newer standard library.
func (m userModule) unmark() {
	entries, err := os.ReadDir(filepath.Join(m.dir, "mem"))
	require.NoError(m, err)
	for _, entry := range entries {
		if name := "mem/" + entry.Name(); strings.HasSuffix(name, ".go") {
			m.write(name, strings.ReplaceAll(m.read(name), "DO NOT EDIT", ""))
		}
	}
}

// vetAsTinyGo looks for what is too new in TinyGo's files. go vet cannot, as it lacks their imports.
func (m userModule) vetAsTinyGo() {
	loaded, err := packages.Load(&packages.Config{
		Dir: m.dir, Env: append(os.Environ(), "GOWORK=off"), BuildFlags: []string{"-tags=tinygo,tinygo.unicore,baremetal"},
		Mode: packages.LoadSyntax | packages.NeedModule,
	}, "./mem")
	require.NoError(m, err)
	require.NotEmpty(m, loaded[0].Syntax)
	for _, err := range loaded[0].TypeErrors {
		assert.NotContains(m, err.Error(), "requires go1")
	}
	graph, err := checker.Analyze([]*analysis.Analyzer{stdversion.Analyzer}, loaded, nil)
	require.NoError(m, err)
	require.NoError(m, graph.Roots[0].Err)
	assert.Empty(m, graph.Roots[0].Diagnostics)
}
