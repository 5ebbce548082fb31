// Package scenes has the tests of a manager that users do not get: those that need its insides, or a
// particular layout of its heap. They run on the specs in specs/, which are chosen for them.
//
// The scenes in testdata are templates. They are folded together with the generated suite, whose
// harness, helpers and model they use, and they run inside the generated package.
package scenes

import (
	"bytes"
	"embed"
	"fmt"
	"io/fs"
	"maps"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/mmgen/mmgen/gen"
	"github.com/mmgen/mmgen/internal/generator/assemble"
	"github.com/mmgen/mmgen/internal/generator/layout"
	"github.com/mmgen/mmgen/spec"
	"github.com/mmgen/mmgen/testgen"
)

//go:embed testdata/*.go specs/*.yaml
var source embed.FS

// Specs returns the names of the specs, in the order in which mutation tries them.
func Specs() (names []string) {
	paths, _ := fs.Glob(source, "specs/*.yaml") // the pattern is well formed
	for _, p := range paths {
		names = append(names, strings.TrimSuffix(path.Base(p), ".yaml"))
	}
	return names
}

// Files returns the manager of one of the [Specs] as package mem, with its generated suite and the scenes.
func Files(name string) (map[string][]byte, error) {
	text, err := source.ReadFile("specs/" + name + ".yaml")
	if err != nil {
		return nil, err
	}
	s, err := spec.Parse(name+".yaml", text)
	if err != nil {
		return nil, err
	}
	s.Package, s.SkipTests = "mem", true
	l, err := layout.New(s)
	if err != nil {
		return nil, err
	}
	files, err := gen.Files(s)
	if err != nil {
		return nil, err
	}
	if err := addHooks(files, l.Flags()); err != nil {
		return nil, err
	}
	tests, err := testFiles(l)
	maps.Copy(files, tests)
	return files, err
}

// prefix puts the scenes after the suite, which go test then runs first. It notices most faults, and sooner.
const prefix = "scenes_"

func testFiles(l *layout.Layout) (map[string][]byte, error) {
	templates, err := assemble.Render(l, map[string]assemble.Writer{prefix + "insides.go": writeInsides})
	if err != nil {
		return nil, err
	}
	names, _ := fs.Glob(source, "testdata/*.go") // the pattern is well formed
	for _, name := range names {
		templates[prefix+path.Base(name)], _ = source.ReadFile(name) // embedded, so it cannot fail
	}
	return testgen.FilesWith(l, templates)
}

// A hook is a call that the scenes need inside a function of the manager. No user's manager has it.
type hook struct {
	flag  string // of the managers that have the function
	after string // a regular expression for the text that the call follows
	call  string
}

var hooks = []hook{
	{"hasTasks", `(?s)\nfunc pause\(.*?\n\tunlock\(s\)\n`, "if onPause != nil { onPause() }"},
	{"hasSleep", `\nfunc sleep\(sl .*\n`, "if onSleep != nil { onSleep(beds[sl].wake) }"},
	{"hasGoroutines", `\nfunc sleepUnder\(.*, sl .*\n`, "if onSleep != nil { onSleep(beds[sl].wake) }"},
}

const hookVariables = `package mem

var (
	onPause func()                   // runs between two critical sections of a call
	onSleep func(wake chan struct{}) // runs as a call goes to sleep
)
`

func addHooks(files map[string][]byte, flags map[string]bool) error {
	for _, h := range hooks {
		if flags[h.flag] && !h.addTo(files) {
			return fmt.Errorf("the manager has nothing that matches %s, so the scenes cannot put their hook there", h.after)
		}
	}
	files["hooks.go"] = []byte(hookVariables)
	return nil
}

func (h hook) addTo(files map[string][]byte) (added bool) {
	place := regexp.MustCompile(h.after)
	for name, text := range files {
		at := place.FindIndex(text)
		if at != nil && path.Ext(name) == ".go" && !bytes.Contains(text, []byte("\n//go:build tinygo")) {
			files[name], added = slices.Concat(text[:at[1]], []byte("\t"+h.call+"\n"), text[at[1]:]), true
		}
	}
	return added
}
