// Package gen turns a spec into the files of a memory manager. It picks and
// specialises the templates, and writes what depends on the spec. It touches no disk.
package gen

import (
	"errors"
	"fmt"
	"go/build/constraint"
	"maps"
	"path"

	"github.com/mmgen/mmgen/internal/generator/buildtag"
	"github.com/mmgen/mmgen/internal/generator/layout"
	"github.com/mmgen/mmgen/spec"
	"github.com/mmgen/mmgen/testgen"
)

// An emitter returns some of the package's files.
type emitter func(*layout.Layout) (map[string][]byte, error)

// emitters returns those that write what s asks for.
func emitters(s *spec.Spec) []emitter {
	if s.Language == spec.LanguageC {
		return []emitter{cFiles, linkerScripts}
	}
	return []emitter{managerFiles, suiteFiles, cFiles, linkerScripts}
}

func suiteFiles(l *layout.Layout) (map[string][]byte, error) {
	if l.Spec.SkipTests {
		return nil, nil
	}
	return testgen.Files(l)
}

// Files returns the package that s describes, with all of its variants, by slash-separated path
// within the output folder. The same spec always gives the same bytes. s.Package must be set,
// unless the language is C.
func Files(s *spec.Spec) (map[string][]byte, error) { return FilesBeside(s, nil) }

// FilesBeside is [Files] for a folder that also holds Go files of the user's, which
// are given by path. A private name of the manager's gives way to one that they
// declare. Any other clash is an error, at the place of the user's declaration.
func FilesBeside(s *spec.Spec, userFiles map[string][]byte) (map[string][]byte, error) {
	if s.Package == "" && s.Language != spec.LanguageC {
		return nil, errors.New("the spec has no package name")
	}
	user := readUserCode(s.Package, userFiles)
	files, err := productFiles(s, noneOf(s.Variants), user)
	if err != nil {
		return nil, err
	}
	if err := addVariants(files, s, user); err != nil {
		return nil, err
	}
	return files, nil
}

// productFiles returns the finished files of one manager. Its Go files are compiled only where selected holds.
func productFiles(s *spec.Spec, selected constraint.Expr, user userCode) (map[string][]byte, error) {
	for _, p := range s.Pools {
		if p.Type != "" && p.GoType == nil {
			return nil, fmt.Errorf("the type %s has not been read; read the spec with spec.Load", p.Type)
		}
	}
	l, err := layout.New(s)
	if err != nil {
		return nil, err
	}
	if err := l.CheckBudget(); err != nil {
		return nil, err
	}
	build, err := buildtag.Parse(s.Build)
	if err != nil {
		return nil, s.Errorf("build", "build is no build constraint: %v", err)
	}
	files, err := emitAll(l)
	if err != nil {
		return nil, err
	}
	if err := addFilesForHostTypes(files, s); err != nil {
		return nil, err
	}
	for name, text := range goFiles(files) {
		files[name] = constrain(text, buildtag.And(build, selected))
	}
	if err := giveWay(files, l, user); err != nil {
		return nil, err
	}
	addHeader(files, s.Header)
	return files, nil
}

func emitAll(l *layout.Layout) (map[string][]byte, error) {
	files := map[string][]byte{}
	for _, emit := range emitters(l.Spec) {
		more, err := emit(l)
		if err != nil {
			return nil, err
		}
		maps.Copy(files, more)
	}
	return files, nil
}

// goFiles returns those of files that are the package's Go source.
func goFiles(files map[string][]byte) map[string][]byte {
	source := maps.Clone(files)
	maps.DeleteFunc(source, func(name string, _ []byte) bool { return !isGo(name) })
	return source
}

func isGo(name string) bool { return path.Dir(name) == "." && path.Ext(name) == ".go" }
