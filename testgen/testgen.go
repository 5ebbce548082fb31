// Package testgen writes the test suite that goes with a generated manager.
//
// The cases are plain Go in internal/suite. This package picks those that fit a
// spec, and adds the spec's tables and an example. For a board the cases are no
// test files, so that firmware can run them through SelfTest.
package testgen

import (
	"embed"
	"io/fs"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/mmgen/mmgen/internal/generator/assemble"
	"github.com/mmgen/mmgen/internal/generator/layout"
	"github.com/mmgen/mmgen/spec"
)

//go:embed internal/suite/*.go
var source embed.FS

// hostPrefix starts the name of a template that needs package testing.
const hostPrefix = "host_"

var specFiles = map[string]assemble.Writer{
	"tables.go":                 writeTables,
	hostPrefix + "example.go":   writeExample,
	hostPrefix + "bench_raw.go": writeRawBenchmarks,
}

// Files returns the suite for a layout, by file name within the manager's folder.
func Files(l *layout.Layout) (map[string][]byte, error) { return FilesWith(l, nil) }

// FilesWith is [Files] with more templates, and is for mmgen's own tests. They are folded with the suite's,
// so they may use its helpers, and each becomes a test file. They take the place of the suite's seams.go.
func FilesWith(l *layout.Layout, more map[string][]byte) (map[string][]byte, error) {
	templates, err := assemble.Render(l, specFiles)
	if err != nil {
		return nil, err
	}
	maps.Copy(templates, cases())
	contents := map[string][]string{}
	for _, name := range slices.Sorted(maps.Keys(templates)) {
		file := fileOf(name, l)
		contents[file] = append(contents[file], name)
	}
	if more != nil {
		delete(templates, "seams.go")
	}
	for name, text := range more {
		file := strings.TrimSuffix(name, ".go") + "_test.go"
		templates[file], contents[file] = text, []string{file}
	}
	flags := l.Flags()
	flags["hasBlocks"] = l.Blocks > 0 && room(l) > 0
	flags["hasBuffers"] = flags["hasBlocks"] || slices.ContainsFunc(l.Pools, func(p layout.Pool) bool { return sure(l, p) > 0 })
	flags["hasSelfTest"] = hasSelfTest(l)
	return assemble.Files(l.Spec.Package, templates, flags, contents)
}

// hasSelfTest is false for a C library, which has no Go main to call it.
func hasSelfTest(l *layout.Layout) bool {
	return l.Spec.Target != spec.TargetHost && l.Spec.Kernel != spec.KernelC
}

// fileOf gives the suite three files: the cases, the model, and what needs package testing.
func fileOf(template string, l *layout.Layout) string {
	stem := "cases"
	switch {
	case strings.HasPrefix(template, hostPrefix):
		return "mm_suite_host_test.go"
	case strings.HasPrefix(template, "model") || template == "random.go":
		stem = "model"
	}
	if hasSelfTest(l) {
		return "mm_selftest_" + stem + ".go"
	}
	return "mm_suite_" + stem + "_test.go"
}

// cases returns the templates of internal/suite, but for those that only let it compile in place.
func cases() map[string][]byte {
	names, _ := fs.Glob(source, "internal/suite/*.go") // the pattern is well formed
	templates := map[string][]byte{}
	for _, name := range names {
		if base := path.Base(name); base != "doc.go" && !strings.HasPrefix(base, "given_") {
			templates[base], _ = source.ReadFile(name) // embedded, so it cannot fail
		}
	}
	return templates
}
