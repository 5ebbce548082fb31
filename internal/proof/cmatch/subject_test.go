package cmatch

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/mmgen/mmgen/gen"
	"github.com/mmgen/mmgen/internal/generator/fold"
	"github.com/mmgen/mmgen/internal/generator/layout"
	"github.com/mmgen/mmgen/internal/generator/translate"
	"github.com/mmgen/mmgen/internal/proof/testenv"
	"github.com/mmgen/mmgen/spec"
	"github.com/mmgen/mmgen/templates"
)

// rawSize is the size of the buffers of the one raw pool that a spec may have, which is called raw.
const rawSize = 20

// A subject is a spec, and the machines that are to run its C.
type subject struct {
	name     string
	spec     string
	machines []machine
}

func lay(text string) (*layout.Layout, error) {
	s, err := spec.Parse("mmgen.yaml", []byte("version: 2\nkernel: c\n"+text))
	if err != nil {
		return nil, err
	}
	s.Package, s.SkipTests = "mem", true
	return layout.New(s)
}

func read(t *testing.T, name string) []byte {
	t.Helper()
	text, err := os.ReadFile(filepath.Join("testdata", name))
	require.NoError(t, err)
	return text
}

// write puts the subject's Go package into one folder, and its C into another. Both have the calls.
func (s subject) write(t *testing.T, goDir, cDir string) {
	t.Helper()
	l, err := lay(s.spec)
	require.NoError(t, err, s.spec)
	files, err := gen.Files(l.Spec)
	require.NoError(t, err, s.spec)
	calls := map[string][]byte{
		"kernel.go": read(t, "kernel.go"), "calls.go": read(t, "calls.go"),
		"sizes.go": fmt.Appendf(nil, "package mem\nconst (specPools = %d; largestRequest = %d; rawSize = %d)\n", len(l.Pools), l.Arena/2+1, rawSize),
	}
	require.NoError(t, testenv.WriteModule(goDir, inGo(t, l, files, calls)))
	require.NoError(t, os.Remove(filepath.Join(goDir, "go.mod")))
	maps.Copy(files, inC(t, l, files, calls))
	require.NoError(t, testenv.WriteModule(cDir, files))
}

var (
	arrayInGo = regexp.MustCompile(`(?m)^var (\w+) \[.*alignSlack`)
	arrayInC  = regexp.MustCompile(`MM_ALIGNED\(\d+\) uint8_t (\w+)\[`)
	// notForGo matches a build constraint, and the declaration of a hook.
	notForGo = regexp.MustCompile(`//go:build .*|//export \w+\nfunc [^{\n]*\n`)
)

// inGo returns the generated package with the calls in it. Its port is the one that C has, over the hooks of kernel.go.
func inGo(t *testing.T, l *layout.Layout, generated, calls map[string][]byte) map[string][]byte {
	t.Helper()
	files := maps.Clone(calls)
	for name, text := range generated {
		if strings.HasSuffix(name, ".go") && name != "mm_9_host.go" {
			files[name] = text
		}
	}
	files["in_go.go"] = read(t, "in_go.go")
	folded, err := fold.Package(templates.Manager(), l.Flags())
	require.NoError(t, err)
	if port := folded["c_sleep.go"]; port != nil {
		files["sleep.go"] = notForGo.ReplaceAll(port, nil)
	}

	base := string(files["mm_0_base.go"])
	require.Contains(t, base, "&(align-1)")
	files["mm_0_base.go"] = []byte(strings.Replace(base, "&(align-1)", "&255", 1))
	arrays := "package mem\nvar arrays = [][]byte{"
	for _, match := range arrayInGo.FindAllStringSubmatch(base, -1) {
		arrays += match[1] + "[:],"
	}
	files["arrays.go"] = []byte(arrays + "}\n")
	files, err = fold.Package(files, l.Flags())
	require.NoError(t, err)
	return files
}

// inC returns the calls as C, and what harness.c needs to know of the spec.
func inC(t *testing.T, l *layout.Layout, generated, calls map[string][]byte) map[string][]byte {
	t.Helper()
	files := maps.Clone(calls)
	files["in_c.go"] = read(t, "in_c.go")
	files, err := fold.Package(files, l.Flags())
	require.NoError(t, err)
	layer := translate.Layer{Title: "calls"}
	for _, name := range []string{"sizes.go", "in_c.go", "kernel.go", "calls.go"} {
		if files[name] != nil {
			layer.Files = append(layer.Files, translate.File{Name: name, Text: files[name]})
		}
	}
	text, err := translate.ToC(translate.Source{
		Opening: "The calls.", Preamble: "#include <limits.h>\n#include \"mm.h\"\n#include \"harness.h\"\n",
		Layers: []translate.Layer{layer}, Header: string(generated["mm.h"]) + string(read(t, "harness.h")), Prefix: "mm",
	})
	require.NoError(t, err)

	sizes := fmt.Sprintf("#define HAS_STATS %t\n#define HAS_TRACE %t\n#define ARRAYS", l.Flags()["hasStats"], l.Flags()["hasTrace"])
	for _, match := range arrayInC.FindAllSubmatch(generated["c/mm.c"], -1) {
		sizes += fmt.Sprintf(" {%s, sizeof %[1]s},", match[1])
	}
	return map[string][]byte{"calls.c": []byte(text), "sizes.h": []byte(sizes + "\n")}
}
