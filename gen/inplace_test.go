package gen

import (
	"bytes"
	"flag"
	"go/format"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/dave/jennifer/jen"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mmgen/mmgen/internal/generator/assemble"
	"github.com/mmgen/mmgen/internal/generator/layout"
	"github.com/mmgen/mmgen/spec"
)

var update = flag.Bool("update", false, "rewrite the files that let the templates compile in place")

const templateDir = "../templates/internal/mem"

// inPlaceFiles returns what the templates need beside them, with the flags left as constants.
func inPlaceFiles(t *testing.T) map[string][]byte {
	t.Helper()
	s, err := spec.Load(filepath.Join(templateDir, "mmgen.yaml"))
	require.NoError(t, err)
	s.Package = templatePackage
	l, err := layout.New(s)
	require.NoError(t, err)
	l.Variables = slices.Concat(layout.AllVariables, l.Variables[len(l.Variables)-len(l.Raw):])
	sources, err := assemble.Render(l, specFiles)
	require.NoError(t, err)

	flags, file := l.Flags(), jen.NewFile(templatePackage)
	file.Const().DefsFunc(func(g *jen.Group) {
		for _, name := range slices.Sorted(maps.Keys(flags)) {
			if name != "callersDie" { // the kernel's file has it
				g.Id(name).Op("=").Lit(flags[name])
			}
		}
	})
	var text bytes.Buffer
	require.NoError(t, file.Render(&text))
	sources["base_flags.go"] = text.Bytes()

	files := map[string][]byte{}
	for name, text := range sources {
		text, err = format.Source(text)
		require.NoError(t, err, name)
		files[filePrefix+name] = append([]byte(generatedLine), text...)
	}
	return files
}

func TestInPlaceFilesAreCurrent(t *testing.T) {
	want := inPlaceFiles(t)
	names, err := filepath.Glob(filepath.Join(templateDir, filePrefix+"*.go"))
	require.NoError(t, err)
	got := map[string]string{}
	for _, name := range names {
		text, err := os.ReadFile(name)
		require.NoError(t, err)
		got[filepath.Base(name)] = string(text)
		if *update {
			require.NoError(t, os.Remove(name))
		}
	}
	for name, text := range want {
		if *update {
			require.NoError(t, os.WriteFile(filepath.Join(templateDir, name), text, 0o644))
		} else {
			assert.Equal(t, string(text), got[name], "%s is stale; run go test ./gen -run InPlace -update", name)
		}
		delete(got, name)
	}
	if !*update {
		assert.Empty(t, slices.Collect(maps.Keys(got)), "left-over files")
	}
}
