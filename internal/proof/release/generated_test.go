package release

import (
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"testing"

	"github.com/stretchr/testify/require"
)

var (
	blockComment  = regexp.MustCompile(`(?s)/\*.*?\*/`)
	outputSection = regexp.MustCompile(`(?m)^\s*(\.[\w.]+)\s[^=\n]*:`)
	linkerSymbol  = regexp.MustCompile(`\b(_\w+) = `)
	linkerRegion  = regexp.MustCompile(`> (MM_RAM)\b`)
	// A C function that is defined, and not static.
	cDefinition = regexp.MustCompile(`(?m)^(?:void|size_t|u?int\w*|mm_\w+|BaseType_t) \**(\w+)\([^;{]*\)\s*\{`)
)

// addMatches adds a fact for the first group of each match.
func (l *list) addMatches(kind string, pattern *regexp.Regexp, text string) {
	for _, match := range pattern.FindAllStringSubmatch(text, -1) {
		l.add("%s %s", kind, match[1])
	}
}

func (l *list) addUnder(heading string, facts list) {
	for _, fact := range facts {
		l.add("%s: %s", heading, fact)
	}
}

// generated lists what a spec gives to Go, to C, to the linker and to a script that reads its plan.
func (s subject) generated(t *testing.T, spec string) (facts list) {
	dir := filepath.Join(t.TempDir(), "mem")
	succeed(t, s.mmgen("", "generate", spec, "-o", dir))
	facts.addUnder("go", goAPI(t, dir))
	facts.addUnder("tinygo", goAPI(t, dir, "tinygo", "tinygo.unicore", "baremetal", "scheduler.tasks"))
	facts.addUnder("plan", jsonFacts(t, succeed(t, s.mmgen("", "plan", "--json", spec))))

	// Makefiles name these files. Nothing names a Go file.
	require.NoError(t, fs.WalkDir(os.DirFS(dir), ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() || path.Ext(name) == ".go" {
			return err
		}
		facts.add("file %s", name)
		text := blockComment.ReplaceAllString(read(t, dir, name), "")
		switch path.Ext(name) {
		case ".ld":
			facts.addMatches(name+": section", outputSection, text)
			facts.addMatches(name+": symbol", linkerSymbol, text)
			facts.addMatches(name+": region", linkerRegion, text)
		case ".c":
			facts.addMatches(name+": defines", cDefinition, text)
		}
		if name == "mm.h" {
			facts.addUnder(name, cAPI(t, filepath.Join(dir, name)))
		}
		return nil
	}))
	return facts
}
