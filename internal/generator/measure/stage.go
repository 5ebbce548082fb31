// Package measure builds a probe program around the manager of a spec, runs it on the
// board model or on the host, and reads what it found.
package measure

import (
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"strings"

	"github.com/mmgen/mmgen/gen"
	"github.com/mmgen/mmgen/internal/generator/fold"
	"github.com/mmgen/mmgen/internal/generator/layout"
	"github.com/mmgen/mmgen/spec"
	"github.com/mmgen/mmgen/templates"
)

// A staged module has the name of the folder templates, and the generated manager in
// place of the templates' own. So the probes' imports hold as they are.
const (
	module      = "github.com/mmgen/mmgen/templates"
	probeFolder = "internal/probe"
	specFile    = "spec.go"
)

// ManagerFolder is where a staged module has the generated package.
const ManagerFolder = "internal/mem"

// Program is a probe, and how to specialise it.
type Program struct {
	Name      string // its folder in templates/internal/probe
	Flags     map[string]bool
	Constants map[string]int
	GoHeap    int // bytes on the board; zero for the toolchain's default

	describe func(*layout.Layout, *specWriter) // adds to the program's spec.go
}

// Staged is a module on disk with a program and a manager in it.
type Staged struct {
	Dir     string
	Layout  *layout.Layout
	program Program
}

// Stage writes a module into dir.
func Stage(dir string, s *spec.Spec, p Program) (*Staged, error) {
	named := *s.WithoutTypes()
	named.Package = path.Base(ManagerFolder)
	l, err := layout.New(&named)
	if err != nil {
		return nil, err
	}
	manager, err := gen.Files(&named)
	if err != nil {
		return nil, err
	}
	staged := &Staged{Dir: dir, Layout: l, program: p}
	folders := map[string]map[string][]byte{
		".":           {"go.mod": fmt.Appendf(nil, "module %s\n\ngo 1.26\n", module)},
		ManagerFolder: manager,
	}
	for _, name := range []string{"meter", "workload", p.Name} {
		if folders[path.Join(probeFolder, name)], err = probeSource(name); err != nil {
			return nil, err
		}
	}
	own := path.Join(probeFolder, p.Name)
	if folders[own], err = p.specialise(l, folders[own]); err != nil {
		return nil, err
	}
	for folder, files := range folders {
		for name, text := range files {
			if err := writeFile(filepath.Join(dir, folder, name), text); err != nil {
				return nil, err
			}
		}
	}
	return staged, nil
}

func (s *Staged) mainPackage() string { return "./" + path.Join(probeFolder, s.program.Name) }

// specialise folds a program that has a spec.go, and writes that file anew.
func (p Program) specialise(l *layout.Layout, files map[string][]byte) (map[string][]byte, error) {
	if files[specFile] == nil {
		return files, nil
	}
	w := newSpecWriter()
	w.constants(p.Constants)
	if p.describe != nil {
		p.describe(l, w)
	}
	var err error
	if files[specFile], err = w.source(); err != nil {
		return nil, err
	}
	flags := l.Flags()
	maps.Copy(flags, p.Flags)
	return fold.Package(files, flags)
}

func probeSource(name string) (map[string][]byte, error) {
	folder := path.Join(probeFolder, name)
	entries, err := fs.ReadDir(templates.Probes(), folder)
	if err != nil {
		return nil, err
	}
	files := map[string][]byte{}
	for _, entry := range entries {
		if strings.HasSuffix(entry.Name(), "_test.go") {
			continue
		}
		if files[entry.Name()], err = fs.ReadFile(templates.Probes(), path.Join(folder, entry.Name())); err != nil {
			return nil, err
		}
	}
	return files, nil
}

func writeFile(name string, text []byte) error {
	if err := os.MkdirAll(filepath.Dir(name), 0o777); err != nil {
		return err
	}
	return os.WriteFile(name, text, 0o666)
}
